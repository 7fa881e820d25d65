import pytest


def test_a_student_steps_through_a_construction_and_drags_the_designs(lab):
    with lab.open("09_synthesis.ipynb") as notebook:
        saw, pressure, slider, _lever, _rocker, family, plate, function = notebook.explorers

        saw.slide("e", 0)
        assert "K = 1.000" in saw.text()

        pressure.reveal()
        pressure.stroke([pressure.spot(0, 200, 0), pressure.spot(0, 250, 0)])
        assert pressure.value("a") > 230
        assert "least γ is 43.0°" not in pressure.text()

        for _step in range(6):
            before = slider.picture()
            slider.press("Next ›")
            assert slider.picture() != before
        assert "H = 200.0 mm; K = 1.250" in slider.text()

        family.drag("diagram", (234, 305), (185, 155))
        assert family.value("delta") == pytest.approx(12, abs=2)
        assert "ψ = 50.0°; K = 1.200" in family.text()

        assert "reaches 1, 2 and 3 in order" in plate.text()
        plate.reveal()
        plate.stroke([plate.spot(0, 133, 121), plate.spot(0, 20, -40)])  # turn position 3 by N
        assert plate.value("alpha3") == pytest.approx(-90, abs=2)
        assert "Position 3 belongs to the other assembly" in plate.text()
        plate.stroke([plate.spot(0, -70, 110), plate.spot(0, -90, 150)])  # move position 2 by M
        assert [plate.value("x2"), plate.value("y2")] == pytest.approx([-90, 150], abs=2)

        function.reveal()
        function.stroke([function.spot(1, 1, 0), function.spot(1, 1.1, 0)])
        assert function.value("x1") == pytest.approx(1.1, abs=0.02)
        function.press("Chebyshev's points")
        assert "largest error is 0.433°" in function.text()
