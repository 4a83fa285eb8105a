"""The second pass: what becomes of each book. Nothing is written."""
