"""Tables, from their declaration to Markdown, LaTeX and CSV."""
