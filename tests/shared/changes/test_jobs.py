import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from shared.base.errors import InputError
from shared.changes import jobs
from shared.changes.editing import editing_in
from shared.changes.models import Change, Job
from shared.changes.undo import undo
from we_system.catalogue.models import Work


class Killed(BaseException):
    pass


def cut_short(path, **options):
    with pytest.raises(Killed), jobs.running("import", path.name, files=[path], options=options) as job:
        raise Killed
    return job.pk


def test_a_job_is_known_by_its_input_and_options_and_not_by_its_name(db, tmp_path):
    one, namesake, renamed = (tmp_path / name for name in ("a/export.csv", "b/export.csv", "a/april.csv"))
    for path, content in ((one, "Rain"), (namesake, "Snow"), (renamed, "Rain")):
        path.parent.mkdir(exist_ok=True)
        path.write_text(content)
    first = cut_short(one, source="city")
    assert cut_short(renamed, source="city") == first
    assert first not in (cut_short(namesake, source="city"), cut_short(one, source="school"))


def test_a_job_says_how_it_ended(db):
    with pytest.raises(InputError), jobs.running("copy", "trees") as refused:
        raise InputError("No such branch")
    assert (refused.state, refused.error) == (Job.FAILED, "No such branch")
    with jobs.running("copy", "trees") as again:
        pass
    assert (again.pk, again.state, again.error) == (refused.pk, Job.DONE, "")


def test_a_job_whose_process_has_died_is_marked_as_interrupted(db):
    dead = Job.objects.create(name="dead", fingerprint="1", state=Job.RUNNING)
    jobs.mark_interrupted()
    assert Job.objects.get(pk=dead.pk).state == Job.INTERRUPTED


@pytest.mark.parametrize(
    "kind", [pytest.param(each, marks=pytest.mark.system(each)) for each in ("we", "sc")]
)
def test_its_progress_is_shown_to_those_who_are_signed_in(signed_in, kind):
    with jobs.running("copy", "<b>trees</b>") as job:
        (progress := jobs.Progress(job)).step("writing", 2000)
        progress.advance(1500)
        page = " ".join(signed_in.get("/status").text.split())
    assert "&lt;b&gt;trees" in page and "Writing 1,500 / 2,000" in page
    signed_in.logout()
    assert "trees" not in signed_in.get("/status").text


def test_any_job_is_undone_as_a_whole(db):
    with jobs.running("copy", "two Works") as job:
        for title in ("Rain", "Snow"):
            with editing_in(job) as editor:
                editor.create(Work, {"title": title})
    undo(job, "cataloguer")
    assert (Work.objects.active().count(), Job.objects.get().state) == (0, Job.UNDONE)


def test_an_undo_loads_no_merge_of_other_records(catalogue):
    def rows_read_to_undo_an_edit():
        catalogue.edit(work, title="Snow")
        change = Change.objects.latest("pk")
        with CaptureQueriesContext(connection) as queries:
            undo(change, "cataloguer")
        with connection.cursor() as cursor:
            selects = (each["sql"] for each in queries if each["sql"].startswith('SELECT "changes_change"'))
            return sum((cursor.execute(sql) and 0) or len(cursor.fetchall()) for sql in selects)

    work = catalogue.work("Rain")
    before = rows_read_to_undo_an_edit()
    for number in range(12):
        catalogue.merge(catalogue.work(f"Wind {number}"), into=catalogue.work(f"Gale {number}"))
    assert rows_read_to_undo_an_edit() < before + 12
