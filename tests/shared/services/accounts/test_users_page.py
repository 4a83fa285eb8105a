import pytest
from django.contrib.auth.models import User
from django.test import Client

from shared.base.errors import InputError
from shared.services.accounts.users import ADMINISTRATOR, only_source_of, save_user
from tests.support.forms import Form

OLD, NEW = "an-old-password", "a-new-password"
pytestmark = pytest.mark.usefixtures("as_administrator")


def sign_in(password):
    return Client().post("/sign-in", {"username": "other", "password": password}).status_code


def test_setting_a_password_changes_nothing_else(signed_in):
    save_user("other", role=ADMINISTRATOR, active=False)
    Form(signed_in, "/users?name=other").send(password=NEW)
    other = User.objects.get(username="other")
    assert (other.check_password(NEW), other.is_superuser, other.is_active) == (True, True, False)


def test_a_new_user_is_an_active_cataloguer_until_that_is_changed(signed_in):
    standing = User.objects.filter(username="other").values_list("is_superuser", "is_active")
    Form(signed_in, "/users").send(name="other", password=NEW)
    assert standing.get() == (False, True)
    Form(signed_in, "/users").send(name="other", role=ADMINISTRATOR, active="off")
    assert standing.get() == (True, False)


def test_setting_ones_own_password_does_not_sign_one_out(signed_in):
    assert (
        "has been saved" in Form(signed_in, "/users").send(name="cataloguer", password=NEW, follow=True).text
    )


@pytest.mark.parametrize(
    ("sent", "password"), [({"name": "other", "password": NEW}, NEW), ({"unlock": "other"}, OLD)]
)
def test_a_lock_is_shown_and_lifted(signed_in, sent, password):
    save_user("other", password=OLD)
    for _ in range(5):
        assert "Locked out" not in signed_in.get("/users").text
        sign_in("wrong")
    assert sign_in(OLD) == 429 and "Locked out" in signed_in.get("/users").text
    assert "Locked out" not in signed_in.post("/users", sent, follow=True).text
    assert sign_in(password) == 302


def test_a_cataloguer_is_confined_to_a_source_until_freed_or_promoted(signed_in):
    shown = Form(signed_in, "/users").send(name="other", source=" <若葉小> ", follow=True).text
    assert "Imports only &lt;若葉小&gt;" in shown
    Form(signed_in, "/users").send(name="other", password=NEW)
    assert only_source_of("other") == "<若葉小>"
    Form(signed_in, "/users").send(name="other", any_source="on")
    assert only_source_of("other") is None
    save_user("other", source="若葉小")
    Form(signed_in, "/users").send(name="other", role=ADMINISTRATOR)
    assert only_source_of("other") is None


@pytest.mark.parametrize(
    ("sent", "reason"),
    [
        ({"source": "若葉小", "role": ADMINISTRATOR}, "An administrator cannot be confined"),
        ({"source": "若葉小", "any_source": "on"}, "but not both"),
        ({"source": "若" * 101}, "100 characters at most"),
    ],
)
def test_a_confinement_that_cannot_be_saves_nothing(signed_in, sent, reason):
    assert reason in Form(signed_in, "/users").send(name="other", **sent).text
    assert not User.objects.filter(username="other").exists()


@pytest.mark.system("sc")
def test_a_system_with_no_sources_confines_nobody(signed_in):
    assert 'name="source"' not in signed_in.get("/users").text
    with pytest.raises(InputError, match="Only a WE system"):
        save_user("other", source="若葉小")
