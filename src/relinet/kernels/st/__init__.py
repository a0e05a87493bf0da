"""The inner loops for connecting two terminals, s and t, in enough scenarios."""
