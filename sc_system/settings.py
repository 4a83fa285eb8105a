from shared.site.settings import *  # noqa: F403
from shared.site.settings import SHARED_APPS

APPS = ["sc_system.themata", "sc_system.exchange", "sc_system.mappings", "sc_system.browse"]
INSTALLED_APPS = [*APPS, *SHARED_APPS]
LINK_KINDS = ["peer", "sc", "sparql"]
