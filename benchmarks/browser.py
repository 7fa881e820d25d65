"""Pictures a second under a slider, frame rates and Run All, in real JupyterLab under Chromium."""

import time
from collections.abc import Iterator
from statistics import median

from mechkit.chapters import CHAPTERS
from tools.explorer_driver import LiveExplorer
from tools.jupyterlab_driver import Lab, Notebook, find_chromium, start_lab

from .timing import Row, compared, milliseconds

SMOOTH = 50  # frames a second

FOUR_BAR = "from mechkit.chapters.start import four_bar_explorer\nfour_bar_explorer()"

# Next to nothing to compute or to draw: what JupyterLab, the kernel and a repaint cost alone.
BARE_LINE = """
from mechkit.view import Explorer, Line, Panel, Scene, Slider
Explorer(
    lambda b: Scene(Panel([Line([(0, 0), (b, 1)])], xlim=(0, 400))),
    [Slider("b", "b", 70, 20, 400, 1)],
)
"""

# The scene of chapter 0's four-bar, drawn for one position with ordinary pyplot calls.
BASELINE = """
import matplotlib.pyplot as plt, numpy as np
from ipywidgets import interact
from mechkit import view
from mechkit.view.scene.marks import points_of
from mechkit.view.scene.shapes import Handle

explorer = four_bar_explorer()

@interact(b=(20, 400))
def draw(b=70):
    scene = explorer.set(b=b).scene
    figure, axes = plt.subplot_mosaic("ab;ac", figsize=(9.6, 4.1), dpi=100)
    for ax, panel in zip(axes.values(), scene.panels):
        for shape in panel.shapes:
            if isinstance(shape, Handle):
                continue
            colour = view.PALETTE[shape.colour][0]
            if isinstance(shape, view.Rule):
                ax.axvline(shape.x[scene.frame], color=colour)
                continue
            frames = points_of(shape)
            at = frames[scene.frame % len(frames)]
            if isinstance(shape, view.Label):
                ax.annotate(shape.text, at[0], (5, 5), textcoords="offset points", color=colour)
            elif isinstance(shape, view.Arrow):
                ax.annotate("", at[1], at[0], arrowprops={"arrowstyle": "->", "color": colour})
            elif isinstance(shape, view.Polygon):
                ax.fill(*at.T, color=colour, alpha=shape.opacity)
            else:
                ax.plot(*at.T, "o" if isinstance(shape, view.Marker) else "-", color=colour)
        ax.set(xlabel=panel.xlabel, title=panel.ylabel)
        ax.grid()
    axes["a"].set_aspect("equal")
    axes["a"].axis("off")
    plt.show()
"""

# Moves a slider to and fro at every frame of the screen, as a hand does, and counts the frames
# that bring a new picture. The first picture starts the clock, and the last one stops it.
DRAG_SLIDER = """async (slider, milliseconds) => {
  const root = slider.closest('.mk-view, .widget-interact');
  const live = root.matches('.mk-view');
  const picture = () => live ? root.dataset.revision : root.querySelector('img')?.src;
  const start = live ? slider.valueAsNumber : Number(slider.noUiSlider.get());
  const [up, down] = live ? [slider.max - start, slider.min - start] : [330, -50];
  const room = up > -down ? up : down;
  const step = Math.sign(room) * (live ? slider.step : 1);
  const steps = Math.min(Math.round(room / step), 20);
  const move = (value) => {
    if (!live) return slider.noUiSlider.set(value);
    slider.value = value;
    slider.dispatchEvent(new Event('input'));
  };
  const times = [];
  let shown = picture();
  const began = performance.now();
  for (let frame = 1; performance.now() - began < milliseconds || times.length < 3; frame++) {
    move(start + step * (steps - Math.abs(frame % (2 * steps) - steps)));
    await new Promise(requestAnimationFrame);
    if (picture() && picture() !== shown) times.push(performance.now());
    shown = picture() ?? shown;
  }
  move(start);
  return (1000 * (times.length - 1)) / (times.at(-1) - times[0]);
}"""

# Frames a second in which the crank moves, while the pointer goes round its pivot.
TURN_CRANK = """async (root, [x, y, radius]) => {
  const [picture, scrubber] = ['.mk-picture', '.mk-scrubber'].map((it) => root.querySelector(it));
  let moved = 0;
  const began = performance.now();
  for (let frame = 1; performance.now() - began < 3000; frame++) {
    const [before, angle] = [scrubber.value, frame / 10];
    picture.dispatchEvent(new PointerEvent('pointermove', { pointerId: 1, buttons: 1,
      clientX: x + radius * Math.cos(angle), clientY: y - radius * Math.sin(angle) }));
    await new Promise(requestAnimationFrame);
    moved += scrubber.value !== before;
  }
  return (moved * 1000) / (performance.now() - began);
}"""

# Frames a second, or 0 if the picture stands still. With a start, each frame drags from there.
COUNT_FRAMES = """async (root, start) => {
  let changed = false, frames = 0;
  const watcher = new MutationObserver(() => (changed = true));
  watcher.observe(root.querySelector('.mk-picture'), { attributes: true, subtree: true });
  const began = performance.now();
  while (performance.now() - began < 1500) {
    if (start) root.querySelector('.mk-turnable rect').dispatchEvent(new PointerEvent(
      'pointermove', { bubbles: true, pointerId: 1, buttons: 1,
                       clientX: start[0] + 2 * frames + 2, clientY: start[1] }));
    await new Promise(requestAnimationFrame);
    frames += 1;
  }
  watcher.disconnect();
  return (changed * frames * 1000) / (performance.now() - began);
}"""


def rows() -> Iterator[Row]:
    chromium = find_chromium()
    if chromium is None:
        raise SystemExit("No Chromium was found. Put one on the PATH or in MECHKIT_CHROMIUM.")
    with start_lab(chromium) as lab:
        with lab.open(lab.write(FOUR_BAR, BARE_LINE, BASELINE)) as notebook:
            ours, floor, baseline = _four_bar(notebook)
            crank = _crank_rate(notebook.explorers[0])
        yield _pictures("dragging a slider, four-bar", ours, baseline, 10)
        yield _pictures("the same for one bare line", floor, baseline)
        yield _frames("dragging the four-bar's crank", crank)
        yield from _workbook(lab, baseline)


def _pictures(work: str, ours: float, baseline: float, target: float | None = None) -> Row:
    """A row for pictures a second. `target` is how many times as many as `interact` we aim at."""
    row = compared(work, 1 / ours, "interact", 1 / baseline, target)
    return row._replace(ours=f"{ours:.0f} pictures/s", peer=f"interact, {baseline:.1f} pictures/s")


def _frames(work: str, rate: float) -> Row:
    return Row(work, f"{rate:.0f} frames/s", "", "", f"{SMOOTH}", rate >= SMOOTH)


def _four_bar(notebook: Notebook) -> list[float]:
    """Median pictures a second for our four-bar, a bare line and the baseline, taken in turns."""
    page = notebook.page
    sliders = page.locator('[data-name="b"] [type=range], .noUi-target')
    page.locator(".widget-interact img").wait_for(state="attached")
    rates: list[list[float]] = [[], [], []]
    for _round in range(5):
        for slider, found in zip(sliders.all(), rates):
            slider.evaluate("slider => slider.scrollIntoView({block: 'start'})")
            page.wait_for_timeout(1500)  # for the last answers to the drag before
            found.append(slider.evaluate(DRAG_SLIDER, 3000))
    page.wait_for_timeout(1500)
    return [median(found) for found in rates]


def _workbook(lab: Lab, baseline: float) -> Iterator[Row]:
    run_all, whole, playing, turning = {}, {}, {}, {}
    sliders: dict[str, float] = {}
    for chapter in CHAPTERS:
        with lab.open(chapter.notebook, run=False) as notebook:
            start = time.perf_counter()
            notebook.run_all()
            run_all[chapter.slug] = time.perf_counter() - start
            notebook.finish_scrolling()
            for explorer in notebook.explorers:
                explorer.picture()  # stops playback
            for number, explorer in enumerate(notebook.explorers, 1):
                name = f"{chapter.slug} {number}"
                explorer.reveal()
                rates = {}
                for slider in explorer.sliders():
                    control = explorer.control(slider).locator("[type=range]")
                    rates[f"{name}, {slider}"] = control.evaluate(DRAG_SLIDER, 1000)
                    explorer.settle()
                sliders |= rates
                if rates:
                    whole[name] = median(rates.values())
                if explorer.root.locator(".mk-play").is_visible():
                    playing[name] = _playback_rate(explorer)
                if explorer.root.locator(".mk-turnable").count():
                    turning[name] = _turning_rate(explorer)
    for work, rates, target in (("explorer", whole, 6), ("single slider", sliders, None)):
        name = min(rates, key=rates.__getitem__)
        yield _pictures(f"slowest {work} ({name})", rates[name], baseline, target)
    yield _pictures(f"median of {len(sliders)} sliders", median(sliders.values()), baseline)
    for work, rates in (("playback", playing), ("turning in 3D", turning)):
        name = min(rates, key=rates.__getitem__)
        yield _frames(f"slowest {work} ({name})", rates[name])
    name = max(run_all, key=run_all.__getitem__)
    yield Row(
        f"slowest Run All ({name})", milliseconds(run_all[name]), "", "", "10 s", run_all[name] < 10
    )


def _crank_rate(explorer: LiveExplorer) -> float:
    explorer.scrub(0)
    (x, y), hold = explorer.spot(0, 0, 0), explorer.spot(0, 50, 0)
    mouse = explorer.page.mouse
    mouse.move(*hold)
    mouse.down()
    rate = explorer.root.evaluate(TURN_CRANK, [x, y, hold[0] - x])
    mouse.up()
    return float(rate)


def _playback_rate(explorer: LiveExplorer) -> float:
    button = explorer.root.locator(".mk-play")
    button.click()
    rate = explorer.root.evaluate(COUNT_FRAMES, None)
    button.click()
    return float(rate)


def _turning_rate(explorer: LiveExplorer) -> float:
    box = explorer.root.locator(".mk-turnable rect").first.bounding_box()
    assert box
    start, mouse = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2], explorer.page.mouse
    mouse.move(*start)
    mouse.down()
    rate = explorer.root.evaluate(COUNT_FRAMES, start)
    mouse.up()
    return float(rate)
