"""The reliability of a given network: exact, estimated, for each site, and where it is weak."""
