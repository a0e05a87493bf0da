"""Rudakov's branch-and-price, for two terminals."""
