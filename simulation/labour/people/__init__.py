"""What people do: work, search, quit, age, and form families."""
