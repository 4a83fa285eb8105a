"""Names and roles, out of a statement of responsibility."""
