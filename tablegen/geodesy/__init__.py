"""The ellipsoid and its mappings. Angles are in arcseconds, lengths in metres. Knows no table."""
