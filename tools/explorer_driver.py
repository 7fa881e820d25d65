"""Works one explorer on a page with the mouse, the keys and fingers, as a reader would."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from playwright.sync_api import Locator, expect

PATIENCE_SECONDS = 150

Point = tuple[float, float]


class LiveExplorer:
    """One explorer on the page. Each action returns when its picture has arrived."""

    def __init__(self, root: Locator) -> None:
        self.root, self.page = root, root.page

    def reveal(self) -> None:
        # Lab does not lay out cells that are off the screen, so the first scroll may miss.
        for _ in range(2):
            self.root.evaluate("root => root.scrollIntoView({block: 'center'})")
            self.page.wait_for_timeout(100)

    def settle(self) -> None:
        expect(self.root).not_to_have_attribute("aria-busy", "true", timeout=PATIENCE_SECONDS * 1e3)

    def control(self, name: str) -> Locator:
        return self.root.locator(f'.mk-control[data-name="{name}"]')

    def sliders(self) -> list[str]:
        """The names of the sliders that are shown."""
        rows = self.root.locator(".mk-slider:not([hidden])")
        return rows.evaluate_all("rows => rows.map(row => row.dataset.name)")

    def value(self, name: str) -> float:
        return float(self.control(name).locator(".mk-number").input_value().replace(",", "."))

    def slide(self, name: str, fraction: float) -> None:
        """Move a slider with the mouse: 0 is its low end and 1 its high end."""
        self._pull(self.control(name).locator("[type=range]"), fraction)

    def type(self, name: str, value: float | str) -> None:
        box = self.control(name).locator(".mk-number")
        box.fill(str(value))
        box.press("Enter")
        self.settle()

    def choose(self, name: str, option: str | int) -> None:
        """Pick an option by its label or by its index."""
        select = self.control(name).locator("select")
        if isinstance(option, int):
            select.select_option(index=option)
        else:
            select.select_option(label=option)
        self.settle()

    def tick(self, name: str, on: bool = True) -> None:
        self.control(name).locator("input").set_checked(on)
        self.settle()

    def press(self, label: str) -> None:
        self.root.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def download(self, label: str) -> bytes:
        """Press a button such as "SVG", and return the file that the browser saves."""
        with self.page.expect_download() as saved:
            self.press(label)
        return saved.value.path().read_bytes()

    def scrub(self, fraction: float) -> None:
        self._pull(self.root.locator(".mk-scrubber"), fraction)

    def drag(self, panel: str, start: Point, end: Point | None = None) -> None:
        """Click a named panel, or drag across it, at points in its data coordinates."""
        self.reveal()
        layer = self.root.locator(f'.mk-draggable[data-name="{panel}"]')
        x1, x2, y1, y2 = map(float, str(layer.get_attribute("data-limits")).split(","))
        ends = [((x - x1) / (x2 - x1), (y2 - y) / (y2 - y1)) for x, y in (start, end or start)]
        first, last = (self._at(layer.locator("rect"), *each) for each in ends)
        self.stroke([first, last])

    def turn(self, right: float = 80, down: float = 20) -> None:
        """Drag the first 3D panel by so many pixels."""
        self.reveal()
        x, y = self._at(self.root.locator(".mk-turnable rect").first, 0.5, 0.5)
        self.stroke([(x, y), (x + right, y + down)])

    def limits(self, panel: int) -> list[float]:
        """The left, right, bottom and top limits of a flat panel. Panels count from 0."""
        return [
            float(end) for end in str(self._layer(panel).get_attribute("data-limits")).split(",")
        ]

    def spot(self, panel: int, x: float, y: float) -> Point:
        """Where a flat panel's point (x, y) is in the window. `reveal` the explorer first."""
        x1, x2, y1, y2 = self.limits(panel)
        return self._at(
            self._layer(panel).locator("rect"), (x - x1) / (x2 - x1), (y2 - y) / (y2 - y1)
        )

    def middle(self, panel: int) -> Point:
        """Where the middle of a flat or 3D panel is in the window."""
        return self._at(self._layer(panel).locator("rect"), 0.5, 0.5)

    def stroke(self, path: Sequence[Point], steps: int = 6) -> None:
        """Press the mouse at the first of these points of the window, and drag it through them."""
        self.page.mouse.move(*path[0])
        self.page.mouse.down()
        for before, point in pairwise(path):
            if point != before:
                self.page.mouse.move(*point, steps=steps)
        self.page.mouse.up()
        self.settle()

    def touch(self, *paths: Sequence[Point], steps: int = 6) -> None:
        """As `stroke`, with a finger for each path. The notebook must be opened with `touch`."""
        session = self.page.context.new_cdp_session(self.page)

        def send(kind: str, fingers: Sequence[Point]) -> None:
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        places = list(zip(*paths, strict=True))
        send("touchStart", places[0])
        for before, after in pairwise(places):
            for fingers in np.linspace(before, after, steps + 1)[1:]:
                send("touchMove", fingers.tolist())
        send("touchEnd", [])
        session.detach()
        self.settle()

    def frame(self) -> int:
        """The number of the frame that is shown."""
        return int(self.root.locator(".mk-scrubber").input_value())

    def picture(self) -> list[str]:
        """The geometry on the screen. It stops playback, so two of these can be compared."""
        self.root.evaluate("root => root.querySelector('.mk-play[aria-pressed=true]')?.click()")
        paths = self.root.locator(".mk-picture path")
        return paths.evaluate_all("paths => paths.map(path => path.getAttribute('d'))")

    def text(self) -> str:
        """All text in the picture, a line for each piece; "M_d" reads "Md"."""
        return "\n".join(self.root.locator(".mk-picture text[display=inline]").all_text_contents())

    def problem(self) -> str:
        return self.root.locator(".mk-problem").text_content() or ""

    def screenshot(self, path: Path | str) -> None:
        """Save the whole window, with this explorer in the middle."""
        self.reveal()
        self.page.screenshot(path=path)

    def _layer(self, panel: int) -> Locator:
        return self.root.locator(".mk-picture > svg").nth(panel + 1)

    def _at(self, element: Locator, across: float, down: float) -> Point:
        box = element.bounding_box()
        assert box, "the element is not shown"
        x = min(max(across * box["width"], 1), box["width"] - 1)
        return box["x"] + x, box["y"] + down * box["height"]

    def _pull(self, slider: Locator, fraction: float) -> None:
        # A click on the knob itself would move nothing, so take hold at the end far from the knob.
        self.reveal()
        far = slider.evaluate("s => Number(s.value - s.min < s.max - s.value)")
        self.stroke([self._at(slider, far, 0.5), self._at(slider, fraction, 0.5)], steps=1)
