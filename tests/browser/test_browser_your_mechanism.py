import io
import zipfile

import pytest

import mechkit as mk

pytestmark = pytest.mark.browser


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
