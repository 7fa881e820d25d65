import gc
import json
import weakref
from types import SimpleNamespace

import pytest

from mechkit import MechkitError, set_language
from mechkit.i18n import _
from mechkit.view import (
    Button,
    Checkbox,
    Choice,
    Download,
    Explorer,
    Line,
    Panel,
    Preset,
    Scene,
    Slider,
)
from mechkit.view.widgets import live, output


def draw(size, side, grid):
    if size > 8:
        raise MechkitError("Too long. Shorten it.")
    return Scene(Panel([Line([(0, 0), (1 / size, 1)])], name="plot"), note=_("Reset"), height=80)


@pytest.fixture
def explorer():
    controls = [
        Slider("size", "Size", 2, 0, 10, 1),
        Choice("side", "Side", {(0, 1): "up", (0, -1): "down"}),
        Checkbox("grid", "Grid", when={"side": [(0, 1)]}),
        Preset("Large", {"size": 8, "grid": True}),
        Button("Save", lambda values: Download("size.txt", b"%d" % values["size"])),
    ]
    return Explorer(draw, controls, on_drag=lambda panel, x, y, values: {"size": x + y})


def ask(view, **request):
    view._answer(view, {"ticket": "t", **request}, [])
    assert view.picture["ticket"] == "t"
    return json.loads(view.picture["state"])


def test_controls_set_values(explorer):
    assert explorer.set(size=-5).values["size"] == 0
    assert explorer.drag("plot", 1.5, 2).values["size"] == 3.5
    explorer.press("Large")
    assert explorer.press("Save").content == b"8"
    assert explorer.reset().values == {"size": 2, "side": (0, 1), "grid": False}


@pytest.mark.parametrize("bad", [{"sise": 1}, {"size": "x"}, {"size": float("nan")}, {"side": 3}])
def test_a_bad_value_is_refused_and_changes_nothing(explorer, bad):
    with pytest.raises(MechkitError, match=next(iter(bad))):
        explorer.set(grid=True, **bad)
    assert not explorer.values["grid"]


def test_a_problem_replaces_the_picture_until_it_is_gone(explorer):
    view = live.LiveView(explorer)
    state = ask(view, set={"size": 9})
    assert (state["scene"], state["problem"]) == (None, "Too long. Shorten it.")
    state = ask(view, set={"size": 3, "side": 1})
    assert state["scene"]
    assert (state["problem"], state["hidden"]) == ("", ["grid"])
    assert explorer.values["side"] == (0, -1)


def test_a_bug_in_draw_is_answered_too(explorer):
    view = live.LiveView(explorer)
    assert "ZeroDivisionError" in ask(view, set={"size": 0})["problem"]
    assert ask(view, reset=True)["scene"]


def test_setting_a_value_in_python_updates_the_widget(explorer):
    view = live.LiveView(explorer)
    explorer.set(size=4)
    assert json.loads(view.picture["state"])["values"]["size"] == 4


def test_a_widget_keeps_the_language_it_was_shown_in(explorer):
    set_language("ru")
    view = live.LiveView(explorer)
    set_language("en")
    assert ask(view, set={"size": 3})["scene"]["layers"][0]["marks"][0]["texts"] == ["Сброс"]
    assert _("Reset") == "Reset"


def test_running_a_cell_again_frees_its_old_widgets_only(explorer, monkeypatch):
    def show(cell, run):
        header = {"metadata": {"cellId": cell}, "header": {"msg_id": run}}
        monkeypatch.setattr(output, "get_ipython", lambda: SimpleNamespace(parent_header=header))
        data, _metadata = explorer._repr_mimebundle_()
        assert data["text/plain"] == "<Explorer>"
        assert data["image/png"]
        return weakref.ref(explorer.listeners[-1].__self__)

    views = [show("a", "1"), show("a", "1"), show("b", "2"), show("a", "3")]
    gc.collect()
    assert [view() is not None for view in views] == [False, False, True, True]
