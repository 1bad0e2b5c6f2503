"""From pixels to words. Nothing here knows of tables, or of what a page should say."""
