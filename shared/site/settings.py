"""The Django settings that all three systems start from."""

import hashlib
import os
import re
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

from shared.base.bundled_files import bundled
from shared.base.covers import cover_origins
from shared.base.instance import PACKAGES, SC_PATH, Instance

_instance = Instance.open(Path(os.environ.get("HIKOBAE_INSTANCE", ".")))
_base = urlsplit(_instance.base_url)
_https = _base.scheme == "https"

INSTANCE_FOLDER = _instance.folder
INSTANCE_NAME = _instance.values["HIKOBAE_NAME"]
BASE_URL = _instance.base_url
FORMER_BASE_URLS = _instance.former_base_urls
LINK_KINDS: list[str] = []  # each system names its own
SYSTEM = f"{PACKAGES[_instance.kind]}.system.SYSTEM"
WEB_PROCESSES = _instance.number("HIKOBAE_WEB_PROCESSES", 1)
# Each thread has a database connection of its own, which takes memory, and PostgreSQL allows only 100 by default.
WEB_THREADS = 16 if _instance.values["DATABASE_URL"] else 32
PROXIES = _instance.number("HIKOBAE_PROXIES", 0)
COSTLY_PER_MINUTE = _instance.number("HIKOBAE_COSTLY_PER_MINUTE", 1)
CONTACT = _instance.values["HIKOBAE_CONTACT"]
COVER_URL = _instance.values["HIKOBAE_COVER_URL"]
ROUTES = _instance.routes
LIBRARY_KEY = _instance.values["HIKOBAE_LIBRARY_KEY"]
SPARQL_USER = _instance.values["HIKOBAE_SPARQL_USER"]
SPARQL_PASSWORD = _instance.values["HIKOBAE_SPARQL_PASSWORD"]

SECRET_KEY = _instance.secret_key
ROOT_URLCONF = f"{PACKAGES[_instance.kind]}.urls"
FORCE_SCRIPT_NAME = _base.path or None
APPEND_SLASH = False
DATABASES = {"default": _instance.database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

SHARED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.forms",
    "axes",
    "haystack",
    "shared.services.accounts",
    "shared.services.backups",
    "shared.changes",
    "shared.services.links",
    "shared.services.rdf",
    "shared.services.search",
    "shared.services.history",
    "shared.site",
    "shared.web",
]
MIDDLEWARE = [
    "shared.site.former_urls.FormerUrlsMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "shared.site.caching.PageCacheMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "shared.site.gateway.GatewayMiddleware",
    "shared.services.accounts.vouching.VouchedUserMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "shared.web.middleware.PublicReadingMiddleware",
    "shared.site.throttling.ThrottleMiddleware",
    "shared.web.middleware.FailureMiddleware",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "django.contrib.humanize.templatetags.humanize",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "shared.site.context.site",
            ],
        },
    }
]
LARGEST_CACHED_PAGE_BYTES = 32 * 1024  # when compressed, so that the page cache holds 32 MB at most
CACHES = {
    name: {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": name,
        "TIMEOUT": 300,  # for what changes with no write, such as a date
        "OPTIONS": {"MAX_ENTRIES": entries},
    }
    for name, entries in {"default": 1000, "pages": 1000, "throttle": 50_000}.items()
}
FORM_RENDERER = "shared.web.forms.Renderer"

STATIC_URL = f"{_base.path}/static/"
STATICFILES_DIRS = [("bookmarklet", bundled("bookmarklet"))]
# Served from the installed packages, so an upgrade needs no collectstatic.
WHITENOISE_USE_FINDERS = True

LANGUAGES = [("ja", "日本語"), ("en", "English")]
LANGUAGE_CODE = _instance.choice("HIKOBAE_LANGUAGE", "ja", "en")
LOCALE_PATHS = [
    Path(__file__).parents[1] / "locale",
    Path(__file__).parents[2] / PACKAGES[_instance.kind] / "locale",
]
TIME_ZONE = _instance.time_zone

_extra_hosts = _instance.values["HIKOBAE_EXTRA_HOSTS"].replace(",", " ").split()
_extra_hosts += [urlsplit(url).hostname or "" for url in FORMER_BASE_URLS]
ALLOWED_HOSTS = [_base.hostname, "localhost", "127.0.0.1", "[::1]", *_extra_hosts]
CSRF_TRUSTED_ORIGINS = [f"{_base.scheme}://{_base.netloc}"]
CSRF_FAILURE_VIEW = "shared.web.failures.csrf_failure"
# Browsers share cookies between the ports of a host, and several instances may live on one.
_cookie_suffix = hashlib.sha256(BASE_URL.encode()).hexdigest()[:8]
SESSION_COOKIE_NAME = f"session_{_cookie_suffix}"
CSRF_COOKIE_NAME = f"csrf_{_cookie_suffix}"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
SECURE_REDIRECT_EXEMPT = [
    f"^{re.escape(f'{_base.path}{part}/health'.lstrip('/'))}$" for part in ("", SC_PATH)
]
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _https else None
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
# HSTS for subdomains, and preloading, are for the owner of the library's domain to decide.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {"default-src": ["'self'"], "base-uri": ["'none'"], "frame-ancestors": ["'none'"]}
}
if COVER_URL:
    CONTENT_SECURITY_POLICY["DIRECTIVES"]["img-src"] = ["'self'", *cover_origins(COVER_URL)]
DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "shared.services.accounts.throttling.client_address"
AXES_LOCKOUT_CALLABLE = "shared.services.accounts.throttling.locked_out"

HAYSTACK_CONNECTIONS = {
    "default": {
        "ENGINE": "shared.services.search.solr.Engine"
        if _instance.solr_url
        else "shared.services.search.fts5_sql.Engine",
        "URL": _instance.solr_url,
        "SILENTLY_FAIL": False,
    }
}
# FTS5 lives in the database, so a write and its index entry can commit together.
SEARCH_FOLLOWS_AT_ONCE = not _instance.solr_url

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "shared.services.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticatedOrReadOnly"],
    "DEFAULT_SCHEMA_CLASS": "shared.web.openapi.Schema",
    "EXCEPTION_HANDLER": "shared.web.failures.api_failure",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "PREPROCESSING_HOOKS": ["shared.web.openapi.without_suffixed_routes"],
    "POSTPROCESSING_HOOKS": [],
}

LOG_LEVEL = _instance.choice("HIKOBAE_LOG_LEVEL", "DEBUG", "INFO", "WARNING", "ERROR")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name} {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": LOG_LEVEL},
    "loggers": {
        "django": {"handlers": [], "level": "INFO"},
        **{name: {"level": "WARNING"} for name in ("axes", "filelock", "urllib3")},
        "waitress.queue": {"level": "ERROR"},  # it warns of every request that waits for a thread
        # It would log each attempt on a Solr that is down, with a traceback and any password in the URL.
        "pysolr": {"level": "CRITICAL"},
    },
}
