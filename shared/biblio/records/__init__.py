"""A record, whichever format it came in, and the values that it holds."""
