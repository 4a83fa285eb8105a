from shared.site.settings import *  # noqa: F403
from shared.site.settings import SHARED_APPS

APPS = [
    "we_system.catalogue",
    "we_system.desk",
    "we_system.federation",
    "we_system.imports",
    "we_system.library",
    "we_system.lists",
    "we_system.matching",
]
INSTALLED_APPS = [*APPS, *SHARED_APPS]
LINK_KINDS = ["hub", "peer", "sc", "sparql", "dump"]
