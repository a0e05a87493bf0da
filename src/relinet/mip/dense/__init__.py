"""Our own branch-and-cut tree, for LPs on the links alone in which few columns lie between their bounds."""
