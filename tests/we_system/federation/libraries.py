"""A city and a school as real servers, each with a catalogue imported from rows."""

from itertools import count

from stdnum import ean

from tests.support.servers import eventually

HEADER = "資料番号,書名,著者,出版者,出版年,ISBN"
_files = count()


def isbn(number):
    start = f"9784000{number:05}"
    return start + ean.calc_check_digit(start)


def row(number, title, creator="", publisher="青葉社", year=2001, code=None):
    return f"{number},{title},{creator},{publisher},{year},{isbn(code) if code else ''}"


def load(server, *rows, options=()):
    file = server.folder / f"export-{next(_files)}.csv"
    file.write_text("\n".join([HEADER, *rows]), encoding="utf-8")
    return server.run("import", file, *options)


def city_and_school(servers, ours, theirs, *options):
    city, school = servers.system("we", "City"), servers.system("we", "School")
    load(city, *ours)
    load(school, *theirs)
    servers.start(city, school)
    city.run("link", "peer", school.url, "--name", "School", *options)
    eventually(lambda: city.get("/health")["links"][0]["caught_up_at"])
    # A first search may take longer than a page waits for a peer.
    school.caught_up().get("/works", query="海")
    return city.caught_up(), school


def work_of(server, number):
    (book,) = server.get("/manifestations", record=number)["results"]
    return server.get(book["works"][0])["work"]


def same_as(server, number):
    return [each["work"] for each in work_of(server, number)["relations"] if each["type"] == "same_as"]


def page(server, path, **params):
    headers = {"Accept": "text/html", "Accept-Language": "en"}
    return server.request("GET", path, headers=headers, params=params).text
