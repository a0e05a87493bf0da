"""The methods for more than two terminals (Song and Luedtke, Sect. 3, and our own)."""
