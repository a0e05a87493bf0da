"""The search for the most reliable design within a budget."""
