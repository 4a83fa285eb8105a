import pytest

from shared.services.links import moves
from shared.services.links.linking import link
from shared.services.links.models import Link


@pytest.mark.parametrize(
    ("confirms", "old_is_public", "follows"),
    [(True, False, True), (False, False, False), (True, True, False)],
)
def test_a_move_is_followed_if_both_ends_say_so_and_never_inwards(
    db, stand_in, monkeypatch, confirms, old_is_public, follows
):
    old, new = stand_in(), stand_in()
    monkeypatch.setattr(moves, "_is_public", lambda url: old_is_public and url == old.url)
    old.reply("/health", {"url": new.url, "former_urls": [old.url]})
    new.reply("/health", {"url": new.url, "former_urls": [old.url] if confirms else []})
    link("peer", old.url), link("sc", f"{old.url}/another")
    moves.follow_moves()
    assert [each.url for each in Link.objects.all()] == [(new if follows else old).url, f"{old.url}/another"]
    assert bool(new.requests) != old_is_public
