"""Library knowledge with no database and no request."""
