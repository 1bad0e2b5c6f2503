"""Pages to text, CSV, HTML and PDF. Knows no particular book."""
