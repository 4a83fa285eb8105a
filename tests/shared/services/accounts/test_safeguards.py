import io
import secrets

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command

from shared.base.errors import InputError
from shared.services.accounts import unsent_forms
from shared.services.accounts.models import Token, UnsentForm
from shared.services.accounts.users import save_user

BACKEND = "django.contrib.auth.backends.ModelBackend"


def test_a_form_outlives_the_sign_in_once(client, cataloguer):
    assert client.post("/desk/record", {"title": "<雨>", "password": "x"}).url == "/sign-in?next=/resume"
    assert "has been kept" in client.get("/sign-in").text
    client.force_login(cataloguer, backend=BACKEND)
    assert client.get("/resume").context["fields"] == [["title", "<雨>"]]
    assert client.get("/resume").url == "/"


def test_visitors_forms_take_little_room(client, db, monkeypatch):
    monkeypatch.setattr(unsent_forms, "MOST_FORMS", 15)
    too_large = client.post("/desk/record", {"note": secrets.token_hex(100_000)})
    assert (too_large.status_code, "too large to keep" in too_large.text) == (413, True)
    for address, kept in (("192.0.2.1", 10), ("192.0.2.2", 15)):
        for _ in range(12):
            client.post("/desk/record", {"title": "Rain"}, REMOTE_ADDR=address)
        assert UnsentForm.objects.count() == kept
    assert not Session.objects.exists()


@pytest.mark.parametrize("change", [{"role": "cataloguer"}, {"active": False}])
def test_the_last_administrator_stays_one(db, change):
    first = save_user("first", role="administrator")
    with pytest.raises(InputError, match="last administrator"):
        save_user("first", **change)
    first.refresh_from_db()
    assert first.is_superuser and first.is_active
    save_user("second", role="administrator")
    save_user("first", **change)


def test_a_new_password_comes_with_a_word_about_tokens(client, cataloguer, monkeypatch):
    start, said = Token.issue(cataloguer)[:6], io.StringIO()
    monkeypatch.setattr("sys.stdin", io.StringIO("a-long-new-password\n"))
    call_command("user", "cataloguer", "--password", stderr=said)
    assert start in said.getvalue() and "token cataloguer --revoke" in said.getvalue()
    client.force_login(save_user("admin", role="administrator"), backend=BACKEND)
    given = {"name": "cataloguer", "password": "another-long-one", "role": "cataloguer", "active": "on"}
    assert f"does not end these API tokens: {start}" in client.post("/users", given, follow=True).text
    client.post(f"/account/tokens/{Token.objects.get().pk}/revoke")
    assert not Token.objects.exists()


def test_a_cataloguer_cannot_revoke_anothers_token(signed_in):
    Token.issue(save_user("other"))
    signed_in.post(f"/account/tokens/{Token.objects.get().pk}/revoke")
    assert Token.objects.exists()
