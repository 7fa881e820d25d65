import pytest


def test_sliders_the_diagram_point_and_the_3d_view_all_move(lab):
    with lab.open("02_grashof_zones.ipynb") as notebook:
        wiper, _machines, reach, plane, space = notebook.explorers

        wiper.reveal()
        wiper.stroke([wiper.spot(0, 120, 0), wiper.spot(0, 150, 0)])
        assert wiper.value("a") == pytest.approx(150, abs=2)
        assert "double-rocker" in wiper.text()

        before = reach.picture()
        reach.slide("a", 0.85)
        assert reach.picture() != before
        assert "can only rock" in reach.text()
        assert reach.frame() > 60  # B stays above the frame when the crank becomes a rocker

        before = plane.picture()
        plane.drag("diagram", (125, 110), (20, 100))
        assert plane.picture() != before
        assert [plane.value("a"), plane.value("d")] == pytest.approx([20, 100], abs=1)
        assert "Zone: double-crank" in plane.text()

        plane.drag("diagram", (102, 51))
        assert [plane.value("a"), plane.value("d")] == [100, 50]
        assert "double-crank, crank-rocker, double-rocker" in plane.text()

        plane.drag("diagram", (100, 50), (195, 10))
        assert "No mechanism" in plane.text()
        plane.drag("diagram", (195, 10), (150, 150))
        assert "Zone: crank-rocker" in plane.text()

        before = space.picture()
        space.turn()
        turned = space.picture()
        assert turned != before
        space.tick("crank_rocker", on=False)
        assert len(space.picture()) < len(turned)
        space.tick("crank_rocker")
        assert space.picture() == turned  # a redraw keeps the camera
        space.type("c", 0.5)
        assert "Zone: double-rocker, c turns" in space.text()
