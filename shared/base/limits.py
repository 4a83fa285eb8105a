"""How much a form or a request may put into one field."""

MAX_TEXT = 2000
MAX_NOTE = 20_000
MAX_ITEMS = 2000
