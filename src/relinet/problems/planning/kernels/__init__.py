"""The compiled loops of the bounds on the unreliability."""
