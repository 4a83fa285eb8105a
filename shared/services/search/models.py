"""The FTS5 table is a virtual table, so it has a migration and no model."""
