import shutil
import subprocess
import sys

import pytest

import shared.services.links.migrations
from tests.durability.writers import Writers, add_work, whole_works
from tests.shared.services.backups.catalogues import appearance, correct, fill, replacement
from tests.support.servers import clean_environment, eventually

# As the first release left one waiting.
UPLOAD = """
from we_system.imports.models import Import
rows = "title,url\\n雪,https://hub.example/ncid/9".encode("cp932")
waiting = Import.objects.create(name="snow.csv", options={"encoding": "cp932"}, user_name="tester")
for content in (rows[:11], rows[11:]):
    waiting.chunks.create(content=content)
"""
MIGRATION = """
from django.db import migrations, models

def fill(apps, schema_editor):
    links = apps.get_model("links", "Link").objects
    links.update(name=models.functions.Upper("name"))
    for link in [None, *links.all()]:
        apps.get_model("links", "Note").objects.create(link=link)

class Migration(migrations.Migration):
    dependencies = [("links", "%s")]
    operations = [%s]
"""
LATER_OPERATIONS = [
    'migrations.AddField("link", "later", models.TextField(null=True))',
    """migrations.CreateModel("Note", [
        ("id", models.AutoField(primary_key=True)), ("link", models.ForeignKey("Link", models.CASCADE, null=True))
    ])""",
    "migrations.RunPython(fill)",
    'migrations.AddField("note", "text", models.TextField(default="new"))',
]


@pytest.mark.parametrize("kind", ["sc", "hub"])
def test_the_other_systems_come_back_as_they_were(servers, tmp_path, kind):
    lost = fill(servers.system(kind), kind, hub=None)
    before = appearance(lost, kind)
    lost.run("backup", tmp_path / "backup")
    restored = replacement(servers, lost, kind)
    restored.run("restore", tmp_path / "backup")
    assert appearance(restored.start(), kind) == before


def test_a_we_system_comes_back_with_its_history_and_uses_no_url_twice(servers, stand_in, tmp_path):
    lost, engine, hub = servers.system("we"), servers.engine().start(), stand_in()
    lost.run("link", "sparql", engine.url)
    deleted, merged, merge = correct(fill(lost, "we", hub))
    before = appearance(lost, "we")
    lost.run("backup", tmp_path / "backup")
    assert (tmp_path / "backup").stat().st_mode & 0o077 == 0
    too_late = add_work(lost, "After the backup", 9)
    about_it = f"SELECT ?p WHERE {{ <{too_late['url']}> ?p ?o }}"
    eventually(lambda: engine.select(about_it))

    restored = replacement(servers, lost, "we")
    restored.run("restore", tmp_path / "backup")
    assert appearance(restored.start(), "we") == before
    assert [link["url"] for link in restored.get("/health")["links"]] == [engine.url, hub.url]
    assert engine.select(about_it) == []
    assert engine.select(f"SELECT ?p WHERE {{ <{restored.url}/works/1> ?p ?o }}")
    statuses = [restored.request("GET", url, allow_redirects=False).status_code for url in (deleted, merged)]
    assert statuses == [410, 301]
    restored.post(f"{merge}/undo")
    assert restored.get(merged)["work"]["url"] == merged
    assert add_work(restored, "After the restore", 9)["id"] > too_late["id"]
    assert restored.request("GET", too_late["url"]).status_code == 404


def test_a_backup_among_writers_is_of_one_moment(servers, tmp_path):
    lost = servers.system("we").start()
    writers = Writers([lost], count=2, rounds=10_000)
    eventually(lambda: len(writers.acknowledged) > 4)
    before = dict(writers.acknowledged)
    lost.run("backup", tmp_path / "backup")
    writers.stop()

    restored = replacement(servers, lost, "we")
    restored.run("restore", tmp_path / "backup", "--skip-ids", "0")
    works = whole_works(restored.start())
    assert before.items() < works.items() <= writers.acknowledged.items()
    assert add_work(restored, "Next", 0)["id"] < 10_000


def test_a_later_release_migrates_what_it_restores_and_takes_up_a_waiting_upload(servers, stand_in, tmp_path):
    lost = servers.system("we")
    lost.run("link", "peer", stand_in().url, "--name", "next door")
    lost.run("shell", "-c", UPLOAD)
    lost.run("backup", tmp_path / "backup")
    folder = shutil.copytree(shared.services.links.migrations.__path__[0], tmp_path / "later_migrations")
    for number, operation in enumerate(LATER_OPERATIONS, 900):
        (folder / f"0{number}_later.py").write_text(MIGRATION % (max(folder.glob("0*.py")).stem, operation))
    settings = "from we_system.settings import *\nMIGRATION_MODULES = {'links': 'later_migrations'}"
    (tmp_path / "later_settings.py").write_text(settings)

    restored = replacement(servers, lost, "we")
    paths = {"HIKOBAE_INSTANCE": restored.folder, "PYTHONPATH": tmp_path}
    for command in (["migrate"], ["restore", tmp_path / "backup"]):
        later_release = [sys.executable, "-m", "django", *command, "--settings=later_settings"]
        subprocess.run(later_release, env=clean_environment(**restored.env, **paths), check=True)

    assert restored.sql("SELECT name, later FROM links_link") == [("NEXT DOOR", None)]
    assert restored.sql("SELECT link_id, text FROM links_note ORDER BY id") == [(None, "new"), (1, "new")]
    assert "A later release" in restored.run("backup", tmp_path / "again", check=False).stderr
    restored.start()
    eventually(lambda: restored.get("/works", query="雪")["count"] == 1)


def test_a_library_s_rules_for_grouping_come_back(servers, tmp_path):
    lost, rules = servers.system("we"), '[words]\r\nformats = ["読み聞かせ用"]\r\n'.encode("cp932")
    (lost.folder / "grouping.toml").write_bytes(rules)
    lost.run("backup", tmp_path / "backup")
    restored = replacement(servers, lost, "we")
    restored.run("restore", tmp_path / "backup")
    assert restored.folder != lost.folder
    assert (restored.folder / "grouping.toml").read_bytes() == rules
