"""The life of a job, whoever decides it: drawn, filled, left, destroyed."""
