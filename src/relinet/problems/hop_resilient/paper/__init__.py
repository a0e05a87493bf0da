"""The methods of Arslan and Laporte (2023)."""
