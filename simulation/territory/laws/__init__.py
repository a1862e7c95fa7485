"""The probabilities that the rules draw from."""
