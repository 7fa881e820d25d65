"""From slider to picture, frame rates and Run All, in real JupyterLab under Chromium."""

import time
from collections.abc import Iterator
from statistics import median

from mechkit.chapters import CHAPTERS
from tools.explorer_driver import LiveExplorer
from tools.jupyterlab_driver import Lab, find_chromium, start_lab

from .timing import Row, compared, milliseconds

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

explorer = four_bar_explorer()

@interact(b=(20, 400))
def draw(b=70):
    scene = explorer.set(b=b).scene
    figure, axes = plt.subplot_mosaic("ab;ac", figsize=(9.6, 4.1), dpi=100)
    for ax, panel in zip(axes.values(), scene.panels):
        for shape in panel.shapes:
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

# Times each move until the frame that shows its picture has been painted.
TIME_MOVES = """async (slider, count) => {
  const root = slider.closest('.mk-view, .widget-interact');
  const live = root.matches('.mk-view');
  const picture = () => live ? root.dataset.revision : root.querySelector('img')?.src;
  const start = live ? slider.valueAsNumber : Number(slider.noUiSlider.get());
  const step = live ? slider.step * (slider.max - start > count * slider.step ? 1 : -1) : 1;
  const times = [];
  for (let move = 1; move <= count + 1; move++) {
    const value = start + step * (move > count ? 0 : move);
    const before = picture(), began = performance.now();
    await new Promise((done) => {
      const watcher = new MutationObserver(() => {
        if (picture() && picture() !== before) done(watcher.disconnect());
      });
      watcher.observe(root, { attributes: true, childList: true, subtree: true });
      if (!live) return slider.noUiSlider.set(value);
      slider.value = value;
      slider.dispatchEvent(new Event('input'));
    });
    if (!live) await root.querySelector('img').decode();
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    times.push(performance.now() - began);
    await new Promise((done) => setTimeout(done, 40));
  }
  return times.slice(0, count);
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
        ours, floor, baseline = _four_bar(lab)
        yield compared("slider to picture, four-bar", ours, "interact", baseline, 8)
        yield compared("the same for one bare line", floor, "interact", baseline, None)
        yield from _workbook(lab, baseline)


def _four_bar(lab: Lab) -> list[float]:
    """Median seconds for our four-bar, a bare line and the baseline, taken in turns."""
    with lab.open(lab.write(FOUR_BAR, BARE_LINE, BASELINE)) as notebook:
        sliders = notebook.page.locator('[data-name="b"] [type=range], .noUi-target')
        notebook.page.locator(".widget-interact img").wait_for(state="attached")
        times: list[list[float]] = [[], [], []]
        for _round in range(4):
            for slider, taken in zip(sliders.all(), times):
                slider.evaluate("slider => slider.scrollIntoView({block: 'start'})")
                notebook.page.wait_for_timeout(500)
                taken += slider.evaluate(TIME_MOVES, 15)
    return [median(taken) / 1e3 for taken in times]


def _workbook(lab: Lab, baseline: float) -> Iterator[Row]:
    run_all, moves, whole, playing, turning = {}, {}, {}, {}, {}
    for chapter in CHAPTERS:
        with lab.open(chapter.notebook, run=False) as notebook:
            start = time.perf_counter()
            notebook.run()
            run_all[chapter.slug] = time.perf_counter() - start
            for number, explorer in enumerate(notebook.explorers, 1):
                name = f"{chapter.slug} {number}"
                explorer.reveal()
                explorer.picture()  # stops playback
                times = []
                for slider in explorer.sliders():
                    control = explorer.control(slider).locator("[type=range]")
                    times += (taken := control.evaluate(TIME_MOVES, 7))
                    moves[f"{name}, {slider}"] = median(taken) / 1e3
                if times:
                    whole[name] = median(times) / 1e3
                if explorer.root.locator(".mk-play").is_visible():
                    playing[name] = _playback_rate(explorer)
                if explorer.root.locator(".mk-turnable").count():
                    turning[name] = _turning_rate(explorer)
    for work, seconds, target in (("explorer", whole, 4), ("single slider", moves, None)):
        name = max(seconds, key=seconds.__getitem__)
        yield compared(f"slowest {work} ({name})", seconds[name], "interact", baseline, target)
    yield compared(
        f"median of {len(moves)} sliders", median(moves.values()), "interact", baseline, None
    )
    for work, rates in (("playback", playing), ("turning in 3D", turning)):
        name = min(rates, key=rates.__getitem__)
        yield Row(
            f"slowest {work} ({name})",
            f"{rates[name]:.0f} frames/s",
            "",
            "",
            "50",
            rates[name] >= 50,
        )
    name = max(run_all, key=run_all.__getitem__)
    yield Row(
        f"slowest Run All ({name})", milliseconds(run_all[name]), "", "", "10 s", run_all[name] < 10
    )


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
