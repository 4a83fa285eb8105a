"""Looking after a library in the browser: its first page, its backups, its watched folder and its address."""
