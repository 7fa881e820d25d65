"""A student steps through the constructions of a mechanism of their own."""

import numpy as np

CELL = """
from mechkit.chapters.your_mechanism import machine
from mechkit.view.constructions import explore_steps

explore_steps(machine("shaper"), speed=10, position=40)
"""


def test_back_and_next_draw_and_rub_out_a_line_at_any_position(lab):
    with lab.open(lab.write(CELL)) as notebook:
        (explorer,) = notebook.explorers
        assert "Choose the pole p" in explorer.text()
        explorer.press("Next ›")
        crank_only = explorer.picture()
        explorer.press("Next ›")
        assert "Through b draw a line ∥ the guide on link 3" in explorer.text()
        line = explorer.picture()
        explorer.press("‹ Back")
        assert explorer.picture() == crank_only != line

        explorer.press("Next ›")
        explorer.type("position", 200)
        assert "Through b draw a line" in explorer.text()
        assert explorer.picture() != line

        explorer.reveal()
        pin = 130 * np.exp(1j * np.radians([200, 215, 230]))
        explorer.stroke([explorer.spot(0, at.real, at.imag) for at in pin])
        assert 210 < explorer.value("position") < 250

        explorer.choose("construction", "forces, group by group")
        assert "Force plan" in explorer.text()
        explorer.press("‹ Back")
        assert "Take moments about E" in explorer.text()
