"""Speed, scale and published effects: `python -m benchmarks --help`."""
