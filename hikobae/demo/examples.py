"""Enters the thesis's examples through the API, as any client could."""

import json
from collections.abc import Mapping
from string import Template

from hikobae.demo.plan import Member
from shared.base import outbound
from shared.base.bundled_files import bundled
from shared.base.errors import HikobaeError

PATIENCE = 120.0


def _exists(url: str) -> bool:
    return outbound.request("GET", f"{url}.json", linked=[url], deadline=PATIENCE).status != 404


def enter_examples(members: Mapping[str, Member], token: str) -> None:
    template = Template((bundled("fixtures") / "works.json").read_text(encoding="utf-8"))
    libraries = json.loads(template.substitute({key: member.url for key, member in members.items()}))
    headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
    for key, works in libraries.items():
        base = members[key].url
        for number, work in enumerate(works, 1):
            if _exists(f"{base}/works/{number}"):  # from an earlier run
                continue
            # A scheme given with --scheme may lack the examples' class numbers.
            work["subjects"] = [url for url in work.get("subjects", []) if _exists(url)]
            body = json.dumps(work).encode()
            reply = outbound.request(
                "POST", f"{base}/works", linked=[base], headers=headers, body=body, deadline=PATIENCE
            )
            if reply.status != 201:
                raise HikobaeError(
                    f"{base} refused {work['title']}: {reply.body.decode(errors='replace')[:500]}"
                )
