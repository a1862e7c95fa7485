"""PRIMA: where the people of a set of communes live and work, year after year."""
