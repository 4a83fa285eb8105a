"""RDF dumps, and the copy that is kept in a SPARQL engine."""
