"""Tables and plots put together: the report of a study, and the comparison of two."""
