"""Image processing: load a picture, clean it, straighten it, and segment it into runs of print."""
