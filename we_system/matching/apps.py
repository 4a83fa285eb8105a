from django.apps import AppConfig

from we_system.matching.services.own_rules import try_own_rules


class MatchingConfig(AppConfig):
    """Loads the library's own rules for grouping when the system starts."""

    name = "we_system.matching"

    def ready(self) -> None:
        # Pages read volume numbers with the library's own words too.
        try_own_rules()
