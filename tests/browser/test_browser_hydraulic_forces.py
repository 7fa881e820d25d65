def test_the_explorers_of_chapter_7_respond(lab):
    with lab.open("07_hydraulic_forces.ipynb") as notebook:
        gauge, reactions, loop, bore = notebook.explorers

        assert "Lifting: 9.6 MPa" in gauge.text()

        before = reactions.picture()
        reactions.slide("load", 1)
        assert reactions.picture() != before
        reactions.choose("kind", 2)
        reactions.choose("body", "Link 5")
        assert "R′45 =" in reactions.text()

        before = loop.picture()
        loop.slide("a_OE", 0)
        assert loop.picture() != before
        loop.press("Reset")
        loop.slide("mu", 0)
        assert "turns 0 J" in loop.text()
        assert "Retraction" in loop.download("CSV").decode()

        bore.choose("bore", "80")
        assert "stalls" in bore.text()
        bore.type("pressure", 20)
        assert "The lift takes 4.8 s" in bore.text()
