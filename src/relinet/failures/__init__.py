"""Failure models, their samplers, and scenario sets as bit matrices."""
