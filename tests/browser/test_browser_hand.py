"""Each gesture on a picture, made with a real mouse and real fingers."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

CELL = """
import numpy as np
import mechkit as mk
from mechkit.view import *
from mechkit.view.scene.shapes import Handle
from mechkit.view.widgets.controls import Stepper

def draw(a, b, step):
    motion, playback = animate(mk.FourBar(a, b, 190, 150).mechanism(unit="mm"))
    angle, xlabel, readout = input_axis(motion)
    A, B, C, D = (1000 * motion.position(name) for name in "ABCD")
    shapes = [Line(np.stack(ends, axis=1), width=3) for ends in ((A, B), (B, C), (C, D))]
    shapes += [
        Handle(D[0], "D", {"a": a}, lambda x, y, frame, free: {"a": x}),
        Handle(B, "B", {"b": b}, lambda x, y, frame, free: {"b": np.hypot(x, y)}, shift=True),
    ]
    plot = curves(angle, {"x_B": B[:, 0], "y_B": B[:, 1]}, xlabel=xlabel, ylabel="mm")
    solid = Panel3D([Polygon([(0, 0, 0), (1, 0, 0), (0, 1, 1)])])
    panels = Row([Panel(shapes, equal=True), Column([plot, solid])])
    return Scene(panels, readouts=[readout], note=f"step {step}", playback=playback)

def slow(values):
    import time
    time.sleep(5)
    return Download("slow.txt", b"%d" % values["a"])

Explorer(draw, [
    Slider("a", "a", 200, 150, 260, 1),
    Slider("b", "b", 70, 40, 80, 1, reach=(1, 100)),
    Stepper("step", "Step", lambda values: 3 if values["a"] < 250 else 2),
    Button("Slow", slow),
])
"""
ANY_MECHANISM = 'mk.explore(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"))'
SCHEME, PLOT, SOLID = range(3)
SCROLL = "document.querySelector('.jp-WindowedPanel-outer').scrollTop"


@pytest.fixture(scope="module")
def notebook(lab):
    with lab.open(lab.write(CELL, ANY_MECHANISM, "#\n" * 60), touch=True) as opened:
        yield opened


@pytest.fixture
def explorer(notebook):
    explorer = notebook.explorers[0]
    explorer.press("Reset")
    explorer.scrub(0)
    return explorer


@pytest.fixture(params=["mouse", "finger"])
def drag(request, explorer):
    return explorer.stroke if request.param == "mouse" else explorer.touch


def arc(explorer, radius, degrees):
    turns = np.radians(degrees)
    return [explorer.spot(SCHEME, radius * np.cos(t), radius * np.sin(t)) for t in turns]


def angle(explorer):
    return 2 * explorer.frame()


def span(explorer, panel):
    return np.diff(explorer.limits(panel))[0]


def test_the_crank_follows_the_hand_through_zero_without_the_kernel(notebook, explorer, drag):
    messages, top = len(notebook.sent), notebook.page.evaluate(SCROLL)
    drag(arc(explorer, 45, [0, 45, 90]), steps=3)
    assert angle(explorer) == pytest.approx(90, abs=2)
    drag(arc(explorer, 70, [90, 30, -30, -60]), steps=3)
    assert angle(explorer) == pytest.approx(300, abs=2)
    assert (len(notebook.sent), notebook.page.evaluate(SCROLL)) == (messages, top)


def test_rocking_the_output_takes_the_crank_right_round(explorer):
    def pin(crank):
        # Where the circles about B and D meet, above the frame.
        b = 70 * np.exp(1j * np.radians(crank))
        gap = abs(200 - b)
        along = (gap**2 + 190**2 - 150**2) / (2 * gap)
        c = b + (200 - b) / gap * (along + 1j * np.sqrt(190**2 - along**2))
        return explorer.spot(SCHEME, c.real, c.imag)

    explorer.scrub(0.25)
    explorer.stroke([pin(crank) for crank in np.linspace(angle(explorer), 310, 12)], steps=1)
    assert angle(explorer) == pytest.approx(310, abs=4)


def test_a_fixed_pivot_moves_its_slider(explorer, drag):
    drag([explorer.spot(SCHEME, 200, 0), explorer.spot(SCHEME, 170, 0)])
    assert (explorer.value("a"), explorer.value("b")) == (pytest.approx(170, abs=1), 70)


def test_any_mechanism_is_turned_and_resized_by_its_scheme(notebook):
    explorer = notebook.explorers[1]
    explorer.scrub(0)
    explorer.stroke(arc(explorer, 70, [0, 45, 90]))
    assert angle(explorer) == pytest.approx(90, abs=2)
    explorer.stroke([explorer.spot(SCHEME, 200, 0), explorer.spot(SCHEME, 170, 0)])
    lengths = [explorer.value(name) for name in "abcd"]
    assert lengths == [pytest.approx(170, abs=2), 70, 190, 150]
    # So long a frame leaves the input only a rocker, whose frames cover other angles.
    (origin, y), (pivot, _y) = (explorer.spot(SCHEME, x, 0) for x in (0, lengths[0]))
    explorer.stroke([(pivot, y), (origin + (pivot - origin) * 285 / lengths[0], y)])
    assert "and back" in explorer.text()
    shown = re.search(r"φ1 = (\d+)°", explorer.text())
    assert int(shown[1]) == pytest.approx(90, abs=15)


def test_a_pin_is_moved_with_shift_or_with_the_button(explorer):
    explorer.page.keyboard.down("Shift")
    explorer.stroke([explorer.spot(SCHEME, 70, 0), explorer.spot(SCHEME, 90, 0)])
    explorer.page.keyboard.up("Shift")
    length = explorer.value("b")
    assert length == pytest.approx(90, abs=1)
    explorer.press("Move pins")
    explorer.reveal()
    expect(explorer.root.locator(".mk-pin")).to_be_visible()
    explorer.touch([explorer.spot(SCHEME, length, 0), explorer.spot(SCHEME, 50, 0)])
    explorer.press("Move pins")
    assert (explorer.value("b"), explorer.frame()) == (pytest.approx(50, abs=1), 0)


def test_the_cursor_shows_what_can_be_moved(explorer):
    cursors = []
    for place in ((SCHEME, 40, 0), (SCHEME, 200, 0), (SCHEME, 0, 120), (PLOT, 100, 0)):
        explorer.page.mouse.move(*explorer.spot(*place))
        cursors.append(explorer.root.locator(".mk-picture").evaluate("it => it.style.cursor"))
    assert cursors == ["grab", "move", "", "ew-resize"]


def test_a_curve_is_read_and_leads_the_mechanism(notebook, explorer, drag):
    messages = len(notebook.sent)
    drag([explorer.spot(PLOT, 240, 0)])
    assert angle(explorer) == 240
    lines = explorer.root.locator(".mk-tip div").all_text_contents()
    assert lines == ["Input angle φ1, °: 240", "xB: −35", "yB: −60.62"]
    drag([explorer.spot(PLOT, 30, 0), explorer.spot(PLOT, 120, 20)])
    assert (angle(explorer), len(notebook.sent)) == (120, messages)


def test_ctrl_and_wheel_zoom_about_the_pointer_and_a_drag_pans(explorer):
    page, whole, saved = explorer.page, explorer.limits(SCHEME), explorer.download("SVG")
    explorer.reveal()
    pointer = tuple(np.round(explorer.spot(SCHEME, 0, 120)))
    page.mouse.move(*pointer)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    expect(explorer.root.locator(".mk-fit")).to_be_enabled()
    assert span(explorer, SCHEME) < 0.9 * (whole[1] - whole[0])
    assert explorer.spot(SCHEME, 0, 120) == pytest.approx(pointer, abs=1)
    target = pointer[0] + 40, pointer[1] + 30
    explorer.stroke([pointer, target])
    assert explorer.spot(SCHEME, 0, 120) == pytest.approx(target, abs=1)
    explorer.stroke(arc(explorer, 45, [0, 60]))
    assert angle(explorer) == pytest.approx(60, abs=2)
    explorer.scrub(0)
    assert explorer.download("SVG") != saved
    explorer.press("Show all")
    assert (explorer.limits(SCHEME), explorer.download("SVG")) == (whole, saved)


@pytest.mark.parametrize("panel", [SCHEME, PLOT, SOLID])
def test_two_fingers_zoom(explorer, panel):
    def size():
        if panel == SOLID:
            return explorer.root.locator(".mk-turnable path").evaluate("it => it.getBBox().width")
        return 1 / span(explorer, panel)

    (x, y), before, ticks = explorer.middle(panel), size(), explorer.text()
    explorer.touch([(x - 30, y), (x - 60, y)], [(x + 30, y), (x + 60, y)])
    assert size() == pytest.approx(2 * before, rel=0.02)
    assert (explorer.text() != ticks) == (panel == PLOT)


@pytest.mark.parametrize("panel", [SCHEME, PLOT, SOLID])
def test_the_wheel_and_an_upright_swipe_scroll_the_page(explorer, panel):
    page, before = explorer.page, explorer.picture()

    def wheel(x, y):
        page.mouse.move(x, y)
        page.mouse.wheel(0, 60)

    for scroll in (wheel, lambda x, y: explorer.touch([(x, y), (x, y - 60), (x, y - 60)])):
        explorer.reveal()
        top = page.evaluate(SCROLL)
        scroll(*(explorer.spot(SCHEME, -20, 130) if panel == SCHEME else explorer.middle(panel)))
        page.wait_for_function(f"{SCROLL} > {top} + 20")
        page.wait_for_timeout(300)  # a swipe's scroll runs on
    assert explorer.picture() == before


def test_full_screen_enlarges_the_picture_and_keeps_the_gestures(explorer):
    def crank():
        return explorer.spot(SCHEME, 70, 0)[0] - explorer.spot(SCHEME, 0, 0)[0]

    small = crank()
    explorer.press("Full screen")
    explorer.page.wait_for_function("document.fullscreenElement")
    assert crank() > 1.2 * small
    explorer.stroke(arc(explorer, 45, [0, 60]))
    assert angle(explorer) == pytest.approx(60, abs=2)
    explorer.press("Full screen")
    explorer.page.wait_for_function("!document.fullscreenElement")


def test_steps_keep_the_position_and_follow_their_count(explorer):
    explorer.scrub(0.5)
    for _press in range(2):
        explorer.press("Next ›")
    assert ("step 3" in explorer.text(), angle(explorer)) == (True, 180)
    explorer.type("a", 255)
    assert explorer.control("step").locator(".mk-step").text_content() == "2 / 2"
    explorer.press("‹ Back")
    assert "step 1" in explorer.text()


def test_a_typed_value_stretches_the_slider_or_is_explained(explorer):
    told, slider = explorer.root.locator(".mk-told"), explorer.control("b").locator("[type=range]")
    explorer.type("b", 95)
    assert (explorer.value("b"), slider.input_value(), told.text_content()) == (95, "95", "")
    explorer.type("a", 720)
    assert explorer.value("a") == 260
    expect(told).to_have_text("a: 720 is too much here. The most allowed, 260, is used.")
    explorer.press("Reset")
    assert (slider.get_attribute("max"), told.text_content()) == ("80", "")


def test_a_slow_download_arrives_though_a_slider_moves(explorer):
    with explorer.page.expect_download() as saved:
        explorer.root.get_by_role("button", name="Slow").click()
        expect(explorer.root.locator(".mk-late")).to_be_visible(timeout=60_000)
        explorer.type("a", 210)
    assert (saved.value.path().read_bytes(), explorer.value("a")) == (b"200", 210)


def test_a_phone_gets_the_panels_one_above_another(notebook, explorer):
    page, wide = notebook.page, explorer.picture()
    page.set_viewport_size({"width": 412, "height": 768})
    notebook.command("application:toggle-left-area")
    expect(explorer.root).to_contain_class("mk-stacked", timeout=60_000)
    explorer.settle()
    heights = explorer.root.locator(".mk-picture text[display=inline]").evaluate_all(
        "texts => texts.map(it => it.getAttribute('font-size') * it.getScreenCTM().a)"
    )
    assert min(heights) >= 10
    assert explorer.middle(SCHEME)[1] < explorer.middle(PLOT)[1] < explorer.middle(SOLID)[1]
    assert explorer.root.evaluate("it => it.scrollWidth <= it.clientWidth")
    page.set_viewport_size({"width": 1366, "height": 768})
    expect(explorer.root).not_to_contain_class("mk-stacked", timeout=60_000)
    assert explorer.picture() == wide
