"""Files to statements in SKOS. A new format is one module, and one line in `formats`."""
