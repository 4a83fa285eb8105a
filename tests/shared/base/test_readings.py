import pytest

from shared.base.readings import derived_name_reading, derived_reading


@pytest.mark.parametrize(
    ("title", "reading"),
    [
        ("銀河鐵道の夜", "ギンガテツドウノヨル"),
        ("１９８４年の海", "1984ネンノウミ"),
        ("こころ", ""),
        ("Rain", ""),
        ("𪚥の本", ""),
    ],
)
def test_a_title(title, reading):
    assert derived_reading(title) == reading


@pytest.mark.parametrize("name", ["森鴎外", "森, 鷗外", "森　鷗外"])
def test_a_name_however_it_is_written(name):
    assert derived_name_reading(name) == "モリオウガイ"
