"""The methods of Anisi and Salehi Fathabadi (2015)."""
