"""The independent check of exact reliability: meet the links in turn, and keep the chance of each way things stand."""
