"""Enters the thesis's examples through the API, as any client could."""

import json
from collections.abc import Mapping
from string import Template

from hikobae.demo.plan import Member
from shared.base import outbound
from shared.base.bundled_files import bundled
from shared.base.errors import HikobaeError

PATIENCE = 120.0
ONE_WORK = ("DEMO0102", "DEMO0103")


def _exists(url: str) -> bool:
    return outbound.request("GET", f"{url}.json", linked=[url], deadline=PATIENCE).status != 404


def enter_examples(members: Mapping[str, Member], token: str) -> None:
    template = Template((bundled("fixtures") / "works.json").read_text(encoding="utf-8"))
    libraries = json.loads(template.substitute({key: member.url for key, member in members.items()}))
    for key, works in libraries.items():
        base = members[key].url
        for number, work in enumerate(works, 1):
            if _exists(f"{base}/works/{number}"):  # from an earlier run
                continue
            # A scheme given with --scheme may lack the examples' class numbers.
            work["subjects"] = [url for url in work.get("subjects", []) if _exists(url)]
            _post(base, "/works", work, token)


def answer_a_question(members: Mapping[str, Member], token: str) -> None:
    """Says at library B that two books are one Work, which neither library's machine was sure of."""
    base, works = members["b"].url, []
    for number in ONE_WORK:
        book = {"manifestation_url": f"{members['hub'].url}/ncid/{number}"}
        found = outbound.get(f"{base}/works.json", linked=[base], params=book, deadline=PATIENCE).json()
        works += [each["url"] for each in found["results"]]
    if len(set(works)) == len(ONE_WORK):
        _post(base, "/decisions", {"works": works, "same": True}, token)


def _post(base: str, path: str, body: Mapping[str, object], token: str) -> None:
    headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
    reply = outbound.request(
        "POST", base + path, linked=[base], headers=headers, body=json.dumps(body).encode(), deadline=PATIENCE
    )
    if reply.status not in (200, 201):
        raise HikobaeError(f"{base}{path} refused an example: {reply.body.decode(errors='replace')[:500]}")
