"""The released migration 0003 imports `refile` from here, and a released migration is never edited."""

from sc_system.themata.models.register_updates import refile

__all__ = ["refile"]
