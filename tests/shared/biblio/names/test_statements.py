"""Statements of responsibility in a table. The names are model-labelled."""

import csv
import io

import pytest


@pytest.fixture
def people(read):
    def of(*cells, header="著者名"):
        saved = io.StringIO()
        csv.writer(saved).writerows([["書名", header], *(["本", cell] for cell in cells)])
        return [
            " => ".join(
                "; ".join(credit.name for credit in credits) for credits in (one.creators, one.contributors)
            )
            .removesuffix(" => ")
            .strip()
            for one in read(saved.getvalue())[0]
        ]

    return of


@pytest.mark.parametrize("header", ["著者名", "責任表示", "creator"])
@pytest.mark.parametrize("mark", ["", " ", "　", "／", "/", " / ", "∥", "‖", "//", "||", "："])
def test_a_role_is_known_after_any_mark_and_before_any_separator(people, header, mark):
    separators = [" ", "　", " ; ", "；", ", ", "，", "、", "・", "／", " / ", "||"]
    cells = [f"サン=テグジュペリ{mark}作{between}内藤濯{mark}訳" for between in separators]
    assert people(*cells, header=header) == ["サン=テグジュペリ => 内藤濯"] * len(cells)


CASES = """
村上 春樹／[著] → 村上 春樹
村上春樹〔著〕 → 村上春樹
村上春樹【著】 → 村上春樹
村上春樹（著） → 村上春樹
村上春樹 (著), 安西水丸 (イラスト) → 村上春樹 => 安西水丸
村上春樹著. → 村上春樹
[孔子著] ; 金谷治譯註 → 孔子 => 金谷治
シィエス著 ; 稲本洋之助 [ほか] 訳 → シィエス => 稲本洋之助
青木一郎ほか著 → 青木一郎
青木一郎他著 → 青木一郎
青木 一郎／ほか著 → 青木 一郎
青木 一郎／[ほか]著 → 青木 一郎
青木一郎〔ほか著〕 → 青木一郎
青木一郎 他 → 青木一郎
青木一郎 等訳 → => 青木一郎
長谷川等著 → 長谷川等
なかがわりえこ／さく おおむらゆりこ／え → なかがわりえこ => おおむらゆりこ
なかがわりえこ さく おおむらゆりこ え → なかがわりえこ => おおむらゆりこ
なかがわりえこさく ; おおむらゆりこえ → なかがわりえこ => おおむらゆりこ
エリック=カール／さく もりひさし／やく → エリック=カール => もりひさし
ディック・ブルーナぶん・え ; いしいももこやく → ディック・ブルーナ => いしいももこ
かこさとし さく・え → かこさとし
せなけいこ／さく・え → せなけいこ
五味太郎作・絵 → 五味太郎
五味太郎作絵 → 五味太郎
五味太郎 文/絵 → 五味太郎
五味太郎文/絵 → 五味太郎
五味 太郎／絵・文 → 五味 太郎
五味太郎 絵と文 → 五味太郎
松谷みよ子文 瀬川康男絵 → 松谷みよ子 => 瀬川康男
松谷みよ子文・瀬川康男絵 → 松谷みよ子 => 瀬川康男
文：松谷みよ子 絵：瀬川康男 → 松谷みよ子 => 瀬川康男
作・松谷みよ子／絵・瀬川康男 → 松谷みよ子 => 瀬川康男
文 松谷みよ子　絵 瀬川康男 → 松谷みよ子 => 瀬川康男
[著]村上春樹 → 村上春樹
青木一郎編著 → 青木一郎
青木一郎, 石川花子共著 → 青木一郎; 石川花子
青木一郎・石川花子著 → 青木一郎; 石川花子
青木 一郎／著 石川 花子／監修 → 青木 一郎 => 石川 花子
石川花子監修 ; 青木一郎著 → 青木一郎 => 石川花子
青木一郎原作 ; 石川花子漫画 → 青木一郎; 石川花子
宮沢賢治著 ; 谷川徹三編 → 宮沢賢治 => 谷川徹三
谷川徹三編 → 谷川徹三
倉野憲司校注 → => 倉野憲司
ダーウィン著 ; 小泉丹譯並解説 → ダーウィン => 小泉丹
マルクス, エンゲルス著 ; 廣松渉編訳 → マルクス; エンゲルス => 廣松渉
スタイネル 著||長谷川泰 訳||重野安繹, 渡辺脩斎 閲 → スタイネル => 長谷川泰; 重野安繹; 渡辺脩斎
村岡花子 訳; モンゴメリ → モンゴメリ => 村岡花子
青木一郎、石川花子 → 青木一郎; 石川花子
青木一郎,石川花子 → 青木一郎; 石川花子
青木一郎　石川花子 → 青木一郎; 石川花子
青木 一郎　石川 花子 → 青木 一郎; 石川 花子
青木 一郎, 石川 花子 → 青木 一郎; 石川 花子
青木一郎／石川花子 → 青木一郎; 石川花子
青木一郎・石川花子 → 青木一郎; 石川花子
夏目　漱石 → 夏目　漱石
夏目, 漱石 → 夏目, 漱石
夏目, 漱石, 1867-1916 → 夏目, 漱石
夏目, 漱石 著 → 夏目, 漱石
夏目漱石(1867-1916)著 → 夏目漱石
夏目/漱石∥著 → 夏目 漱石
夏目∥漱石 → 夏目 漱石
武者小路 実篤 → 武者小路 実篤
近松, 門左衛門 → 近松, 門左衛門
トルストイ, レフ → トルストイ, レフ
トルストイ, L.N.／著 → トルストイ, L.N.
ジョン・ドス・パソス → ジョン・ドス・パソス
J.K.ローリング／作 松岡 佑子／訳 → J.K.ローリング => 松岡 佑子
藤子・F・不二雄／著 → 藤子・F・不二雄
遠藤周作 → 遠藤周作
遠藤 周作 → 遠藤 周作
遠藤周作著 → 遠藤周作
遠藤周作作 → 遠藤周作
遠藤周作／著 → 遠藤周作
遠藤 周作 著 → 遠藤 周作
遠藤周作・北杜夫著 → 遠藤周作; 北杜夫
遠藤周作, 北杜夫著 → 遠藤周作; 北杜夫
モーリヤック著 ; 遠藤周作訳 → モーリヤック => 遠藤周作
森鴎外作 → 森鴎外
森鷗外作 → 森鷗外
山本有三作 → 山本有三
新美南吉作 → 新美南吉
トルストイ作 → トルストイ
魯迅作 → 魯迅
菊池寛作 ; 安野光雅絵 → 菊池寛 => 安野光雅
幸田文 → 幸田文
幸田 文 → 幸田 文
幸田文著 → 幸田文
幸田 文／著 → 幸田 文
幸田 文 著 → 幸田 文
伊藤博文著 → 伊藤博文
田中博文 → 田中博文
田中博文訳 → => 田中博文
山田千絵 → 山田千絵
やまだかずえ → やまだかずえ
文 在寅 → 文 在寅
Aeschylus, Sophocles, Euripides 著 → Aeschylus; Sophocles; Euripides
田中登作 訳 → => 田中登作
柴山五郎作／著 → 柴山五郎作
假名垣魯文作 → 假名垣魯文
五味太郎作・訳 → 五味太郎
青木一郎 編||石川花子 訂 → 青木一郎 => 石川花子
青木 一郎／著 石川 花子／料理 林 三郎／撮影 → 青木 一郎 => 石川 花子; 林 三郎
ド・ラ・ラメー マリー・ルイーズ → ド・ラ・ラメー マリー・ルイーズ
藤原著 → 藤原
福音館書店編集部 → 福音館書店編集部
福音館書店編集部編 → 福音館書店編集部
日本図書館協会 編 → 日本図書館協会
国立教育政策研究所 教育課程研究センター → 国立教育政策研究所 教育課程研究センター
東宝映画 → 東宝映画
桜台小学校 → 桜台小学校
日本アニメ企画 → 日本アニメ企画
by Al Fox ; translated by Cy Dunn → Al Fox => Cy Dunn
Al Fox, translated from the French by Cy Dunn → Al Fox => Cy Dunn
written by Al Fox and illustrated by Cy Dunn → Al Fox => Cy Dunn
written and illustrated by Al Fox → Al Fox
Al Fox ; edited and translated by Cy Dunn and Jo Reed → Al Fox => Cy Dunn; Jo Reed
Al Fox and Cy Dunn → Al Fox; Cy Dunn
Al Fox, Cy Dunn → Al Fox; Cy Dunn
Al Fox et al. → Al Fox
Al Fox (Author), Cy Dunn (Translator) → Al Fox => Cy Dunn
Fox, Al, 1900-1980; Dunn, Cy, translator → Fox, Al => Dunn, Cy
Fox, Al, author. → Fox, Al
Fox, Ed → Fox, Ed
Nesbit, E. (Edith), 1858-1924 → Nesbit, E. (Edith)
Le Guin, Ursula K. → Le Guin, Ursula K.
King, Martin Luther, Jr. → King, Martin Luther, Jr.
Ludwig von Mises → Ludwig von Mises
Johann Wolfgang von Goethe著 ; 林久男訳 → Johann Wolfgang von Goethe => 林久男
Boissonade, Gustave Emile 述 → Boissonade, Gustave Emile
Ministry of Health and Welfare → Ministry of Health and Welfare
Al Fox||author//Cy Dunn||illustrator → Al Fox => Cy Dunn
"""


@pytest.mark.parametrize(("cell", "expected"), [line.split(" → ") for line in CASES.strip().splitlines()])
def test_a_cell_alone(people, cell, expected):
    assert people(cell) == [expected]


def test_the_rest_of_the_column_decides_a_doubtful_ending(people):
    assert people("井上靖作", "遠藤周作", "夏目漱石作", "太宰治著")[:2] == ["井上靖", "遠藤周作"]
    assert people("井上靖作", "夏目漱石", "太宰治")[0] == "井上靖作"
    assert people("井上靖作", "井上靖", "夏目漱石")[0] == "井上靖"
    assert people("田中洋作", "田中洋作著", "夏目漱石作")[0] == "田中洋作"
    assert people("García Márquez, Gabriel José", "Fox, Al", "Dunn, Cy")[0] == "García Márquez, Gabriel José"


def test_a_guess_from_the_column_is_told_once(read):
    _, [problem] = read("書名,著者\n甲,井上靖作\n乙,菊池寛作\n丙,夏目漱石作\n")
    assert "井上靖作 is read as 井上靖 and a role" in problem


def test_roles_and_the_statement_are_kept(read):
    [record], _ = read("書名,著者\n本,青木一郎 作・絵||石川花子 編訳||林三郎 監修\n")
    assert [credit.role for credit in record.creators + record.contributors] == [
        "author",
        "translator",
        "supervisor",
    ]
    assert record.responsibility == "青木一郎 作・絵 ; 石川花子 編訳 ; 林三郎 監修"


@pytest.mark.parametrize(
    "cell",
    [
        "青木 よし子/いしかわ のりこ",
        "あおきれい/けんじろう",
        "ジョン・リード/もりたかし",
        "たかえ よしお/上田 紀子",
        "田中一郎/山本なおえ",
        "青木一郎/ザ・ウッドカンパニー",
        "Lumo/NORTHWAY/La MER",
    ],
)
def test_a_slash_between_names_cuts_and_loses_none(people, cell):
    assert people(cell) == [cell.replace("/", "; ")]


def test_in_a_column_that_divides_names_by_slashes_a_common_noun_is_a_pen_name(people):
    others = ["青木一郎/石川花子", "上田実/山川京子", "森田健一/川端正夫"]
    assert people("青木一郎/山猫", *others)[0] == "青木一郎; 山猫"
    assert people("青木一郎/料理") == ["青木一郎"]


@pytest.mark.parametrize("cell", ["青木,一郎,1949- 石川,花子,1942-2014", "青木,一郎 石川,花子"])
def test_inverted_names_divided_by_a_space(people, cell):
    assert people(cell) == ["青木,一郎; 石川,花子"]
