from django.db import connection

from shared.base.database import select
from shared.changes.editing import editing
from we_system.catalogue.models import Work


def test_the_planner_learns_of_a_large_change_before_it_commits(db):
    with connection.cursor() as cursor, editing("", "import") as editor:
        # As a vacuum leaves it after an import that was rolled back.
        cursor.execute("UPDATE pg_class SET reltuples = 0, relpages = 50 WHERE relname = 'catalogue_work'")
        editor.insert(Work, [{"title": f"Rain {n}"} for n in range(300)])
        cursor.execute("EXPLAIN (FORMAT JSON) SELECT id FROM catalogue_work WHERE status = 'active'")
        assert cursor.fetchone()[0][0]["Plan"]["Plan Rows"] == 300


def kept_plans():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_prepared_statements")
        return cursor.fetchone()[0]


def test_a_query_has_a_few_prepared_statements_on_each_connection(transactional_db):
    def titles(ids):
        sql = "SELECT title FROM catalogue_work WHERE title LIKE '%%n' AND id IN ({}) AND status = %s"
        return select(sql, ids, after=["active"])

    pk = Work.objects.create(title="Rain").pk
    for _connection in range(2):
        connection.close()
        assert [titles(range(pk, pk + count)) for count in range(1, 100)] == [[("Rain",)]] * 99
        assert kept_plans() == 6  # for 1, 2, 4, 8, 16 and 32 ids


def test_no_plan_is_kept_in_a_transaction(db):
    before = kept_plans()
    assert select("SELECT id FROM catalogue_work WHERE title IN ({})", ["Rain"]) == []
    assert kept_plans() == before
