import pytest

from shared.biblio.records.record import Copy


@pytest.mark.parametrize(
    "header",
    [
        "書名,資料番号,所蔵館,配架場所,請求記号",
        "書名,登録番号,学校名,排架場所,背ラベル",
        "書名,バーコード,所蔵館名,所在,請求記号",
        "Title,Barcode,Home library,Shelving location,Call number",
        "title,items.barcode,items.homebranch,items.location,items.itemcallnumber",
        "original_title,item_identifier,library,shelf,call_number",
    ],
)
def test_headings_that_say_where_a_copy_stands(read, header):
    [record], problems = read(f"{header}\n海の色,1,東分館,２階 児童,913ヤ")
    assert (record.copies, problems) == ([Copy("1", "東分館", "２階 児童", "913ヤ")], [])


def test_a_name_outranks_a_code_and_the_owner_outranks_the_borrowing_branch(read):
    [record], _ = read("書名,所蔵館コード,所蔵館,貸出館\n海の色,02,東分館,中央")
    assert record.copies == [Copy(branch="東分館")]
    [record], _ = read("title,holdingbranch,homebranch\nTides,WEST,EAST")
    assert record.copies == [Copy(branch="EAST")]


def test_one_row_may_list_several_copies(read):
    (one, other), _ = read(
        "書名,資料番号,所蔵館,配架場所,請求記号\n海の色,1;2,東;西,開架,913;B913\n山の色,,東;西,,K1||5"
    )
    assert one.copies == [Copy("1", "東", "開架", "913"), Copy("2", "西", "開架", "B913")]
    assert other.copies == [Copy("", "東", "", "K1||5"), Copy("", "西", "", "K1||5")]
