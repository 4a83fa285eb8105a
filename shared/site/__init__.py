"""Putting a system together: settings, root URLs and background tasks."""
