"""The compiled loops of sampling."""
