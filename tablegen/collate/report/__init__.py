"""The report of a comparison: HTML, CSV and the errata slip."""
