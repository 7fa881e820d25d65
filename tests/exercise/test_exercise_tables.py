import csv
import io

import numpy as np

from mechkit.tables import csv_bytes, csv_text, format_number


def test_each_excel_gets_its_separator_and_decimal_mark():
    rows = [["φ, °", "x"], [np.float64(1.25), -3]]
    assert csv_bytes(rows, "en").decode("utf-8-sig") == '"φ, °",x\r\n1.25,-3\r\n'
    assert csv_bytes(rows, "ru") == "φ, °;x\r\n1,25;-3\r\n".encode("utf-8-sig")


def test_text_never_becomes_a_formula():
    names = ["=x", "+x", "-x", "@x", "\t=x"]
    (row,) = csv.reader(io.StringIO(csv_text([[*names, None, np.nan]])[1:]))
    assert row == [*("'" + name for name in names), "", ""]


def test_numbers_are_rounded_without_exponent_or_negative_zero():
    shown = [format_number(value, 3) for value in (123456, 0.1 + 0.2, -0.0)]
    assert shown == ["123000", "0.3", "0"]
