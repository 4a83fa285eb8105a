"""A form is acted on once, however often it is sent."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from shared.changes.models import Change
from shared.services.accounts.models import SentForm
from shared.services.accounts.users import save_user
from tests.support.browser import check_page, sign_in
from tests.support.forms import Form
from we_system.imports.models import Import
from we_system.imports.services.uploads import work_off_queue


def test_a_second_press_gets_the_first_ones_answer_and_its_notice_once(catalogue, signed_in):
    form = Form(signed_in, "/works/new")
    first, second = form.send(title="ごん狐"), form.send(title="ごん狐")
    assert (second.url, catalogue.titles()) == (first.url, ["ごん狐"])
    assert signed_in.get(second.url).text.count("Saved.") == 1
    page = form.send(title="ごん狐", follow=True).text
    assert "Saved." in page and "only the first time" in page and "/undo" in page


def test_other_entries_on_the_same_page_are_another_form(catalogue, signed_in):
    form = Form(signed_in, "/works/new")
    assert form.send(title="").status_code == 400
    form.send(title="一")
    form.send(title="二")
    assert sorted(catalogue.titles()) == ["一", "二"]


def test_the_same_entries_on_a_page_loaded_anew_are_asked_about(catalogue, signed_in):
    first = Form(signed_in, "/works/new").send(title="詩集")
    question = Form(signed_in, "/works/new").returned(title="詩集")
    assert f'href="{first.url}"' in question.text and catalogue.titles() == ["詩集"]
    assert question.send(once_more="").url == question.send(once_more="").url != first.url
    assert catalogue.titles() == ["詩集", "詩集"]


def test_a_post_that_comes_from_no_page_is_always_acted_on(catalogue, signed_in):
    for _ in range(2):
        signed_in.post("/works/new", {"title": "詩集"})
    assert catalogue.titles() == ["詩集", "詩集"]


def test_another_users_form_is_their_own(catalogue, signed_in):
    form = Form(signed_in, "/works/new")
    form.send(title="詩集")
    signed_in.force_login(save_user("other"), backend="django.contrib.auth.backends.ModelBackend")
    form.send(title="詩集")
    assert catalogue.titles() == ["詩集", "詩集"]


def test_a_merge_is_told_again_until_it_is_undone_and_is_then_done_again(catalogue, signed_in):
    kept, merged = catalogue.work("ごん狐"), catalogue.work("ごん狐")
    form = Form(signed_in, f"{kept}/merge")
    form.send(merged=merged, follow=True)
    assert "has been merged into this record" in form.send(merged=merged, follow=True).text
    catalogue.undo(Change.objects.get(action="merge").url)
    assert catalogue.status(merged) == 200
    form.send(merged=merged)
    assert catalogue.status(merged) == 301


def test_an_undo_and_a_deletion_are_not_called_failures(catalogue, signed_in):
    work = catalogue.work("ごん狐")
    deleting = Form(signed_in, f"{work}/delete")
    assert [deleting.send().status_code for _ in range(2)] == [302, 302]
    path = f"{Change.objects.get(action='delete').url}/undo"
    token = {"csrfmiddlewaretoken": deleting.fields["csrfmiddlewaretoken"]}
    assert [signed_in.post(path, token).status_code for _ in range(2)] == [302, 302]
    assert catalogue.status(work) == 200


def upload(form, title, button):
    return form.send(file=SimpleUploadedFile("a.csv", f"id,title\n1,{title}".encode()), **{button: ""}).url


def test_import_now_is_one_import_and_says_so(catalogue, signed_in):
    form = Form(signed_in, "/imports")
    checked = upload(form, "海の色", "check")
    assert upload(form, "海の色", "check") == checked and Import.objects.count() == 1
    work_off_queue()
    importing = Form(signed_in, checked)
    assert [importing.send(action="import").url for _ in range(2)] == [checked, checked]
    work_off_queue()
    assert catalogue.titles() == ["海の色"]
    assert upload(form, "山の音", "check") != checked


def test_a_discarded_upload_can_be_sent_again(signed_in):
    form = Form(signed_in, "/imports")
    Form(signed_in, upload(form, "海の色", "preview")).send(action="discard")
    assert signed_in.get(upload(form, "海の色", "preview")).status_code == 200


def test_nothing_that_was_typed_is_stored(signed_in, as_administrator):
    Form(signed_in, "/users").send(name="other", password="a-long-secret")
    assert "a-long-secret" not in str(SentForm.objects.values().get())


@pytest.fixture(scope="module")
def server(new_servers):
    with new_servers() as servers:
        yield servers.system("we").start()


@pytest.mark.parametrize("language", ["en", "ja"])
def test_back_and_a_second_press_in_a_browser(server, new_page, language):
    page, title = new_page(language), f"ごん狐{language}"
    sign_in(page, server.url)
    page.goto(f"{server.url}/works/new")
    page.fill("[name=title]", title)
    page.dblclick("main .primary")
    page.wait_for_selector(".notice.success")
    page.go_back()
    page.fill("[name=title]", title)
    with page.expect_navigation():
        page.click("main .primary")
    check_page(page, "sent-twice")
    assert [each["title"] for each in server.get("/works")["results"]].count(title) == 1


def test_presses_that_arrive_together_make_one_record(server, new_page):
    page = new_page()
    sign_in(page, server.url)
    page.goto(f"{server.url}/works/new")
    page.fill("[name=title]", "together")
    answers = page.evaluate("""() => {
        const body = new URLSearchParams(new FormData(document.querySelector("main form")));
        const send = async () => (await fetch("", { method: "POST", body })).url;
        return Promise.all(Array.from({ length: 6 }, send));
    }""")
    assert len(set(answers)) == 1
    assert [each["title"] for each in server.get("/works")["results"]].count("together") == 1
