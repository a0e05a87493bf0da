"""Our own method: branch-and-cut on cutsets, with exact evaluation of integer designs."""
