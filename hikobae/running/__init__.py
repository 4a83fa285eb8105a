"""Running several systems and a SPARQL engine from one command. `demo` and `library` share it."""
