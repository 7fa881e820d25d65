"""The group's list as lecturers save it, and names as students write them."""

import zipfile

import pytest

from mechkit.errors import InputError
from mechkit.marking.names import likeness
from mechkit.marking.roster import read_roster

GROUP = [("Иванов Иван", 17), ("Ёлкина Яна", 4)]
PLAIN = "№;ФИО;Вариант\r\n1;Иванов Иван;17\r\n2;Ёлкина Яна;4\r\n"


def read(path, content):
    if content is not None:
        path.write_bytes(content)
    return [(student.name, student.variant) for student in read_roster(path)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251", "cp866", "mac_cyrillic"])
@pytest.mark.parametrize("separator", ";,\t")
def test_every_text_format_of_excel(tmp_path, encoding, separator):
    assert read(tmp_path / "a.csv", PLAIN.replace(";", separator).encode(encoding)) == GROUP


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nСтуденты;;\n\n" + PLAIN + ";;\n;Итого;2",
        "№ варианта;Фамилия;Имя;Группа\n17,0;Иванов;Иван;МТ-21\n'4;Ёлкина\u00a0;Яна;МТ-21",
        "Last name,First name,Email,Variant\nИванов,Иван,a@b,Variant 17\nЁлкина,Яна,c@d,4",
        "Группа МТ-21\n1;Иванов Иван;МТ-21;17\n2;Ёлкина Яна;МТ-21;4",
        "Иванов Иван,17\nЁлкина Яна,4",
        "Кто;Вар.\nИванов Иван;17\nЁлкина Яна;4",
    ],
)
def test_ways_to_lay_out_the_list(tmp_path, text):
    assert read(tmp_path / "a.csv", text.encode()) == GROUP


def test_a_western_code_page_and_a_list_without_variants(tmp_path):
    assert read(tmp_path / "a.csv", "No.;Name\n1;Müller".encode("cp1252")) == [("Müller", None)]


def test_a_workbook(tmp_path):
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    strings = "<si><t>ФИО</t></si><si><r><t>Иванов </t></r><r><t>Иван</t></r></si>"
    sheet = """<row><c r="A1" t="s"><v>0</v></c><c r="C1" t="inlineStr"><is><t>Вариант</t></is></c>
        </row>
        <row><c r="A2" t="s"><v>1</v></c><c r="B2"><v>5</v></c><c r="C2"><v>17</v></c></row>"""
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as workbook:
        workbook.writestr("xl/sharedStrings.xml", f"<sst {space}>{strings}</sst>")
        workbook.writestr("xl/worksheets/sheet1.xml", f"<worksheet {space}/>")
        workbook.writestr("xl/worksheets/sheet2.xml", f"<worksheet {space}>{sheet}</worksheet>")
    assert read(tmp_path / "a.xlsx", None) == GROUP[:1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN.replace("17", "17а").encode(), "row 2: the variant of Иванов Иван is '17а'"),
        (b"Li;5;17\nKim;4;3", "headings"),
        (b"", "headings"),
        (PLAIN.replace("№", "N").encode("koi8-r"), "CSV UTF-8"),
        ("王小明;17\n李华;4\n张伟;9".encode("gbk"), "CSV UTF-8"),
        ("山田太郎;17\n佐藤花子;4".encode("shift_jis"), "CSV UTF-8"),
        ("김민준;17\n이서연;4".encode("cp949"), "CSV UTF-8"),
        (b"\xd0\xcf\x11\xe0old", "save it as .xlsx"),
        (b"PK\x03\x04cut", "save it as .xlsx"),
    ],
)
def test_an_unclear_list_is_refused_with_the_cure(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path / "a.csv", content)


@pytest.mark.parametrize(
    ("text", "fits"),
    [
        ("Жуков А.С., группа МТ-21", True),
        ("алексей жуков", True),
        ("Zhukov_Alexey_lab2", True),
        ("ZhukovAleksei17", True),
        ("ЖУКОВ", True),
        ("Жукова", False),
        ("Жуков Б.", False),
        ("Петров Алексей Сергеевич", False),
        ("А. С.", False),
    ],
)
def test_a_signature_fits_its_student(text, fits):
    assert bool(likeness(text, "Жуков Алексей Сергеевич")) == fits
