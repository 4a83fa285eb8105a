from tests.we_system.imports.catalogues import export, load

__all__ = ["export", "load"]
