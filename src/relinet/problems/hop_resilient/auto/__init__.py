"""Our own method: branch-and-cut on rounded length-bounded cuts."""
