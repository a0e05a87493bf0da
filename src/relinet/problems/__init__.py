"""One package a problem: its definition, its check, and one file a method."""
