"""Job ads, the statistical institute and the public sector."""
