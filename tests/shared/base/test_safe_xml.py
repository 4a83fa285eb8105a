import pytest

from shared.base import safe_xml
from shared.base.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "declared",
    ['e SYSTEM "e.txt"', 'a "x"><!ENTITY e "&a;&a;"', f'e "{"x" * 201}"', '% p "x"><!ENTITY e "x"'],
)
def test_an_entity_is_a_short_plain_text_or_is_refused(declared, encoding):
    with pytest.raises(InputError, match="short plain text"):
        safe_xml.parse(f"<!DOCTYPE r [<!ENTITY {declared}>]><r>&e;</r>".encode(encoding), abbreviations=True)


def test_an_abbreviation_is_expanded_only_where_it_is_allowed():
    content = b'<!DOCTYPE r [<!ENTITY e "urn:a#">]><r>&e;b</r>'
    assert safe_xml.parse(content, abbreviations=True).text == "urn:a#b"
    with pytest.raises(InputError, match="declares entities"):
        safe_xml.parse(content)
