import json
import zipfile
from types import SimpleNamespace

import pytest

from shared.base.errors import InputError
from shared.services.backups import archive
from tests.shared.services.backups.catalogues import rewritten


@pytest.fixture(scope="module")
def made(new_servers, tmp_path_factory):
    with new_servers() as servers:
        source, backup = servers.system("we"), tmp_path_factory.mktemp("backups") / "good"
        source.run("backup", backup)
        yield SimpleNamespace(
            source=source, backup=backup, empty=servers.system("we", port=source.port, empty=True)
        )


def manifest_with(**values):
    return "manifest.json", lambda content: json.dumps(json.loads(content) | values)


def test_a_refused_backup_changes_nothing(made, tmp_path):
    with archive.reading(made.backup) as reader:
        older = [each for each in reader.manifest.migrations if each[0] != "accounts"]
    faults = {
        "backup of the system 'sc'": manifest_with(system="sc"),
        "--base-url https://other.example": manifest_with(base_url="https://other.example"),
        "catalogue.9999_later this release lacks": manifest_with(migrations=[["catalogue", "9999_later"]]),
        # Found only once the tables have been dropped and made again.
        "accounts_confinement is not as its migrations made it": manifest_with(migrations=older),
        # Found only once other rows have been written.
        "accounts_token has 0 rows": ("tables/accounts_token.jsonl", lambda rows: b""),
        "cannot be loaded": ("tables/auth_user.jsonl", lambda rows: rows.replace(b"[1,", b"[2,")),
    }
    for message, fault in faults.items():
        done = made.empty.run("restore", rewritten(made.backup, tmp_path / "bad", *fault), check=False)
        assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
        assert message in done.stderr
        assert made.empty.sql("SELECT id FROM auth_user UNION SELECT id FROM accounts_token") == []

    made.empty.run("restore", made.backup)
    again = made.empty.run("restore", made.backup, check=False)
    assert "not empty: it has tokens, users" in again.stderr
    assert made.empty.sql("SELECT username FROM auth_user") == [("tester",)]


def read_whole(path):
    with archive.reading(path) as reader:
        return reader.manifest, [list(reader.rows(table)) for table in reader.manifest.tables]


def test_a_wrong_byte_is_noticed_or_does_no_harm(made, tmp_path):
    good, content, refused = read_whole(made.backup), made.backup.read_bytes(), 0
    for position in range(0, len(content), 13):
        (tmp_path / "bad").write_bytes(
            content[:position] + bytes([content[position] ^ 0x55]) + content[position + 1 :]
        )
        try:
            assert read_whole(tmp_path / "bad") == good
        except InputError:
            refused += 1
    assert refused > 100


def test_what_is_no_backup_is_named_so(made, tmp_path):
    (tmp_path / "short").write_bytes(made.backup.read_bytes()[:-100])
    zipfile.ZipFile(tmp_path / "other.zip", "w").close()
    rewritten(made.backup, tmp_path / "later", *manifest_with(version=2))
    messages = {
        "short": "cut short",
        "other.zip": "not a Hikobae",
        "later": "later release",
        "absent": "No such file",
    }
    for name, message in messages.items():
        with pytest.raises(InputError, match=f"{name}.*{message}"):
            read_whole(tmp_path / name)


def test_only_a_backup_is_overwritten_and_only_by_a_whole_one(made, tmp_path):
    other, earlier = tmp_path / "catalogue.csv", tmp_path / "backup"
    other.write_text("title")
    earlier.write_bytes(made.backup.read_bytes())
    for path, message in {other: "left alone", tmp_path / "no/folder": "cannot be written"}.items():
        with pytest.raises(InputError, match=message), archive.writing(path):
            pass
    with pytest.raises(KeyboardInterrupt), archive.writing(earlier):
        raise KeyboardInterrupt
    assert sorted(tmp_path.iterdir()) == [earlier, other]
    assert (other.read_text(), earlier.read_bytes()) == ("title", made.backup.read_bytes())
