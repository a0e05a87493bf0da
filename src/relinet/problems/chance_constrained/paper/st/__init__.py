"""Two terminals, s and t (Sect. 2)."""
