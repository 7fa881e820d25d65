import io
import re
import zipfile

import pytest
from playwright.sync_api import expect

import mechkit as mk
from mechkit.chapters.your_mechanism import template
from mechkit.report import Project
from tools.explorer_driver import PATIENCE_SECONDS


def test_sliders_move_and_the_buttons_give_the_report_and_its_files(lab):
    with lab.open("08_your_mechanism.ipynb") as notebook:
        _shaper, stroke, plans, *_steps, flywheel, _compressor, catalogue, mine = notebook.explorers

        assert "K = 1.626" in stroke.text()
        stroke.type("AC", 280)
        assert "H = 594.3" in stroke.text()
        stroke.choose("rpm", "clockwise")
        assert "K = 0.5" in stroke.text()

        plans.press("Next ›")
        assert "Through b draw a line" in plans.text()
        plans.choose("number", "set by the slider")
        before = plans.picture()
        plans.slide("position", 0.4)
        assert plans.picture() != before
        plans.type("rpm", 0)
        assert "The speed must be" in plans.problem()
        plans.type("rpm", -60)
        plans.choose("show", "the balancing load")
        assert "Zhukovsky's lever" in plans.text()

        flywheel.type("delta", 0.025)
        assert "= 351." in flywheel.text()

        catalogue.choose("name", "Swinging conveyor")
        assert mk.loads(catalogue.download("Download its file")).name == "Swinging conveyor"

        mine.type("rpm", 720)
        assert mine.value("rpm") == 720
        archive = zipfile.ZipFile(io.BytesIO(mine.download("Download drawings and tables")))
        assert "positions.svg" in archive.namelist()
        report = mine.download("Download the report").decode()

    page = lab.browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(report)
    page.emulate_media(media="print")
    assert page.title() == "Six-bar press" and "= 720 rpm" in page.inner_text("body")
    assert page.locator(".ruler").bounding_box()["width"] == pytest.approx(50 / 25.4 * 96, abs=0.1)
    widest = page.evaluate(
        "Math.max(...[...document.querySelectorAll('table, svg')]"
        ".map(each => each.getBoundingClientRect().width))"
    )
    assert widest <= 182.1 / 25.4 * 96 and not requests
    page.context.close()


def test_a_student_starts_a_file_mends_a_mistake_and_gets_its_report(lab):
    seen = {"timeout": PATIENCE_SECONDS * 1e3}
    with lab.open("ru/08_your_mechanism.ipynb") as notebook:
        page, keys = notebook.page, notebook.page.keyboard
        cell = page.locator(".jp-CodeCell", has_text="start_file")
        file = lab.folder / "ru" / "мой.toml"

        def click_line(text):
            cell.evaluate("cell => cell.scrollIntoView()")
            cell.locator(".cm-line", has_text=text).first.click()

        def retype_crank(line):
            page.locator(".jp-DirListing-item", has_text=file.name).dblclick()
            page.locator(".jp-FileEditor .cm-line", has_text="AB = ").first.click()
            keys.press("End")
            keys.press("Shift+Home")
            keys.type(line)
            with page.expect_response(lambda r: r.request.method == "PUT" and ".toml" in r.url):
                keys.press("Control+s")
            page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", has_text="08_your").click()
            click_line("scheme = ")
            keys.press("Shift+Enter")

        click_line('file = ""')
        keys.press("Home")
        for _ in 'file = "':
            keys.press("ArrowRight")
        keys.type(file.name)
        keys.press("Shift+Enter")

        retype_crank("AB = 75,5")
        line = file.read_text("utf-8").splitlines().index("AB = 75,5") + 1
        output = cell.locator(".jp-OutputArea")
        expect(output).to_contain_text(re.compile(rf"Строку {line}\b"), **seen)
        assert "Traceback" not in output.inner_text()

        retype_crank("AB = 75.5")
        expect(output).to_contain_text("75,5; 0)".replace(" ", "\u00a0"), **seen)
        keys.press("Shift+Enter")
        stroke = Project(mk.load(file)).stroke
        length = f"{1000 * (stroke.high - stroke.low):.1f}".replace(".", ",")
        expect(page.locator(".mk-view").last).to_contain_text(f"H = {length}", **seen)

        mine = notebook.explorers[-1]
        mine.choose("show", "по шагам: силовой расчёт по группам")
        mine.choose("number", "4")
        mine.press("Далее ›")
        assert "относительно точки E" in mine.text()
        report = mine.download("Скачать отчёт").decode()
    assert length in report and "Положение 4" in report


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
        for view in ("the plan of positions", "the balancing load", "velocities and accelerations"):
            explorer.choose("show", view)
            assert all(names[point] in explorer.text() for point in "ABC")
            assert not notebook.page.locator(".mk-view :is(img, b, mjx-container)").count()
