"""A run of a method that is a program of its own: its process, what it reports, and the result that this makes."""
