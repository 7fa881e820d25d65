"""Chapter 0 in JupyterLab, and with it all that every explorer does."""

import csv
import io
import shutil
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def notebook(lab):
    with lab.open("00_start.ipynb") as opened:
        yield opened


@pytest.fixture
def four_bar(notebook):
    explorer = notebook.explorers[1]
    explorer.picture()
    explorer.press("Reset")
    return explorer


def test_sliders_move_every_picture_and_each_fits_the_window(notebook):
    window = notebook.page.locator(".jp-WindowedPanel-outer").bounding_box()
    for explorer, name in zip(notebook.explorers, ("b", "b", "angle", "AB"), strict=True):
        before = explorer.picture()
        explorer.slide(name, 0.2)
        assert explorer.picture() not in (before, [])
        assert explorer.root.bounding_box()["height"] < window["height"]


def test_typed_entry_keys_and_reset(four_bar):
    before = four_bar.picture()
    for typed, value in (("62,5", 62.5), ("wide", 62.5), ("720", 720), ("0", 1)):
        four_bar.type("b", typed)
        assert four_bar.value("b") == value
    four_bar.control("b").locator("[type=range]").press("ArrowRight")
    four_bar.settle()
    assert four_bar.value("b") == 2
    four_bar.press("Reset")
    assert (four_bar.value("b"), four_bar.picture()) == (70, before)


def test_a_fast_drag_drops_stale_moves_and_ends_on_the_right_picture(notebook, four_bar):
    four_bar.type("b", 100)
    wanted = four_bar.picture()
    four_bar.press("Reset")
    revision = int(four_bar.root.get_attribute("data-revision"))
    four_bar.control("b").locator("[type=range]").evaluate(
        """slider => { for (let value = 400; value >= 100; value--) {
            slider.value = value;
            slider.dispatchEvent(new Event("input"));
        } }"""
    )
    four_bar.settle()
    assert (four_bar.value("b"), four_bar.picture()) == (100, wanted)
    assert int(four_bar.root.get_attribute("data-revision")) == revision + 2


def test_impossible_lengths_get_a_sentence_and_the_view_recovers(four_bar):
    before = four_bar.picture()
    four_bar.type("a", 400)
    four_bar.type("c", 100)
    assert "must be shorter" in four_bar.problem()
    assert four_bar.picture() == []
    four_bar.type("c", 190)
    assert "rocks between dead positions" in four_bar.text()
    four_bar.type("a", 200)
    assert (four_bar.problem(), four_bar.picture()) == ("", before)


def test_playback_and_scrubbing_do_not_use_the_kernel(notebook, four_bar):
    before, messages = four_bar.picture(), len(notebook.sent)
    assert messages
    scrubber = four_bar.root.locator(".mk-scrubber")
    frame = scrubber.input_value()
    four_bar.press("Play")
    expect(scrubber).not_to_have_value(frame, timeout=60_000)
    four_bar.press("Pause")
    assert four_bar.picture() != before
    four_bar.scrub(0.5)
    assert "φ1 = 180°" in four_bar.text()
    assert len(notebook.sent) == messages
    four_bar.slide("d", 0.4)
    assert "φ1 = 180°" in four_bar.text()


def test_the_picture_and_the_curves_are_saved(four_bar):
    four_bar.scrub(1)
    assert four_bar.download("PNG").startswith(b"\x89PNG")
    assert "= 360°" in "".join(ElementTree.fromstring(four_bar.download("SVG")).itertext())
    header, *rows = csv.reader(io.StringIO(four_bar.download("CSV").decode("utf-8-sig")))
    assert header == ["Input angle φ1, °", "Velocity ratio u31", "Driving moment Md, N·m"]
    assert len(rows) == 181


def test_russian_edition_shows_stills_until_it_is_run(lab):
    with lab.open("ru/00_start.ipynb", run=False) as notebook:
        expect(notebook.page.locator(".jp-OutputArea img")).to_have_count(8, timeout=60_000)
        notebook.run()
        explorer = notebook.explorers[1]
        explorer.type("b", "72,5")
        assert explorer.control("b").locator(".mk-number").input_value() == "72,5"
        assert "Передаточное отношение" in explorer.text()


def test_a_students_own_slider_redraws_the_plot_and_reopens_without_an_error(lab):
    def cell(notebook):
        found = notebook.page.locator(".jp-CodeCell", has_text="IntSlider")
        notebook.page.evaluate(
            """() => {
                const book = jupyterapp.shell.currentWidget.content;
                const holds = (cell) => cell.model.sharedModel.source.includes("IntSlider");
                return book.scrollToItem(book.widgets.findIndex(holds), "start");
            }"""
        )
        return found

    shutil.copy(lab.folder / "00_start.ipynb", lab.folder / "own_slider.ipynb")
    with lab.open("own_slider.ipynb") as notebook:
        plot = cell(notebook).locator("img")
        before = plot.get_attribute("src")
        cell(notebook).locator(".noUi-base").click(position={"x": 3, "y": 2})
        expect(plot).not_to_have_attribute("src", before, timeout=60_000)
        moved = plot.get_attribute("src")
        notebook.command("docmanager:save")
    assert "widget-view" not in (lab.folder / "own_slider.ipynb").read_text("utf-8")

    with lab.open("own_slider.ipynb", run=False) as notebook:
        expect(cell(notebook)).to_contain_text("To wake it", timeout=60_000)
        expect(cell(notebook).locator("img")).to_have_attribute("src", moved)
        notebook.run()
        expect(cell(notebook).locator(".noUi-base")).to_have_count(1, timeout=60_000)
