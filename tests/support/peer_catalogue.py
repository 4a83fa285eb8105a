"""A stand-in peer that lists Works as a Hikobae does."""

from urllib.parse import parse_qs, urlsplit


def peer_book(title, *isbns, url="", creator="", **description):
    creators = [{"name": creator}] if creator else []
    described = {"title": title, "isbns": list(isbns), "creators": creators, **description}
    return {"manifestation_urls": [url] if url else [], "description": described}


def publish(peer, *works, per_page=500):
    """Each Work is a title, a creator and its books. Gives their URLs."""
    listed = [
        {
            "url": f"{peer.url}/works/{number}",
            "title": title,
            "creators": [creator] if creator else [],
            "manifestation_urls": [url for book in books for url in book["manifestation_urls"]],
            "book_details": books,
        }
        for number, (title, creator, *books) in enumerate(works, 1)
    ]

    def page(handler):
        end = per_page * int(parse_qs(urlsplit(handler.path).query).get("page", [1])[0])
        return {
            "count": len(listed),
            "next": "more" if end < len(listed) else None,
            "results": listed[end - per_page : end],
        }

    peer.reply("/works.json", page)
    for work in listed:
        peer.reply(f"{urlsplit(work['url']).path}.json", {"work": work})
    return [work["url"] for work in listed]
