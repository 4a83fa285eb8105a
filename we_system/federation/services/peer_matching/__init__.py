"""Joins our Works to a peer's, and keeps those links current."""
