"""Connecting two terminals, s and t, in enough scenarios."""
