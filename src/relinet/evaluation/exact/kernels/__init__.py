"""The compiled loops of exact evaluation."""
