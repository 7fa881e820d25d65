def test_all_explorers_answer_their_controls(lab):
    with lab.open("04_impact_forces.ipynb") as notebook:
        hammer, pins, steps, plan, flywheel, growth = notebook.explorers
        assert "striker" in hammer.text()

        # The reactions that the worked example quotes.
        for result in ("3.37", "22.39", "head to tail", "82.54"):
            steps.press("Next ›")
            assert result in steps.text()

        before = pins.picture()
        pins.choose("kind", "Longest frame")
        assert pins.picture() != before
        assert "a" not in pins.sliders()
        pins.slide("m2", 0.5)
        pins.tick("weight")
        assert "without bound" in pins.text()

        before = plan.picture()
        plan.slide("m2", 1)
        assert plan.picture() != before
        before = plan.text()
        plan.scrub(0.48)
        assert plan.text() != before

        assert "511 N" in flywheel.text()
        flywheel.type("flywheel", 100)
        assert "511 N" not in flywheel.text()
        assert "10282 N" in flywheel.text()

        before = growth.picture()
        growth.tick("coasting")
        assert growth.picture() != before
        assert "flywheel" in growth.sliders()
