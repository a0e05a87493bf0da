"""What the columns mean, one attribute a file."""
