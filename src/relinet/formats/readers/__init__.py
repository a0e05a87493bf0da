"""One format a file. Each reader returns a ``Listing``, whose columns have no meaning yet."""
