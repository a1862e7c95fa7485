"""What the rows and columns of a sheet mean, and which table they supply."""
