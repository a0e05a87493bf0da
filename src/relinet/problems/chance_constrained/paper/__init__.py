"""The methods of Song and Luedtke (2013)."""
