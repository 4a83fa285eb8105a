from tests.durability.writers import Writers, add_work, whole_works
from tests.support.servers import eventually

ROWS = 3000


def test_every_acknowledged_write_outlives_kill_9(servers):
    server = servers.system("we").start()
    writers = Writers([server], count=8, rounds=1000)
    eventually(lambda: len(writers.acknowledged) >= 40, 120)
    server.kill()
    writers.cut_off()

    works = whole_works(server.start())
    assert writers.acknowledged.items() <= works.items()
    assert add_work(server, "Rain at last", 0)["url"] not in works


def test_a_killed_import_leaves_whole_records_and_can_be_finished(servers, tmp_path):
    server = servers.system("we")
    file = tmp_path / "catalogue.csv"
    rows = (f"Rain {n},Author {n},https://hub.example/ncid/{n}" for n in range(ROWS))
    file.write_text("\n".join(["title,creator,url", *rows]))

    def counts():
        tables = [f"catalogue_{name}" for name in ("work", "expression", "manifestation", "embodiment")]
        tables.append("changes_revision WHERE kind = 'work' AND activity = 'create'")
        (row,) = server.sql("SELECT " + ", ".join(f"(SELECT count(*) FROM {table})" for table in tables))
        return set(row)

    with server.begin("import", file) as importing:
        eventually(lambda: counts() != {0}, 120)
        importing.kill()
    (kept,) = counts()
    assert 0 < kept < ROWS

    server.run("import", file)
    assert counts() == {ROWS}
    assert server.start().caught_up().get("/works", query="rain")["count"] == ROWS


def test_others_write_during_a_scheme_s_import_and_killing_it_leaves_nothing(servers, tmp_path):
    server = servers.system("sc").start()
    file = tmp_path / "headings.csv"
    file.write_text("\n".join(["label", *(f"Rain {n}" for n in range(10 * ROWS))]))

    def themata():
        return dict(server.sql("SELECT status, count(*) FROM themata_thema GROUP BY status"))

    with server.begin("import", file) as importing:
        eventually(themata, 120)
        server.post("/schemes", code="local", title="Local")
        importing.kill()
    assert server.get("/themata")["count"] == 0
    eventually(lambda: server.sql("SELECT code FROM themata_scheme") == [("local",)], 120)
    assert not themata()
