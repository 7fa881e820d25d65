"""A program written against a released mechkit keeps working. The snapshots are of b2716ec."""

import json
from pathlib import Path

import pytest

from tools.public_names import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "public_names.json").read_text(encoding="utf-8"))
NOTEBOOK_CODE = json.loads((HERE / "notebook_code.json").read_text(encoding="utf-8"))


def breaks(before, after):
    """The released parameters that a caller can no longer rely on, and any new required ones."""
    if after is None:
        return before

    def split(written):
        name, _equals, default = written.partition("=")
        return name.lstrip("*") or name, default

    old, new = dict(map(split, before)), dict(map(split, after))
    lost = [name for name in old if name not in new]
    # A default of None stands for "look in the file first, then as before".
    lost += [n for n in old if old[n] and n in new and new[n] not in (old[n], "None", "?")]
    lost += [name for name in new if name not in (*old, "...", "**") and not new[name]]
    places = [[split(p)[0] for p in each if p[0] != "*"] for each in (before, after)]
    return lost + [name for at, name in enumerate(places[0]) if places[1][at : at + 1] != [name]]


@pytest.mark.parametrize(
    ("after", "broken"),
    [
        (["mech", "speed=1.0", "*side=1"], False),
        (["mech", "speed=1.0", "more=0", "*side=1", "**"], False),
        (["mech", "more=0", "speed=1.0", "*side=1"], True),
        (["mech", "speed=2.0", "*side=1"], True),
        (["mech", "speed", "*side=1"], True),
        (["mech", "*speed=1.0", "*side=1"], True),
        (["mech", "speed=1.0"], True),
        (["mech", "speed=1.0", "*side=1", "*needed"], True),
        (None, True),
    ],
)
def test_a_changed_signature_is_noticed(after, broken):
    assert bool(breaks(["mech", "speed=1.0", "*side=1"], after)) == broken


def test_no_released_name_argument_or_flag_has_gone():
    today = surface()
    assert [name for name in RELEASED if name not in today] == []
    calls = {name: before for name, before in RELEASED.items() if before}
    assert {n: lost for n, before in calls.items() if (lost := breaks(before, today[n]))} == {}


@pytest.mark.parametrize("name", NOTEBOOK_CODE)
def test_a_released_notebook_still_runs(name, tmp_path, monkeypatch):
    """The solutions end by asserting that every answer was accepted."""
    monkeypatch.chdir(tmp_path)
    names = {"display": lambda *shown: None}
    for cell in NOTEBOOK_CODE[name]:
        exec(cell, names)
    assert names["tasks"].all_right == ("solutions" in name)
