import io
import re

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command

from shared.base.errors import InputError
from shared.services.accounts.models import Token
from shared.services.accounts.users import ADMINISTRATOR, save_user
from shared.services.links.models import Link

pytestmark = pytest.mark.django_db
PASSWORD = "a-password-for-tests"
LINK = {"kind": "peer", "url": "https://peer.example"}


def token_for(name):
    call_command("token", name, stdout=(output := io.StringIO()))
    return output.getvalue().strip()


def write(client, token):
    return client.post(
        "/works", {"title": "Rain"}, "application/json", headers={"Authorization": f"Token {token}"}
    )


def sign_in(client, password=PASSWORD, name="cataloguer", **options):
    return client.post("/sign-in", {"username": name, "password": password}, **options).status_code


def test_a_visitor_only_reads(client):
    assert client.get("/works").status_code == 200
    assert client.post("/works", {"title": "Rain"}, "application/json").status_code == 401
    assert client.post("/links", LINK).url.startswith("/sign-in")
    assert not Link.objects.exists()


def test_only_an_administrator_manages_links_and_users(signed_in):
    promotion = {"name": "other", "role": ADMINISTRATOR, "active": "on"}

    def manage():
        return [signed_in.post(*form).status_code for form in (("/links", LINK), ("/users", promotion))]

    assert (manage(), Link.objects.count(), User.objects.count()) == ([403, 403], 0, 1)
    assert signed_in.get("/users").status_code == 403
    save_user("cataloguer", role=ADMINISTRATOR)
    assert (manage(), Link.objects.count()) == ([302, 302], 1)
    assert User.objects.get(username="other").is_superuser


def test_a_token_is_stored_hashed_and_can_be_revoked(client):
    token, anothers = token_for("robot"), token_for("other")
    assert token not in str(list(Token.objects.values()))
    assert write(client, Token.objects.earliest("pk").digest).status_code == 401
    assert write(client, token).status_code == 201
    call_command("token", "robot", "--revoke")
    assert [write(client, each).status_code for each in (token, anothers)] == [401, 201]
    with pytest.raises(InputError, match="robot has no tokens"):
        call_command("token", "robot", "--revoke")


def test_users_see_a_token_once_and_revoke_only_their_own(signed_in):
    anothers = token_for("other")
    (token,) = re.findall("[0-9a-f]{40}", signed_in.post("/account", {"new_token": ""}).text)
    assert token not in signed_in.get("/account").text
    assert write(signed_in, token).status_code == 201
    for pk in Token.objects.values_list("pk", flat=True):
        signed_in.post(f"/account/tokens/{pk}/revoke")
    assert [write(signed_in, each).status_code for each in (token, anothers)] == [401, 201]


def test_a_disabled_user_loses_session_token_and_password(signed_in):
    token = token_for("cataloguer")
    call_command("user", "cataloguer", "--no-active")
    assert signed_in.get("/account").status_code == 302
    assert write(signed_in, token).status_code == 401
    save_user("cataloguer", password=PASSWORD)
    assert sign_in(signed_in) == 200


def test_a_weak_password_is_refused():
    with pytest.raises(InputError, match="too common"):
        save_user("cataloguer", password="password")
    assert not User.objects.exists()


def test_five_failures_lock_out_that_name_from_that_address(client):
    for name in ("cataloguer", "colleague"):
        save_user(name, password=PASSWORD)
    claims = [{"X-Forwarded-For": f"client-{n}"} for n in range(5)]
    assert [sign_in(client, "wrong", headers=claim) for claim in claims] == [200, 200, 200, 200, 429]
    assert sign_in(client) == 429
    assert sign_in(client, name="colleague") == 302
    assert sign_in(client, REMOTE_ADDR="127.0.0.2") == 302


@pytest.mark.parametrize("name", ["x" * 5000, "nul\x00", "ｃａｔａｌｏｇｕｅｒ"])
def test_an_odd_name_is_only_a_failed_attempt(client, name):
    assert sign_in(client, "wrong", name) == 200


def test_another_spelling_of_a_name_gives_no_more_attempts(client):
    save_user("cataloguer", password=PASSWORD)
    for _ in range(5):
        sign_in(client, "wrong")
    assert [sign_in(client, name=name) for name in (" cataloguer", "ｃataloguer")] == [429, 429]


@pytest.mark.parametrize("path", ["/", "/sign-in", "/works.json", "/absent"])
def test_only_our_own_scripts_may_run_and_no_page_can_be_framed(client, path):
    policy = set(client.get(path).headers["Content-Security-Policy"].split("; "))
    assert policy == {"default-src 'self'", "base-uri 'none'", "frame-ancestors 'none'"}
