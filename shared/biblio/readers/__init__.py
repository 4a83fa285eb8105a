"""MARC, MODS, CATP and the other formats that are not tables."""
