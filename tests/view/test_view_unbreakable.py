"""Every explorer of the workbook gives a finite picture or a sentence, whatever its settings."""

import json
import random
import re

import numpy as np
import pytest

from mechkit.chapters import CHAPTERS
from mechkit.view import Button, Choice, Slider
from mechkit.view.render.browser import encode
from mechkit.view.scene.layout import lay_out

pytestmark = pytest.mark.filterwarnings("error")

RANDOM_SETTINGS = 200


@pytest.fixture(params=CHAPTERS, ids=lambda chapter: chapter.slug)
def makers(request):
    return request.param.module.EXPLORERS


def ends(control):
    if isinstance(control, Slider):
        return [control.low, control.high]
    return list(control.options) if isinstance(control, Choice) else [False, True]


def any_value(control, chance):
    if not isinstance(control, Slider):
        return chance.choice(ends(control))
    if chance.random() < 0.2:  # typed, and so off the slider's steps
        return chance.uniform(control.low, control.high)
    steps = round((control.high - control.low) / control.step)
    return control.low + control.step * chance.randint(0, steps)


def assert_picture_or_sentence(explorer):
    try:
        if explorer.problem:
            assert len(explorer.problem.split()) > 3
            assert not re.search(r"\b(nan|inf)\b", explorer.problem)
            return
        description, numbers = encode(explorer.scene)
        json.dumps(description, allow_nan=False, default=lambda value: value.tolist())
        marks = [mark for layer in description["layers"] for mark in layer["marks"]]
        words = " ".join(text for mark in marks for text in mark.get("texts", ()))
        assert not re.search(r"\b(nan|inf)\b", words)
        coordinates = np.frombuffer(numbers, "<f4")
        assert np.isfinite(coordinates).any()
        assert not np.isinf(coordinates).any()
    except BaseException as error:
        error.add_note(f"{explorer.name}: {explorer.values}")
        raise


def try_settings(make):
    explorer, chance = make(), random.Random(2000)
    assert not explorer.problem
    first = encode(explorer.scene)
    controls = list(explorer.settings.values())

    for control in controls:
        for value in ends(control):
            assert_picture_or_sentence(explorer.reset().set(**{control.name: value}))
    for end in (0, -1):
        assert_picture_or_sentence(explorer.set(**{c.name: ends(c)[end] for c in controls}))
    for trial in range(RANDOM_SETTINGS):
        # Moving everything at once seldom leaves a mechanism that assembles, so half move two.
        moved = controls if trial % 2 else chance.sample(controls, min(2, len(controls)))
        changes = {control.name: any_value(control, chance) for control in moved}
        assert_picture_or_sentence(explorer.reset().set(**changes))

    # Nothing is stale: the picture depends on the settings, and not on the way to them.
    fresh = make().set(**explorer.values)
    assert (encode(explorer.scene), explorer.problem) == (encode(fresh.scene), fresh.problem)
    assert encode(explorer.reset().scene) == first


def try_buttons_and_clicks(make):
    explorer, chance = make(), random.Random(2000)
    for button in explorer.buttons:
        file = explorer.reset().press(button.label)
        assert file is None or (isinstance(button, Button) and file.content)
        assert not explorer.problem, button.label
        assert_picture_or_sentence(explorer)
    for layer in lay_out(explorer.reset().scene).layers:
        if layer.name:
            left, right, bottom, top = layer.limits
            corners = [(x, y) for x in (left, right) for y in (bottom, top)]
            inside = [(chance.uniform(left, right), chance.uniform(bottom, top)) for _ in range(12)]
            for x, y in corners + inside:
                assert_picture_or_sentence(explorer.drag(layer.name, x, y))


@pytest.mark.parametrize("trial", [try_settings, try_buttons_and_clicks])
def test_every_explorer_gives_a_picture_or_a_sentence(makers, trial):
    assert len(makers) >= 2
    for make in makers:
        trial(make)
