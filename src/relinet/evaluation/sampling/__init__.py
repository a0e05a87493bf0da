"""Estimates of an unreliability, however small, and bounds on it."""
