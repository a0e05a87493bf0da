"""Two terminals: a search by ears, and double cuts on our own tree."""
