import pytest

from shared.base.errors import InputError

HEAD = """#curie_map:
#  ndc9: "http://jla.or.jp/data/ndc9#"
#  ddc: http://dewey.info/class/
subject_id\tpredicate_id\tobject_id\tobject_label\tmapping_justification\tconfidence\tauthor_id
"""


def test_mappings_go_in_from_either_side_and_come_out_again(ndc):
    rows = [
        "ndc9:383.8\tskos:closeMatch\tddc:641/\t=Food\tsemapv:ManualMappingCuration\t０．８\t",
        "ddc:320/\tskos:narrowMatch\tndc9:310\t\tsemapv:LexicalMatching\tNA\t",
        "ddc:1/\tskos:exactMatch\tddc:2/\t\t\t\t",
        "ndc9:159\towl:sameAs\tddc:170/\t\t\t\t",
    ]
    report = ndc.load_file("a.sssom.tsv", HEAD + "\n".join(rows))
    assert report.mappings == 2
    assert [warning.split(":")[0] for warning in report.warnings] == [
        "a.sssom.tsv",
        "a.sssom.tsv, line 8",
        "a.sssom.tsv, line 7",
    ]
    stated = ndc.get("/mappings", scheme="ndc9")["results"]
    assert [
        (each["thema"], each["type"], each["url"], each["label"], each["confidence"]) for each in stated
    ] == [
        (ndc.urls("310")[0], "broadMatch", "http://dewey.info/class/320/", "", None),
        (ndc.urls("383.8")[0], "closeMatch", "http://dewey.info/class/641/", "=Food", 0.8),
    ]
    exported = ndc.exported("sssom")
    assert (
        "ndc9:383.8\t飲食史［食制］\tskos:closeMatch\tclass:641/\t'=Food\tsemapv:ManualMappingCuration\t0.8"
        in exported.decode()
    )
    ndc.undo()
    assert [ndc.load_file("b.tsv", exported).mappings for _ in range(2)] == [2, 0]
    assert ndc.get("/mappings")["results"] == stated


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "ndc9:310\tskos:exactMatch\tlcc:J", "line 5: object_id is “lcc:J”"),
        (HEAD + "ndc9:310\tskos:exactMatch\tddc:1\t\t\t80", "line 5: The confidence"),
        (HEAD + "ddc:1\tskos:exactMatch\tddc:2", "neither side"),
        ("#a: [\n" + HEAD, "not YAML"),
    ],
    ids=["prefix", "confidence", "strangers", "metadata"],
)
def test_a_faulty_file_is_refused(ndc, content, cause):
    with pytest.raises(InputError, match=cause):
        ndc.load_file("a.tsv", content)
