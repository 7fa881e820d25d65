"""The mechanism file: what each key means, how it may be saved, and how mistakes are reported."""

import codecs
import math
import re
import tomllib
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from press_files import refusal

from mechkit import MechkitError, limits, set_language
from mechkit.linkage.files.reading import load, loads
from mechkit.linkage.model import Contact, Coordinate, Dimension, Friction, Load

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.toml"))
MANUAL = Path(__file__).parents[2] / "docs" / "file-format.md"

PRESS = """format = 1
name = "Пресс «Ёж» № 1"
unit = "mm"
gravity = [0, -9.81]
[dimensions]
AB = 80  # длина кривошипа
e = 20
tilt = 30
px = 100
r = 15
[links.frame]
points = { A = ["e", 0] }
[links.crank]
points = { A = [0, 0], B = ["AB", 0] }
mass = 2.5
[links."шатун"]
points = { B = [0, 0], C = [300, 0], P = ["px", 0] }
centre = ["px", 5]
inertia = 0.02
[links.ram]
points = { C = [0, 0] }
[slides.guide]
link = "ram"
on = "frame"
through = [0, "-e"]
angle_deg = "tilt"
contacts = { link = [-40], on = ["px"] }
[driver]
link = "crank"
[output]
link = "шатун"
[sketch]
angle_deg = 45
points = { C = [350, "e"] }
[friction]
B = { mu = 0.12, radius = "r" }
guide = { mu = 0.15 }
[[loads]]
link = "ram"
point = "C"
force = [-2000, 0]
during = "increasing"
table = [[0, 0], [0.5, 0], [0.5, 1], [1, 1]]
"""


def content(mech):
    return {key: value for key, value in vars(mech).items() if key != "rebuild"}


def edited(old, new):
    assert old in PRESS
    return PRESS.replace(old, new, 1)


CLEAN = content(loads(PRESS))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_cases_agree_with_a_plain_toml_reading(path):
    data, mech = tomllib.loads(path.read_text("utf-8")), load(path)
    assert mech.name == data["name"]
    assert list(mech.links) == list(data["links"])
    assert list(mech.slides) == list(data.get("slides", {}))
    for name, link in data["links"].items():
        assert mech.links[name].mass == link.get("mass", 0)
        for point, at in link["points"].items():
            assert mech.links[name].points[point] == pytest.approx(np.array(at) / 1000)
    sketch = data["sketch"]
    start = sketch["travel"] / 1000 if "travel" in sketch else math.radians(sketch["angle_deg"])
    assert mech.sketch.input == pytest.approx(start)


def test_only_lengths_and_angles_are_converted():
    mech = loads(PRESS)
    guide, rod = mech.slides["guide"], mech.links["шатун"]
    assert (guide.through, guide.angle) == ((0, -0.02), pytest.approx(math.pi / 6))
    assert guide.contacts == (Contact("link", -0.04), Contact("on", 0.1))
    assert (rod.centre, rod.inertia, mech.gravity) == ((0.1, 0.005), 0.02, (0, -9.81))
    assert mech.friction == {"B": Friction(0.12, 0.015), "guide": Friction(0.15)}
    assert mech.dimensions["tilt"] == Dimension(30, "angle")
    assert mech.output == Coordinate("link", "шатун")
    table = ((0, 0), (0.5, 0), (0.5, 1), (1, 1))
    stroke = Coordinate("slide", "guide")
    assert mech.loads == (Load("ram", 0, "C", (-2000, 0), stroke, "increasing", table),)


def test_defaults(tmp_path):
    path = tmp_path / "bar.toml"
    path.write_text(
        "links.frame.points.A = [0, 0]\nlinks.1.points.A = [2, 0]\ndriver.link = 1",
        encoding="utf-8",
    )
    mech = load(path)
    assert (mech.name, mech.unit, mech.gravity, mech.output) == ("bar", "m", (0, 0), None)
    assert (mech.sketch.input, mech.links["1"].points["A"]) == (0, (2, 0))


def test_the_example_in_the_manual_loads():
    example = re.search(r"```toml.*?```", MANUAL.read_text("utf-8"), re.DOTALL).group()
    assert loads(example).pins.keys() == {"A", "B", "C"}


def test_the_manuals_fragments_extend_its_example():
    example, *fragments = re.findall(r"(?s)```toml[ \w]*\n(.*?)```", MANUAL.read_text("utf-8"))
    mech = loads("\n".join([example, *fragments]))
    assert mech.fit.found == {"AB": pytest.approx(99.75, abs=0.005)}
    assert (len(mech.loads), len(mech.friction)) == (2, 2)


def test_stroke_defaults_to_the_output_then_to_the_loaded_link():
    text = PRESS + '[[loads]]\nlink = "crank"\ntorque = 1\nduring = "Decreasing"\n'
    assert loads(text).loads[1].stroke_of == Coordinate("link", "шатун")
    assert loads(text + 'stroke_of = "guide"').loads[1].stroke_of == Coordinate("slide", "guide")
    bare = loads(text.replace('[output]\nlink = "шатун"', "")).loads[1]
    assert (bare.stroke_of, bare.during) == (Coordinate("link", "crank"), "decreasing")


def test_mappings_are_read_only():
    for mech in (loads(PRESS), loads(PRESS).with_dimensions(AB=90)):
        parts = (mech.links, mech.slides, mech.friction, mech.dimensions, mech.sketch.points)
        for mapping in (*parts, mech.links["crank"].points):
            with pytest.raises(TypeError):
                mapping["new"] = None


offsets = st.floats(-500, 500)


@settings(max_examples=40)
@given(AB=st.floats(1, 500), e=offsets, tilt=offsets, px=offsets, r=st.floats(1, 50))
def test_changing_dimensions_equals_editing_the_file(**values):
    text, mech = PRESS, loads(PRESS)
    for name, value in values.items():
        text = re.sub(rf"(?m)^{name} = \d+", f"{name} = {value}", text)
        mech = mech.with_dimensions(**{name: value})
    assert content(mech) == content(loads(text))


@pytest.mark.parametrize("value", [np.float32(90), np.float64(90), np.int64(90), np.array(90.0)])
def test_dimensions_take_numpy_numbers(value):
    x = loads(PRESS).with_dimensions(AB=value).links["crank"].points["B"][0]
    assert (type(x), x) == (float, 0.09)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"AB": 0}, 'length of the link "crank"'),
        ({"AB": -80}, "above zero"),
        ({"AB": 1e-30}, "coincide"),
        ({"r": -1}, "radius"),
        ({"e": math.nan}, "finite"),
        ({"e": 10**400}, "finite"),
        ({"e": True}, "A number is needed"),
        ({"e": np.True_}, "A number is needed"),
        ({"e": "1,5"}, "not a comma"),
        ({"e": np.ones(2)}, "A number is needed"),
        ({"ab": 1}, 'Did you mean "AB"'),
        ({"АВ": 1}, "Cyrillic"),
        ({"width": 1}, "AB, e, tilt"),
    ],
)
def test_bad_dimensions_are_explained_without_blaming_a_line(values, words):
    message = refusal(loads(PRESS).with_dimensions, **values)
    assert words in message
    assert "Line" not in message


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    path = tmp_path / "мой пресс.toml"
    path.write_bytes(PRESS.replace("\n", newline).encode(encoding))
    assert content(load(str(path))) == CLEAN


@pytest.mark.parametrize(
    "data",
    [
        PRESS.replace("«Ёж» №", "").encode("koi8-r"),
        PRESS.replace("«Ёж» №", "").encode("cp866"),
        '\nname = "Kurbel für Stößel"'.encode("cp1252"),
        '\nname = "拜百豺胆拜"'.encode("gbk"),
        PRESS.encode().replace(b' 1"', b'\xe9"'),
        codecs.BOM_UTF8 + PRESS.encode("cp1251"),
    ],
    ids=["koi8", "dos", "western", "chinese", "stray byte", "false mark"],
)
def test_other_code_pages_are_not_guessed(data):
    assert "Line 2 has letters in an unknown encoding" in refusal(loads, data)


RETYPINGS = [
    lambda text: re.sub(r"(?m)^(mass|points|link|unit|angle_deg)\b", lambda m: m[0].upper(), text),
    lambda text: text.replace("[links.crank", "[Links.crank").replace("[[loads", "[[LOADS"),
    lambda text: text.replace("frame", "Frame"),
    lambda text: text.replace('"crank"', '"CRANK"'),
    lambda text: text.replace('"mm"', '"MM"'),
    lambda text: text.replace('"mm"', "«мм»"),
    lambda text: text.replace('links."шатун"', "links.шатун"),
    lambda text: re.sub(r'"([^"\n]*)"', r"“\1”", text),
    lambda text: text.replace('"ram"', '"ram”'),
    lambda text: text.replace("-", "\u2212"),
    lambda text: text.replace("-", "\u2013 "),
    lambda text: text.replace(" ", "\u00a0"),
    lambda text: text.replace("{ ", "{  # it's [open\n").replace(" }", ",\n}"),
    lambda text: text.replace("\n", " \t\n\n  "),
    lambda text: unicodedata.normalize("NFD", text),
    lambda text: "\ufeff" + text,
]


@pytest.mark.parametrize("retype", RETYPINGS)
def test_harmless_typing_gives_the_same_mechanism(retype):
    assert retype(PRESS) != PRESS
    assert content(loads(retype(PRESS))) == CLEAN


@given(st.lists(st.sampled_from(RETYPINGS), max_size=5, unique=True))
def test_harmless_typing_combines(retypings):
    text = PRESS
    for retype in retypings:
        text = retype(text)
    assert content(loads(text)) == CLEAN


def test_text_in_quotes_is_left_alone():
    title = "=1,5 <b>$x$ {0} “a” − # [b"
    assert loads(edited("Пресс «Ёж» № 1", title)).name == title


def test_primes_and_a_second_letter_case_are_names_of_their_own():
    mech = loads(edited("P = [", "P' = [1, 1], a = [2, 2], P = ["))
    assert list(mech.links["шатун"].points) == ["B", "C", "P'", "a", "P"]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("2.5", "2,5", 15, "not a comma"),
        ("0.12", "0,12", 36, "not a comma"),
        ("[300, 0]", "[0,1, 0]", 17, "not a comma"),
        ("[300, 0]", "[0,05, 0]", 17, "not a comma"),
        ("-9.81", "-9,81", 4, "not a comma"),
        ("[300, 0]", "[300; 0]", 17, "semicolons"),
        ("[300, 0]", "(300, 0)", 17, "square brackets"),
        ("[300, 0]", "[1 300, 0]", 17, "no spaces"),
        ("[300, 0]", "[300, 0", 17, "bracket is not closed"),
        ("[300, 0]", "[0, 0]", 16, "B and C coincide"),
        ("2.5", "2.5 кг", 15, "without its unit"),
        ("2.5", "5/2", 15, "Formulas"),
        ("2.5", ".5", 15, "both sides"),
        ("2.5", "5\\2", 15, "backslash"),
        ("Пресс", "C:\\work", 2, "backslash"),
        ("2.5", "", 15, "missing"),
        ("2.5", "-1", 15, "zero or more"),
        ("2.5", "inf", 15, "finite"),
        ("2.5", "true", 15, "A number is needed"),
        ("mass", "mas", 15, 'Did you mean "mass"'),
        ("mass", "Mass = 1\nmass", 16, "twice"),
        ("C = [300", "B = [300", 17, "twice"),
        ("links.ram", "links.crank", 20, "twice"),
        ("links.ram", "links.FRAME", 20, "twice"),
        ("links.frame", "links.ground", 11, '"frame"'),
        ('"AB"', "AB", 14, "in quotes"),
        ('"AB"', '"AB', 14, "quote is not closed"),
        ('"AB"', '"2AB"', 14, "Write * for every product"),
        ('"AB"', '"АВ"', 14, "Cyrillic"),
        ('"AB"', '"tilt"', 26, "both as a length and as an angle"),
        ("AB = 80", "AB = 0", 6, "above zero"),
        ("AB = 80", "AB = -80", 6, "above zero"),
        ("e = 20", 'unit = "cm"', 7, "top of the file"),
        ("{ C = [0", "{ С = [0", 21, "Cyrillic"),
        ("{ C = [0", "{ c = [0", 21, "letter case"),
        ("format = 1", "novelty = 1\nformat = 2", 2, "Update mechkit"),
        ('"mm"', '"inch"', 3, "m, cm, mm"),
        ('on = "frame"', 'on = "ram"', 24, "itself"),
        ('on = "frame"', "", 22, '"on" is missing'),
        ("slides.guide", "slides.B", 22, "both a slide and a pin"),
        ("[-40]", "[-40, 40]", 27, "two contacts"),
        ('[-40], on = ["px"]', "[4, 4]", 27, "coincide"),
        ('link = "crank"', 'link = "crnak"', 29, 'Did you mean "crank"'),
        ('link = "crank"', 'link = "ram"', 28, "not pinned to the frame"),
        ('link = "crank"', 'link = "frame"', 29, "fixed"),
        ('link = "crank"', "", 28, "exactly one"),
        ("angle_deg = 45", "travel = 45", 33, "angle_deg"),
        ("{ C = [350", "{ Z = [350", 34, 'No link has a point "Z"'),
        ("B = { mu", "P = { mu", 36, "no pin or slide"),
        (', radius = "r"', "", 36, '"radius" is missing'),
        ('"r"', "0", 36, "radius must be above zero"),
        ('point = "C"', "", 38, "both a point and a force"),
        ('point = "C"', 'point = "B"', 40, 'no point "B"'),
        ('"increasing"', '"increase"', 42, 'Did you mean "increasing"'),
        ("[0.5, 1]", "[0.4, 1]", 43, "rising order"),
        ("[1, 1]", "[100, 1]", 43, "between 0 and 1"),
    ],
)
def test_a_mistake_is_reported_with_its_line_and_cure(old, new, line, words):
    message = refusal(loads, edited(old, new))
    assert re.match(rf"Line {line}\b", message)
    assert words in message


def test_lines_are_counted_through_statements_that_span_several(tmp_path):
    path = tmp_path / "press.toml"
    path.write_text(edited("[0, -9.81]", "[\n0,\n-9.81]").replace("mass", "mas"), "utf-8")
    assert refusal(load, path).startswith("press.toml: Line 17, links.crank.mas:")


def test_messages_in_russian():
    set_language("ru")
    try:
        assert refusal(loads, edited("2.5", "2,5")).startswith("Строку 15 ")
    finally:
        set_language("en")


def test_wrong_files_and_arguments(tmp_path):
    (tmp_path / "press.toml.txt").write_bytes(b"PK\x03\x04")
    assert 'Did you mean "press.toml.txt"' in refusal(load, tmp_path / "press.toml")
    assert "not plain text" in refusal(load, tmp_path / "press.toml.txt")
    assert "no file" in refusal(load, tmp_path / "absent" / "a.toml")
    assert "is a folder" in refusal(load, tmp_path)
    assert "use loads" in refusal(load, PRESS)
    assert "use load." in refusal(loads, "press.toml")
    assert "no links" in refusal(loads, "")


def test_limits():
    def with_links(count):
        return PRESS + "".join(f"[links.n{index}]\n" for index in range(count - 4))

    assert len(loads(with_links(limits.MAX_LINKS)).links) == limits.MAX_LINKS
    assert "Keep to 200" in refusal(loads, with_links(limits.MAX_LINKS + 1))
    assert "larger than" in refusal(loads, PRESS + "#" * limits.MAX_FILE_BYTES)
    assert "too many" in refusal(loads, "a = " + "[" * 5000 + "]" * 5000)
    assert "too many" in refusal(loads, "a" + ".a" * 5000 + " = 1")
    assert "visible characters" in refusal(loads, PRESS.replace("ram", "m" * 61))
    points = "".join(f"p{index} = [0, 0]\n" for index in range(limits.MAX_POINTS))
    assert "points in all" in refusal(loads, PRESS + "[links.cloud.points]\n" + points)


TOKENS = re.findall(r'"[^"]*"|[\w.]+|\s+|.', PRESS)
ODD_VALUES = ["true", "nan", "-1", "0", "1e400", "0x" + "f" * 5000, "[]", "{}", '""', '"-"', '"{"']
ODD_VALUES += ["[[1]]", "[{ a = 1 }]", "1979-05-27", '"""', "“", "\\", "\0", "\ud800", "С"]
changes = st.tuples(
    st.integers(0, len(TOKENS) - 1),
    st.sampled_from(ODD_VALUES) | st.sampled_from(TOKENS) | st.text(max_size=3),
)


def check_read_or_refused(text):
    try:
        mech = loads(text)
    except MechkitError as error:
        assert 0 < len(str(error).encode()) < 2000
    else:
        assert np.isfinite(
            [at for link in mech.links.values() for at in link.points.values()]
        ).all()
        if mech.dimensions:
            assert content(mech.with_dimensions()) == content(mech)


@settings(max_examples=400)
@given(st.lists(changes, min_size=1, max_size=3))
def test_a_mutated_file_is_read_or_refused(changes):
    tokens = list(TOKENS)
    for index, token in changes:
        tokens[index] = token
    check_read_or_refused("".join(tokens))


@settings(max_examples=200)
@given(
    st.sampled_from(list(re.finditer(r'= (\[[^][]*\]|\{.*\}|"[^"]*"|[\d.]+)', PRESS))),
    st.sampled_from(ODD_VALUES),
)
def test_a_value_of_any_type_is_read_or_refused(place, value):
    check_read_or_refused(PRESS[: place.start(1)] + value + PRESS[place.end(1) :])


@given(st.sampled_from(["utf-8", "utf-16", "cp1251"]), st.integers(0, 900), st.binary(max_size=4))
def test_damaged_bytes_are_read_or_refused(encoding, index, damage):
    data = PRESS.encode(encoding)
    check_read_or_refused(data[:index] + damage + data[index + 1 :])


@pytest.mark.parametrize(
    "title",
    ["Задание 3, КузГТУ", "СПбГПУ", "МГТУ, кГС", "Сила в кН и МПа", "Вал d мм", "ЮУрГУ", "20 °С"],
)
def test_abbreviations_do_not_hide_windows_1251(title):
    text = edited("Пресс «Ёж» № 1", title).replace("шатун", "rod").replace("длина кривошипа", "")
    assert loads(text.encode("cp1251")).name == title


@pytest.mark.parametrize(
    ("path", "cure"),
    [("C:\tmm\new.toml", "C:/tmm/new.toml"), ("D:\\work\book\1.toml", "D:/work/book/1.toml")],
)
def test_a_backslash_that_python_swallowed_is_named(path, cure):
    message = refusal(load, path)
    assert "backslash" in message
    assert f'"{cure}"' in message
