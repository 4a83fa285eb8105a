"""Writing a catalogue file again as it was, but for a URL in each record."""
