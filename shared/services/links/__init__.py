"""The other systems that this one may contact."""
