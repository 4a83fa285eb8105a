"""SKOS statements and a Thema's values, each from the other. Nothing here reads a file or the database."""
