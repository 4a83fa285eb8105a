"""What must stay in step with the code: migrations, translations and the manual."""

import re
import shutil

import polib
import pytest
from django.core.management import call_command

from tools.compile_translations import PACKAGES, ROOT
from tools.update_messages import CATALOGUE, messages_in, owners

MANUAL = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def test_no_migration_is_missing(db):
    call_command("makemigrations", "--check", "--dry-run")


@pytest.mark.skipif(not shutil.which("xgettext"), reason="needs GNU gettext")
@pytest.mark.parametrize("owner", owners(list(PACKAGES)), ids=lambda owner: owner.name)
def test_every_message_is_in_japanese_with_its_placeholders(owner):
    catalogue = polib.pofile(str(owner / CATALOGUE))
    translated = catalogue.translated_entries()
    assert {entry.msgid for entry in messages_in(owner)} - {entry.msgid for entry in translated} == set()
    placeholders = re.compile(r"%\(\w+\)\w").findall
    for entry in translated:
        english, japanese = entry.msgid_plural or entry.msgid, entry.msgstr or entry.msgstr_plural[0]
        assert set(placeholders(english)) == set(placeholders(japanese)), english


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_in_the_manual_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text()):
        name, _, anchor = target.partition("#")
        file = page.parent / name if name else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", file.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], (
                target
            )


def test_every_command_is_in_the_manual():
    manual = " ".join(page.read_text() for page in MANUAL)
    commands = {path.stem for package in PACKAGES for path in (ROOT / package).rglob("commands/[a-z]*.py")}
    assert len(commands) > 10
    assert [name for name in commands if not re.search(rf"[` ]{name}[` \n]", manual)] == []


def test_raw_sql_is_only_in_modules_named_for_it():
    is_sql = re.compile(r"\bSELECT\b[^{?]*\bFROM\b|\bINSERT INTO\b|connection\.cursor\(").search
    sources = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    found = {path.name for path in sources if "migrations" not in path.parts and is_sql(path.read_text())}
    assert {name for name in found if not name.endswith("sql.py")} == {"database.py"}
