"""A picture as plain data: panels of shapes, arranged in rows and columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import zip_longest
from typing import Any, ClassVar, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ...tables import csv_bytes
from .shapes import Shape, Text
from .text import plain

Limits = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Panel:
    """A flat drawing or plot. It has axes if it has an axis label, unless `axes` says otherwise.

    Limits left out are fitted to all frames. `equal` gives x and y one scale. Ticks are values,
    or a mapping from value to text. A panel with a `name` reports clicks and drags to its
    explorer's `on_drag`. `columns` (heading: values) is what "save CSV" writes.
    """

    shapes: Sequence[Shape]
    _: KW_ONLY
    title: Text = ""
    xlabel: str = ""
    ylabel: str = ""
    xlim: Limits | None = None
    ylim: Limits | None = None
    xticks: Sequence[float] | Mapping[float, str] | None = None
    yticks: Sequence[float] | Mapping[float, str] | None = None
    equal: bool = False
    axes: bool | None = None
    name: str = ""
    columns: Mapping[str, ArrayLike] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Panel3D:
    """A view that the mouse turns, z up. Polygons are sorted by depth; the rest lies over them.

    It has axes if it has `labels`. `limits` is three (low, high) pairs, and nothing is cut to
    them. Without `equal` they are stretched to a cube. The camera's angles are in degrees.
    `ticks` are the values marked on all three axes; by default, round ones that fit.
    """

    shapes: Sequence[Shape]
    _: KW_ONLY
    title: Text = ""
    labels: tuple[str, str, str] | None = None
    limits: Sequence[Limits] | None = None
    equal: bool = True
    azimuth: float = -60.0
    elevation: float = 22.0
    zoom: float = 1.0
    ticks: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A small table of text, placed like a panel. `colours` maps (row, column) to a colour."""

    rows: Sequence[Sequence[Text]]
    _: KW_ONLY
    header: Sequence[str] = ()
    title: Text = ""
    colours: Mapping[tuple[int, int], str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Row:
    """Parts side by side, with widths in the ratio of `sizes`."""

    parts: Sequence["Part"]
    sizes: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Column:
    """Parts one above another, with heights in the ratio of `sizes`."""

    parts: Sequence["Part"]
    sizes: Sequence[float] | None = None


Part = Panel | Panel3D | Table | Row | Column


class Renderer(Protocol):
    """What turns a scene into a file. Scenes know none: `mechkit.view` hands them `still`."""

    def render(
        self, scene: "Scene", kind: str, frame: int | None, *, scale: float | None = None
    ) -> bytes:
        """One frame as a "png" or an "svg" file."""

    def bundle(self, scene: "Scene", name: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """The data and the metadata of a cell's output."""


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    """A whole picture. As a cell's last line it shows as a still of `frame`.

    `readouts` (one line) and `note` (wrapped) go under the panels, inside `height`. A scene whose
    shapes move is played in `seconds`, round and round ("cycle") or there and back ("rock").
    `width` and `height` are in pixels.

    >>> from mechkit.view import Line
    >>> scene = Scene(Panel([Line([(0, 0), (2, 1)])], xlabel="x, m"), height=150)
    >>> scene.png()[:4]
    b'\\x89PNG'
    """

    renderer: ClassVar[Renderer]

    content: Part
    _: KW_ONLY
    note: Text = ""
    readouts: Sequence[Text] = ()
    width: float = 960
    height: float = 400
    playback: Literal["cycle", "rock"] = "cycle"
    seconds: float = 3.5
    frame: int = 0

    def __repr__(self) -> str:
        return "<Scene>"

    @property
    def panels(self) -> list[Panel | Panel3D | Table]:
        """Every panel and table, in reading order."""
        return list(_leaves(self.content))

    def png(self, frame: int | None = None) -> bytes:
        """One frame as the bytes of a PNG file; the scene's own `frame` unless one is given."""
        return self.renderer.render(self, "png", frame)

    def svg(self, frame: int | None = None, *, scale: float | None = None) -> str:
        """One frame as SVG text.

        With `scale`, in data units per millimetre of paper, the scene must be one flat panel. The
        sheet is then as large as the drawing needs, and prints true to scale.
        """
        return self.renderer.render(self, "svg", frame, scale=scale).decode()

    def csv(self) -> bytes:
        """The `columns` of all panels as a CSV file. A column that panels share is written once."""
        columns: list[tuple[str, list[Any]]] = []
        for panel in self.panels:
            for heading, values in getattr(panel, "columns", {}).items():
                column = plain(heading), np.ravel(values).tolist()
                if column not in columns:
                    columns.append(column)
        return csv_bytes(zip_longest(*([heading, *values] for heading, values in columns)))

    def _repr_mimebundle_(self, **_options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.renderer.bundle(self, repr(self))


def _leaves(part: Part) -> Iterator[Panel | Panel3D | Table]:
    if isinstance(part, Row | Column):
        for inner in part.parts:
            yield from _leaves(inner)
    else:
        yield part
