from importlib import import_module
from io import StringIO

import pytest
from django.core.management import call_command

# By its class, since all three systems have a command of this name.
Import = import_module("mi_hub_stub.descriptions.management.commands.import").Command
CATALOGUE = """\
id,title,creator,contributor,language,publisher,date,isbn,subject,manifestation_id,manifestation_title
1,ごんぎつね,新美南吉,,jpn,大日本図書,1984-03,,,B1,ごんぎつねとてぶくろ
2,赤毛のアン,モンゴメリ,村岡花子 訳,jpn;eng,新潮社,2008-02,9784102113417,NDC9:933.7;孤児,,
3,手ぶくろを買いに,新美南吉,,jpn,大日本図書,1982,,,B1,ごんぎつねとてぶくろ
4,The Phoenix and the Carpet,Edith Nesbit,H. R. Millar (illustrator),eng,Newnes,1904,,,,
5,新美南吉の生涯,山田太郎,,jpn,,,,,,
"""


@pytest.fixture
def load(db, tmp_path):
    """Imports a catalogue, and gives the summary that the command printed."""

    def run(text=CATALOGUE, *flags, name="catalogue.csv"):
        (tmp_path / name).write_text(text)
        out = StringIO()
        call_command(Import(), str(tmp_path / name), *flags, stdout=out)
        return out.getvalue().splitlines(keepends=True)[-1]

    return run
