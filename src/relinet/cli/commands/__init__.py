"""One file a command: the module's name is the command's, and its function ``command`` runs it."""
