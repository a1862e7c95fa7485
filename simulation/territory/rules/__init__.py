"""The compiled rules, one decision a file. simulation/territory/year.py puts them in order."""
