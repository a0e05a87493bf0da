"""Two terminals: double cuts on a dense branch-and-cut tree."""
