"""The web server. An event loop talks to the clients, so a slow one holds no thread."""
