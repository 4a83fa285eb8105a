"""Descriptions and search results in the formats of CiNii Books."""
