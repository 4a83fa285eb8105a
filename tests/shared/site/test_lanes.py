import pytest

from shared.site.serving.lanes import Lane, lane_of


@pytest.mark.parametrize(
    ("address", "lane"),
    [
        ("/works?per_page=500", Lane.READING),
        ("/works?per_page=1000", Lane.COSTLY),
        ("/works?per_page=%31000", Lane.COSTLY),
        ("/works?query=a&%70eer=b", Lane.COSTLY),
        ("/works?query=a&page=99", Lane.READING),
        ("/works?page=0100&sort=title", Lane.COSTLY),
        ("/works?per_page=500&page=4000", Lane.READING),
        ("/rest/v1/ndc/data?uri=https://library.example/themata/1", Lane.READING),
        ("/rest/v1/ndc/data", Lane.COSTLY),
        ("/rest/v1/ndc/data?uri=", Lane.COSTLY),
        ("/rest/v1/ndc/topConcepts?uri=x", Lane.COSTLY),
    ],
)
def test_what_is_costly(address, lane):
    path, _, query = address.partition("?")
    assert lane_of("GET", path, query) is lane
