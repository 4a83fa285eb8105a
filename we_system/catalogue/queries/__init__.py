"""Reading the catalogue. Nothing here writes, or asks another system."""
