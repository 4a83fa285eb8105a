"""The first pass of an import: from files to books."""
