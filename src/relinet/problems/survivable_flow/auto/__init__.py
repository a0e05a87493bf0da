"""Our own method: one branch-and-cut tree on the links alone."""
