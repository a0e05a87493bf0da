"""The inner loops that several packages share, compiled by numba: arrays in, arrays out."""
