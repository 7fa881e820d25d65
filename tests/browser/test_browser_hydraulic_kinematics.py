def test_the_explorers_of_chapter_6_respond(lab):
    with lab.open("06_hydraulic_kinematics.ipynb") as notebook:
        machine, bisection, motion, ends = notebook.explorers

        machine.reveal()
        machine.stroke([machine.spot(0, 1778, 282), machine.spot(0, 1400, 1130)])
        assert machine.frame() > 55

        assert "Assemblies: 4." in bisection.text()
        bisection.scrub(1)
        assert "Halving 10" in bisection.text()
        bisection.press("A close pair")
        assert "Assemblies: 6." in bisection.text()
        bisection.slide("length", 1)
        assert "Assemblies: 0." in bisection.text()

        for index, slider in enumerate(("a_x_A", "b_ED", "c_OE")):
            motion.choose("kind", index)
            before = motion.picture()
            motion.slide(slider, 1)
            assert motion.picture() != before and not motion.problem()
        motion.choose("show", "Point K")
        assert "v, m/s" in motion.text()

        assert "1.6 and 1.4" in ends.text()
        ends.type("shortest", 700)
        assert "5.3 and 1.4" in ends.text()
