"""The table as printed, and how its structure is found from the page alone."""
