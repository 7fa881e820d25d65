import pytest


def test_every_explorer_answers_its_controls(lab):
    with lab.open("03_special_positions.ipynb") as notebook:
        hammer, schemes, dwell, velocity, acceleration, *others = notebook.explorers
        plans, impact, maps, error = others

        assert "striker" in hammer.text()
        hammer.tick("parts", False)
        assert "striker" not in hammer.text()

        assert "double-crank: both turn" in schemes.text()
        schemes.drag("map", (0, -1))
        assert "impact mechanism: longest coupler" in schemes.text()
        assert "double-crank" not in schemes.text()

        dwell.type("half_turns", 3)
        assert "75% of the time" in dwell.text()
        dwell.type("speed", 1.875)
        assert "stroke time = 1.60" in dwell.text()

        # The segments that the worked examples quote.
        for steps, presses, segment in ((velocity, 4, "94.52"), (acceleration, 6, "36.53")):
            for _press in range(presses):
                steps.press("Next ›")
            assert segment in steps.text()

        before = plans.picture()
        plans.scrub(0.5)
        assert plans.picture() != before
        assert "1.763" in plans.text()

        assert "impact −1.763" in impact.text()
        impact.choose("kind", "longest rocker")
        assert "impact −1.176" in impact.text()
        assert "rebound 0.123" in impact.text()
        impact.type("d_over", 20)
        assert "a = 40; b = 20; c = 42; d = 62 mm" in impact.text()

        maps.drag("impact", (4, 2), (2, 4))
        assert [maps.value("c"), maps.value("d")] == pytest.approx([2, 4], abs=0.051)

        error.slide("error", 0)
        assert "The crank jams" in error.text()
        error.type("ratio", 0.5)
        assert "lies between" in error.problem()
        error.type("ratio", 3)
        assert "The crank jams" in error.text()
