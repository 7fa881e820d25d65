import io
import re
import zipfile

import pytest

import mechkit as mk
from mechkit.chapters.your_mechanism import template


def test_sliders_move_and_the_buttons_give_the_report_and_its_files(lab):
    with lab.open("08_your_mechanism.ipynb") as notebook:
        stroke, plans, flywheel, catalogue, mine = notebook.explorers

        assert "K = 1.639" in stroke.text()
        stroke.type("AC", 280)
        assert "H = 603.6" in stroke.text()
        stroke.choose("rpm", "clockwise")
        assert "K = 0.5" in stroke.text()

        before = plans.picture()
        plans.slide("position", 0.4)
        assert plans.picture() != before
        plans.type("rpm", 0)
        assert "The speed must be" in plans.problem()
        plans.type("rpm", -60)
        plans.choose("show", "the balancing load")
        assert "Zhukovsky's lever" in plans.text()

        flywheel.type("delta", 0.025)
        assert "= 353." in flywheel.text()

        catalogue.choose("name", "Swinging conveyor")
        assert mk.loads(catalogue.download("Download its file")).name == "Swinging conveyor"

        mine.type("rpm", 90)
        archive = zipfile.ZipFile(io.BytesIO(mine.download("Download drawings and tables")))
        assert "positions.svg" in archive.namelist()
        report = mine.download("Download the report").decode()

    page = lab.browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(report)
    page.emulate_media(media="print")
    assert page.title() == "Six-bar press" and "= 90 rpm" in page.inner_text("body")
    assert page.locator(".ruler").bounding_box()["width"] == pytest.approx(50 / 25.4 * 96, abs=0.1)
    widest = page.evaluate(
        "Math.max(...[...document.querySelectorAll('table, svg')]"
        ".map(each => each.getBoundingClientRect().width))"
    )
    assert widest <= 182.1 / 25.4 * 96 and not requests
    page.context.close()


def test_names_stay_text_in_the_live_picture(lab):
    names = {"B": "<img src=x>", "C": "$C$", "A": "=1+1", "guide": "<b>"}
    text = template("slider_crank").replace("Slider-crank", "<i>$1$</i>")
    for old, new in names.items():
        text = re.sub(rf'\b{old}(?= = )|"{old}"', f'"{new}"', text)
    cell = (
        "import mechkit as mk\nfrom mechkit.chapters import your_mechanism\n"
        f"your_mechanism.project_explorer(mk.loads({text!r}))"
    )
    with lab.open(lab.write(cell)) as notebook:
        (explorer,) = notebook.explorers
        for view in ("the 12 positions", "the balancing load", "velocities and accelerations"):
            explorer.choose("show", view)
            assert all(names[point] in explorer.text() for point in "ABC")
            assert not notebook.page.locator(".mk-view :is(img, b, mjx-container)").count()
