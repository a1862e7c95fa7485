"""From the records of a sheet to one of our tables, checked."""
