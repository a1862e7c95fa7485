"""What acts on households from outside: jobs, dwellings, appeal and immigration."""
