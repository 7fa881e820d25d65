"""The page and the files: self-contained, true to scale, and safe with any name."""

import csv
import io
import math
import re
import zipfile
from html.parser import HTMLParser
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters.your_mechanism import machine, template
from mechkit.report import Project, Report, write_report
from mechkit.view import Label
from mechkit.view.scene.text import plain

SVG = "{http://www.w3.org/2000/svg}"
MM_PER_POINT = 25.4 / 72
BARE = mk.FourBar(0.3, 0.1, 0.32, 0.22).mechanism()


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _value in attributes}

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def shaper():
    return Report(Project(machine("shaper")))


def lines(drawing):
    """The corners of each path of a drawing, in millimetres of paper."""
    root = ElementTree.fromstring(drawing.svg)
    assert root.get("width") == root.get("viewBox").split()[2] + "pt"
    for path in root.iter(SVG + "path"):
        numbers = re.findall(r"-?[\d.]+", path.get("d", ""))
        yield MM_PER_POINT * np.array(numbers, float).reshape(-1, 2)


def test_the_page_needs_nothing_else_and_fits_a4(shaper):
    text = shaper.html()
    page = Page(text)
    assert not page.tags & {"script", "link", "img", "iframe"}
    assert not page.attributes & {"src", "href"}
    assert not re.search(r"url\((?!#)|@import", text)
    sizes = np.array(re.findall(r'<svg[^>]* width="([\d.]+)pt" height="([\d.]+)pt"', text), float)
    assert len(sizes) == sum(name.endswith(".svg") for name in shaper.files()) > 20
    assert (sizes * MM_PER_POINT <= (182, 260)).all()


def test_a_link_measures_its_length_over_the_stated_scale(shaper):
    for name in ("scheme", "positions"):
        mu = float(re.search(r"μ_l = ([\d.]+) m/mm", shaper[name].scene.content.title)[1])
        lengths = [np.hypot(*(line[1] - line[0])) for line in lines(shaper[name]) if len(line) == 2]
        for link in (0.13, 0.65, 0.2):
            assert np.abs(np.subtract(lengths, link / mu)).min() < 0.01


def test_a_vector_measures_what_its_table_says(shaper):
    table = shaper["velocity_plan_vectors"].columns
    tips = np.array([line[0] for line in lines(shaper["velocity_plan"]) if len(line) == 3])
    starts = np.array([line[0] for line in lines(shaper["velocity_plan"]) if len(line) == 2])
    lengths = np.linalg.norm(tips[:, None] - starts, axis=-1)
    row = table["Vector"].index("v_{B}")
    assert table["On the plan, mm"][row] == pytest.approx(0.13 * 2 * np.pi / 0.01)
    assert np.abs(lengths - table["On the plan, mm"][row]).min() < 0.01


def test_a_diagram_measures_its_range_over_the_stated_scale(shaper):
    drawing = shaper["output_displacement"]
    across, up = map(float, re.findall(r"[\d.]+(?=°| mm up)", drawing.scene.note))
    curve = max((line for line in lines(drawing) if np.ptp(line[:, 0]) > 140), key=len)
    assert np.ptp(curve, axis=0) == pytest.approx([360 / across, 1300 * 130 / 350 / up], abs=0.05)


def test_the_archive_holds_every_drawing_and_table(shaper):
    archive = zipfile.ZipFile(io.BytesIO(shaper.archive()))
    assert {"positions.svg", "energy_mass.svg", "forces.csv"} <= set(archive.namelist())
    rows = list(csv.reader(io.StringIO(archive.read("output.csv").decode("utf-8-sig"))))
    assert [row[0] for row in rows[8:11]] == ["7", "7′", "8"]
    assert float(rows[9][2]) == pytest.approx(1300 * 130 / 350)


def test_names_stay_text():
    title, link, point, slide = "</title><script>x</script> $a$", "=1+<b>", "$<i>$", "{0}&lt;$"
    text = template("slider_crank").replace("Slider-crank", title)
    text = text.replace("links.rod", f'links."{link}"').replace('"guide"', f'"{slide}"')
    text = text.replace("guide =", f'"{slide}" =').replace(" B =", f' "{point}" =')
    report = Report(Project(mk.loads(text)), student="<u>Ann</u>")
    page = Page(report.html())
    assert not page.tags & {"script", "b", "i", "u"}
    assert all(name in page.text for name in (title, link, point, slide, "<u>Ann</u>"))
    files = report.files()
    labels = ElementTree.fromstring(files["scheme.svg"]).iter(SVG + "text")
    assert point in [label.text for label in labels]
    assert f"'{link}" in files["links.csv"].decode()
    assert "$<i>$" not in report["links"]._repr_html_()
    assert "<span>$</span>" in report["links"]._repr_html_()  # so a notebook sees no formula


def test_nothing_is_overwritten(tmp_path):
    page, folder = tmp_path / "отчёт.html", tmp_path / "чертежи"
    folder.mkdir()
    for mine in (page, folder / "scheme.svg"):
        mine.write_text("mine", encoding="utf-8")
    assert write_report(BARE, page, folder=folder) == tmp_path / "отчёт-2.html"
    assert [path.read_text(encoding="utf-8") for path in (page, *folder.iterdir())] == [
        "mine",
        "mine",
    ]
    assert (tmp_path / "чертежи-2" / "scheme.svg").read_bytes().startswith(b"<?xml")


def test_page_and_files_can_share_a_new_folder(tmp_path):
    folder = tmp_path / "new"
    write_report(BARE, folder / "report.html", folder=folder)
    assert {"report.html", "scheme.svg"} <= {path.name for path in folder.iterdir()}


def test_a_place_that_cannot_be_written_gets_a_sentence(tmp_path):
    (tmp_path / "file").write_text("mine", encoding="utf-8")
    with pytest.raises(mk.MechkitError, match="Cannot use"):
        write_report(BARE, tmp_path / "file" / "report.html")


def test_an_unknown_drawing_or_part_gets_a_sentence(shaper):
    with pytest.raises(mk.MechkitError, match="velocity_plan"):
        shaper["velocity_plna"]
    with pytest.raises(mk.MechkitError, match="0 to 5"):
        shaper.show(6)


def test_the_russian_report_has_no_english():
    mk.set_language("ru")
    report = Report(Project(machine("slider_crank")))
    text = re.sub(r"<style.*?</style>", "", report.html(), flags=re.DOTALL)
    words = set(re.findall(r"[a-z]{3,}", Page(text.replace("<", " <")).text))
    assert words <= {"max", "min", "cos"}
    assert '<html lang="ru">' in text
    assert re.search(r"\n1;[\d,]+;\d+,\d+;", report.files()["output.csv"].decode())


@pytest.mark.parametrize("name", ["press", "conveyor", "four_bar"])
def test_numbers_along_a_short_stroke_keep_apart(name):
    project = Project(machine(name))
    (panel,) = Report(project)["positions"].scene.panels
    labels = [each for each in panel.shapes if isinstance(each, Label) and each.colour == "blue"]
    assert sorted(label.text for label in labels) == sorted(project.positions)
    size = max(panel.xlim[1] - panel.xlim[0], panel.ylim[1] - panel.ylim[0])
    assert min(math.dist(a.at, b.at) for a, b in combinations(labels, 2)) > size / 30


def test_the_scheme_marks_centres_of_mass(shaper):
    (panel,) = shaper["scheme"].scene.panels
    labels = [each for each in panel.shapes if isinstance(each, Label)]
    (centre,) = (each.at[0] for each in labels if plain(each.text) in ("S3", "S₃"))
    ends = [1000 * shaper.project.chosen.position(point)[0] for point in "CD"]
    assert centre == pytest.approx(sum(ends) / 2)
