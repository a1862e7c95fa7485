"""A reader for each kind of commune file."""
