"""One package a problem: its definition, its check, the paper's methods, ours, and their compiled loops."""
