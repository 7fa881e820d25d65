def test_structure_chapter(lab):
    with lab.open("01_structure.ipynb") as notebook:
        stand, groups, locomotive, mill, misfit = notebook.explorers

        before = stand.picture()
        stand.scrub(0.5)
        assert "roll" in stand.text() and stand.picture() != before

        locomotive.slide("third", 1)
        assert "misses the pin D by 5 mm" in locomotive.text()
        assert not locomotive.root.locator(".mk-play").is_visible()

        groups.choose("name", "Pump valve linkage")
        assert "III(2, 3, 4, 5)" in groups.text()
        groups.choose("driven_by", "slider")
        assert "II(2, 3) → II(4, 5)" in groups.text()
        before = groups.picture()
        groups.scrub(0.9)
        assert groups.picture() != before

        assert "q = 3" in mill.text()
        before = mill.picture()
        mill.turn()
        assert mill.picture() != before
        mill.press("Five pins, cure 2")
        assert "W = 5" in mill.text() and "self-aligning" in mill.text()
        mill.press("Two rods, cure 1")
        assert "along link 4" in mill.text()
        mill.choose("G", "p₂ pin in a slot (class 4)")
        assert "W = 1 (working: 1, local: 0), q = 0" in mill.text()
        assert "G, 3" in mill.text()

        misfit.slide("length", 1)
        assert "2.00 mm" in misfit.text()
        misfit.slide("tilt", 0)
        assert "0.50°" in misfit.text()
        misfit.press("Five pins, cure 1")
        assert "The misfit is zero" in misfit.text()
