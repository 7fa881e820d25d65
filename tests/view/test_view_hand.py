"""Python's side of handles, steps, stretched sliders, narrow windows and saved outputs."""

import asyncio
import json
import math
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.sign import MemorySignatureStore, NotebookNotary

from mechkit import MechkitError, set_language
from mechkit.i18n import _, language
from mechkit.view import Column, Explorer, Label, Line, Panel, Readout, Row, Scene, Slider, Table
from mechkit.view.scene.layout import lay_out
from mechkit.view.scene.shapes import Handle
from mechkit.view.widgets import live, output
from mechkit.view.widgets.contents import Contents
from mechkit.view.widgets.controls import Stepper
from mechkit.view.widgets.saved import WIDGET_VIEW

LINE = Line([(0, 0), (10, 5)])


def pivot_explorer(unit=1):
    def draw(a):
        if a < 3:
            raise MechkitError("Too short.")
        handle = Handle((a, 0), "D", {"a": unit * a, "e": 0}, lambda x, y, *_: {"a": x, "e": y})
        return Scene(Panel([LINE, handle]))

    return Explorer(draw, [Slider("a", "a", 5, 1, 8, 0.1, reach=(0, math.inf))])


def test_a_pulled_handle_moves_its_sliders_in_steps_and_passes_over_impossible_places():
    explorer = pivot_explorer()
    assert explorer.pull("D", 6.234, 1).values == {"a": 6.2}
    assert (explorer.pull("D", 2, 0, again=True).values, explorer.problem) == ({"a": 6.2}, "")
    assert explorer.pull("D", 20, 0, again=True).values == {"a": 20}


def test_a_slider_in_other_units_is_not_taken_for_the_dimension():
    explorer = pivot_explorer(unit=1000)
    layers = json.loads(live.LiveView(explorer).picture["state"])["scene"]["layers"]
    assert [mark["kind"] for mark in layers[1]["marks"]] == ["path"]
    with pytest.raises(MechkitError, match="D cannot be dragged"):
        explorer.pull("D", 6, 0)


def test_a_step_is_held_within_its_count_and_comes_back():
    controls = [Slider("n", "n", 9, 1, 9, 1), Stepper("step", "Step", lambda v: int(v["n"]))]
    explorer = Explorer(lambda n, step: Scene(Panel([]), note=f"{step}"), controls)
    changes = ({}, {"step": 7}, {"n": 4}, {"n": 9}, {"step": Stepper.LAST}, {"step": -1})
    assert [explorer.set(**each).scene.note for each in changes] == list("174791")


@pytest.mark.parametrize(("first", "saved"), [(1, "5"), (2, "2")])
def test_a_construction_that_has_not_begun_is_saved_finished(first, saved):
    stepper = Stepper("step", "Step", 5, first)
    explorer = Explorer(lambda step: Scene(Panel([]), note=f"{step}"), [stepper])
    assert output._scene_to_save(explorer).note == saved
    assert explorer.scene.note == str(first)


def test_an_answer_on_another_thread_leaves_the_cell_its_language():
    drawing, done = threading.Event(), threading.Event()

    def draw(x):
        if x:
            drawing.set()
            done.wait(60)
        return Scene(Panel([]), note=_("Reset"))

    set_language("ru")
    view = live.LiveView(Explorer(draw, [Slider("x", "x", 0, 0, 1, 1)]))
    set_language("en")
    request = {"ticket": "t", "set": {"x": 1}}
    thread = threading.Thread(target=view._answer, args=(view, request, []))
    thread.start()
    drawing.wait(60)
    meanwhile = _("Reset")
    set_language("en")
    done.set()
    thread.join()
    assert (meanwhile, view.explorer.scene.note, language()) == ("Reset", "Сброс", "en")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(room=st.integers(260, 700), words=st.integers(0, 60), columns=st.integers(1, 8))
def test_in_a_narrow_window_nothing_overlaps_or_is_cut_off(room, words, columns):
    sentence = "word " * words
    plot = Panel([LINE], xlabel="x", ylabel="y", title=Readout("{}", [sentence, "short"]))
    parts = [Panel([LINE, Label((0, 0), "A")], equal=True), Table([["1234.5"] * columns] * 3)]
    scene = Scene(Row([Column(parts), plot]), note=sentence, readouts=[sentence])
    sheet = lay_out(scene, room=room)
    first, second = (layer.box for layer in sheet.layers[1:])
    assert first[1] + first[3] < second[1] < second[1] + second[3] < sheet.height
    for mark in sheet.layers[0].marks:
        if mark.kind == "text":
            (x, y), style = mark.points[0, 0], mark.style
            assert style["size"] >= 11
            assert 0 < y < sheet.height
            assert mark.lean[0, 0] < 1 or x + style["room"] <= sheet.width + 1


def test_a_zoomed_plot_gets_ticks_of_its_own():
    scene = Scene(Panel([LINE], xlabel="x", xticks=[0, 10]))
    page, plot = lay_out(scene, windows={1: (2, 3, 1, 1.5)}).layers
    assert {"2.5", "1.25"} <= {
        mark.style["texts"][0] for mark in page.marks if mark.lean is not None
    }
    left, top, width, height = plot.box
    start, end = plot.marks[0].points[0]
    assert np.allclose(start + 0.25 * (end - start), (left + width / 2, top + height / 2))


@pytest.mark.parametrize(("metadata", "referred"), [({"deletedCells": []}, False), ({}, True)])
def test_only_other_editors_get_a_reference_to_the_widget(monkeypatch, metadata, referred):
    shell = SimpleNamespace(parent_header={"metadata": metadata})
    monkeypatch.setattr(output, "get_ipython", lambda: shell)
    data, _metadata = pivot_explorer()._repr_mimebundle_()
    assert (WIDGET_VIEW in data, "text/html" in data) == (referred, not referred)


def test_a_notebook_with_dead_widgets_opens_with_its_pictures_and_is_not_rewritten(tmp_path):
    reference = {WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": "gone"}}
    ours = {"text/plain": "<Explorer>", "image/png": "AAAA"} | reference
    outputs = [nbformat.v4.new_output("display_data", data) for data in (ours, reference)]
    cell = nbformat.v4.new_code_cell('mk.set_language("ru")', outputs=outputs)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "old.ipynb")
    saved = (tmp_path / "old.ipynb").read_bytes()

    notary = NotebookNotary(store_factory=MemorySignatureStore, secret=b"test")
    contents = Contents(root_dir=str(tmp_path), notary=notary)
    with ThreadPoolExecutor() as apart:  # the browser tests keep an event loop on this thread
        model = apart.submit(asyncio.run, contents.get("old.ipynb")).result()
    mended, foreign = (each.data for each in model["content"].cells[0].outputs)
    assert WIDGET_VIEW not in mended
    assert "Запустить все ячейки" in mended["text/html"]
    assert "base64,AAAA" in mended["text/html"]
    assert (foreign, (tmp_path / "old.ipynb").read_bytes()) == (reference, saved)
