"""What firms do: foresee demand, create jobs, hire, review and dismiss."""
