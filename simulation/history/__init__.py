"""France from 2014 to 2024: the law, output and population of each date, and what was observed."""
