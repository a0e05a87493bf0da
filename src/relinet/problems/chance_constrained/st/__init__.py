"""The methods for two terminals, s and t (Song and Luedtke, Sect. 2)."""
