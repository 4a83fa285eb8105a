"""Who is a creator and who a contributor, and in what role. The names are model-labelled."""

import csv
import io

import pytest

from tests.shared.biblio.samples import binary_marc


def credits_of(record):
    sides = (record.creators, record.contributors)
    return " | ".join(", ".join(f"{one.name}:{one.role}" for one in side) for side in sides).strip()


def table(**cells):
    saved = io.StringIO()
    csv.writer(saved).writerows([["書名", *cells], ["本", *cells.values()]])
    return saved.getvalue()


STATEMENTS = """
青木 一郎／監修 → | 青木 一郎:supervisor
青木一郎総監修 ; 石川花子指導 → | 青木一郎:supervisor, 石川花子:supervisor
青木一郎監修/石川花子編 → 石川花子:compiler | 青木一郎:supervisor
青木一郎監修/青木一郎著 → 青木一郎:author | 青木一郎:supervisor
ジョン・リード著/青木一郎日本語版監修 → ジョン・リード:author | 青木一郎:supervisor
by Al Fox ; consultant: Jo Reed → Al Fox:author | Jo Reed:supervisor
グリム／原作 青木 一郎／文・絵 → グリム:author, 青木 一郎:adapter |
グリム原作 ; 青木一郎再話 ; 石川花子絵 → グリム:author, 青木一郎:adapter | 石川花子:illustrator
Kay/漫画,青木 一郎/原案 → Kay:adapter, 青木 一郎:author |
グリム原著 ; 青木一郎訳 → グリム:author | 青木一郎:translator
青木一郎著 ; 石川花子キャラクター原案 → 青木一郎:author | 石川花子:illustrator
青木一郎 絵 → 青木一郎:artist |
青木一郎写真 ; 石川花子監修 → 青木一郎:artist | 石川花子:supervisor
[青木一郎画]/青葉美術館編 → 青木一郎:artist | 青葉美術館:editor
青葉美術館編/青木一郎撮影 → 青葉美術館:compiler | 青木一郎:illustrator
青木一郎訳 ; 石川花子画 → | 青木一郎:translator, 石川花子:illustrator
青木一郎著/青木一郎, 石川花子訳 → 青木一郎:author | 青木一郎:translator, 石川花子:translator
青木一郎著者代表/石川花子編集主幹 → 青木一郎:author | 石川花子:editor
青葉建築協会企画/青木一郎著 → 青木一郎:author | 青葉建築協会:contributor
青葉義務教育学校編著 → 青葉義務教育学校:author |
青木一郎 [ほか] 章編集 → 青木一郎:compiler |
青木一郎著/Ichiro Aoki → 青木一郎:author |
青木一郎著/石川花子訳 = by Aoki/translated by Ishikawa → 青木一郎:author | 石川花子:translator
Ichiro Aoki/translated by Jo Reed → Ichiro Aoki:author | Jo Reed:translator
ジョン・リード/青木一郎訳 → ジョン・リード:author | 青木一郎:translator
青木一郎/石川花子編 → 青木一郎:compiler, 石川花子:compiler |
aoba編集部編 → aoba編集部:compiler |
A/V編集部編 → A/V編集部:compiler |
青葉リサーチ&コンサルティング編 → 青葉リサーチ&コンサルティング:compiler |
王立群主编/李文华译 → 王立群:compiler | 李文华:translator
"""


@pytest.mark.parametrize("case", STATEMENTS.strip().splitlines())
def test_a_statement(read, case):
    statement, expected = case.split(" → ")
    [record], _ = read(table(責任表示=statement))
    assert credits_of(record) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"著者": "ウィーダ", "contributor": "青木一郎"}, "ウィーダ: | 青木一郎:"),
        ({"contributor": "青木一郎 訳"}, "| 青木一郎:translator"),
        ({"著者": "青木一郎", "監修": "石川花子"}, "青木一郎: | 石川花子:supervisor"),
        ({"原作": "グリム", "著者": "青木一郎"}, "グリム:author, 青木一郎:adapter |"),
        ({"著者1": "グリム／原作", "著者2": "青木 一郎／文"}, "グリム:author, 青木 一郎:adapter |"),
        (
            {"著者1": "グリム", "役割1": "原作", "著者2": "青木一郎", "役割2": "文"},
            "グリム:author, 青木一郎:adapter |",
        ),
        ({"画家": "青木一郎"}, "青木一郎:artist |"),
    ],
)
def test_columns(read, cells, expected):
    [record], _ = read(table(**cells))
    assert credits_of(record) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (("100 1 $a青木, 一郎", "245 10$a恐竜 /$c青木一郎 監修"), "| 青木, 一郎:supervisor"),
        (
            ("100 1 $aGrimm, Jacob", "245 10$a白い鳥 /$cグリム 原作 ; 青木一郎 文", "700 1 $a青木, 一郎"),
            "Grimm, Jacob:author, 青木, 一郎:adapter |",
        ),
        (("245 00$a町の絵本", "700 1 $a青木, 一郎$e絵"), "青木, 一郎:artist |"),
        (("245 00$aOld ballads", "700 1 $aRoy, Paul$4ill"), "| Roy, Paul:illustrator"),
        (("245 00$aTides", "710 2 $aEBSCO Publishing (Firm)", "710 2 $aShelfwise (Online service)"), "|"),
        (("245 00$aTides", "710 2 $aHeron Media,$edistributor.", "710 2 $aTide Society."), "Tide Society: |"),
    ],
)
def test_marc(read, fields, expected):
    [record], _ = read(binary_marc(*fields))
    assert credits_of(record) == expected
