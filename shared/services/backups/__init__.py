"""Backups that do not depend on the database that they were taken from."""
