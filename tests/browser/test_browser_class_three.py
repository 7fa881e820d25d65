import pytest


def test_all_three_explorers_answer_their_controls(lab):
    with lab.open("05_class_three.ipynb") as notebook:
        assemblies, branches, spool = notebook.explorers

        assert "Assemblies at this angle: 4." in assemblies.text()
        assemblies.type("phi1", 120)
        assert "Assemblies at this angle: 2." in assemblies.text()
        assemblies.press("Six assemblies")
        assert "Assemblies at this angle: 6." in assemblies.text()

        before = branches.picture()
        branches.slide("a", 0.9)
        assert branches.picture() != before
        branches.drag("branches", (90, 40), (60, -50))
        assert branches.value("phi1") == pytest.approx(60, abs=2)
        assert "The one drawn has XF = −" in branches.text()

        assert "0.42 %" in spool.text()
        spool.type("a", 10)
        assert "1.76 %" in spool.text()
        spool.type("a", 30)
        spool.slide("swing", 1)
        assert "dead position" in spool.problem()
