"""Parameters and legal values: their files, their checks, and the sets that we ship."""
