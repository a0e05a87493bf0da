"""More than two terminals (Sect. 3)."""
