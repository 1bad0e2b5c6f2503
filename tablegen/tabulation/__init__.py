"""What a table book is made of, and the arts of table making. Knows no geodesy."""
