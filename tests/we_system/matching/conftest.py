from tests.we_system.imports.catalogues import export, load
from tests.we_system.matching.asking import reviewer

__all__ = ["export", "load", "reviewer"]
