"""The names of the registers."""

# A register is named by one of these and its scheme's id. UNDER takes a Thema's id instead.
ALL, TOP, UNDER, WITHDRAWN, CHANGED = "all", "top", "under", "withdrawn", "changed"
LABELS, MAPPINGS = "labels", "mappings"
INDEX = "index"  # followed by a language and a letter, as in index:1:ja/あ


def name(kind: str, owner_id: int) -> str:
    return f"{kind}:{owner_id}"


def index_name(scheme_id: int, language: str, letter: str) -> str:
    return f"{INDEX}:{scheme_id}:{language}/{letter}"
