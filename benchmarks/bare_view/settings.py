"""A WE system's database behind one bare view, with none of our middleware: what the pages are compared with."""

from we_system.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.bare_view.urls"
MIDDLEWARE = []
SILENCED_SYSTEM_CHECKS = ["axes.W002"]
