"""Our own branch-and-cut tree, for designs between two terminals whose rows are few and dense."""
