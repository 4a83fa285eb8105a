"""The last pass: the plan goes into the catalogue."""
