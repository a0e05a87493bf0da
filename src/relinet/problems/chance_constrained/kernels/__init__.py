"""The compiled loops of this problem."""
