"""Attributes that are declared once, on their model. The API, forms, pages, the log and RDF follow from that."""
