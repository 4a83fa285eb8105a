from shared.site.settings import *  # noqa: F403
from shared.site.settings import SHARED_APPS

APPS = [f"mi_hub_stub.{app}" for app in ("descriptions", "gathering", "opac", "rulebook")]
INSTALLED_APPS = [*APPS, *SHARED_APPS]
LINK_KINDS = ["peer", "sc", "sparql"]
