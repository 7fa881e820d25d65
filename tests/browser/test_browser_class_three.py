import pytest


def test_the_explorers_answer_their_controls_and_the_hand(lab):
    with lab.open("05_class_three.ipynb") as notebook:
        pump, assemblies, branches, spool = notebook.explorers

        pump.scrub(0.5)
        assert "Neutral" in pump.text()
        pump.stroke([pump.spot(0, 0, 20), pump.spot(0, -5, 19)])
        assert "The left channel" in pump.text()

        assert "Assemblies at this angle: 4." in assemblies.text()
        assemblies.reveal()
        assemblies.stroke([assemblies.spot(0, 5.2, 19.3), assemblies.spot(0, -14, 14)])
        assert assemblies.value("phi1") == pytest.approx(135, abs=4)
        assert "Assemblies at this angle: 2." in assemblies.text()
        assemblies.press("Six assemblies")
        assert "Assemblies at this angle: 6." in assemblies.text()

        branches.reveal()
        branches.stroke([branches.spot(0, 5, 50), branches.spot(0, 12, 44)])
        assert (branches.value("bx"), branches.value("by")) == pytest.approx((12, 44), abs=1)
        branches.type("bx", 5)
        branches.type("by", 50)
        before = branches.picture()
        branches.slide("a", 0.9)
        assert branches.picture() != before
        branches.drag("branches", (90, 40), (60, -50))
        assert branches.value("phi1") == pytest.approx(60, abs=2)
        assert "The one drawn has XF ≈ −" in branches.text()

        assert "0.10 %" in spool.text()
        spool.reveal()
        spool.stroke([spool.spot(0, 5, 50), spool.spot(0, 10, 50)])
        assert spool.value("bx") == pytest.approx(10, abs=1)
        spool.type("bx", 5)
        spool.type("by", 50)
        spool.type("a", 10)
        assert "0.80 %" in spool.text()
        spool.type("a", 30)
        spool.slide("swing", 1)
        assert "dead position" in spool.problem()
