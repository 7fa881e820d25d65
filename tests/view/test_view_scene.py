import io
import re
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from mechkit import MechkitError, set_language
from mechkit.view import (
    Band,
    Label,
    Line,
    Marker,
    Panel,
    Panel3D,
    Polygon,
    Readout,
    Row,
    Scene,
    Table,
    curves,
    number,
)
from mechkit.view.scene.layout import lay_out
from mechkit.view.scene.text import braced

SVG = "{http://www.w3.org/2000/svg}"
SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)


def pixels(scene, frame=None):
    return np.asarray(Image.open(io.BytesIO(scene.png(frame))).convert("RGB")).astype(int)


def texts(scene):
    return list(ElementTree.fromstring(scene.svg()).iter(f"{SVG}text"))


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6), st.floats(1e-3, 1e6), st.booleans())
def test_equal_panel_holds_its_shapes_at_one_scale(shift, width, height, axes):
    panel = Panel([Line(SQUARE * (width, height) + shift)], equal=True, axes=axes)
    layer = lay_out(Scene(panel)).layers[1]
    left, top, across, down = layer.box
    points = layer.marks[0].points[0]
    assert (points >= (left - 0.01, top - 0.01)).all()
    assert (points <= (left + across + 0.01, top + down + 0.01)).all()
    x1, x2, y1, y2 = layer.limits
    assert across / (x2 - x1) == pytest.approx(down / (y2 - y1), rel=1e-5)


def test_tick_labels_stand_at_their_values():
    page, plot = lay_out(
        Scene(curves([0, 360], {"": [0.25, 2.5]}, xlabel="φ, °", ylabel="u"))
    ).layers
    places = {m.style["texts"][0]: m.points[0, 0] for m in page.marks if m.kind == "text"}
    end = plot.marks[0].points[0, -1]
    assert (places["360"][0], places["2.50"][1]) == pytest.approx(tuple(end))


@pytest.mark.parametrize("level", [0.0, 5.0])
def test_rounding_noise_is_drawn_as_a_level_line(level):
    noisy = level + 1e-15 * np.array([1, -1, 2])
    plot = lay_out(Scene(curves([0, 1, 2], {"": noisy}, xlabel="x", ylabel="y"))).layers[1]
    assert np.ptp(plot.marks[0].points[..., 1]) < 0.01


def test_frames_move_and_hide_shapes():
    marker = Marker([(0, 0), (1, 0), (1, 0)], size=10, shown=[True, True, False])
    scene = Scene(Panel([marker], ylim=(-1, 1)), width=200, height=100)
    columns = [np.flatnonzero((pixels(scene, i) < 100).any(axis=(0, 2))) for i in range(3)]
    assert columns[0].max() < 200 < columns[1].min()
    assert not len(columns[2])


def test_shapes_must_agree_on_the_number_of_frames():
    with pytest.raises(ValueError, match="frames"):
        Scene(Panel([Marker(np.zeros((3, 2))), Marker(np.zeros((4, 2)))])).png()


def test_nan_breaks_a_line_and_a_band_fills_the_height():
    line = Line([(0, 0), (1, 0), (np.nan, np.nan), (2, 0), (3, 0)], width=6)
    image = pixels(Scene(Panel([line, Band(2.2, 2.8, colour="blue")]), width=300, height=100))
    assert image[:, 300].min() == 255
    assert image[:, 100].min() < 100
    assert (image[20:180, 470, 0] < 240).all()


@pytest.mark.parametrize(("azimuth", "channel"), [(0, 0), (180, 2)])
def test_the_nearer_face_covers_the_farther(azimuth, channel):
    faces = [
        Polygon(np.c_[np.full(4, x), SQUARE], colour=colour, opacity=1)
        for x, colour in ((1, "red"), (0, "blue"))
    ]
    scene = Scene(Panel3D(faces, azimuth=azimuth, elevation=0), width=100, height=100)
    assert pixels(scene)[100, 100].argmax() == channel


def test_labels_of_one_point_keep_apart():
    labels = [Label((0, 0), name) for name in ("A1", "B1", "C1", "D1")]
    found = texts(Scene(Panel(labels)))
    places = np.array([(float(t.get("x")), float(t.get("y"))) for t in found])
    gaps = np.abs(places[:, None] - places)[np.triu_indices(4, 1)]
    assert ((gaps[:, 0] > 12) | (gaps[:, 1] > 9)).all()


def test_markup_in_names_stays_text():
    name = r"<script>$\frac$ & my_link"
    scene = Scene(Row([Panel([Label((0, 0), name)], title=name), Table([[name]])]), note=name)
    assert [text.text for text in texts(scene)] == [name] * 4


@pytest.mark.parametrize(
    ("typed", "read"),
    [("M_d, N", "M_{d}, N"), ("u_21²", "u_{21}²"), ("R′_A", "R′_{A}"), ("my_link", "my_link")],
)
def test_subscripts(typed, read):
    assert braced(typed) == read


def test_numbers_follow_the_language_and_have_no_minus_zero():
    assert [number(-1e-9, 2), number(-1.5), number(np.nan)] == ["0.00", "−1.5", "—"]
    set_language("ru")
    sheet = lay_out(Scene(Panel([]), readouts=[Readout("u = {}.", [-1e-9, 1.25, np.inf])]))
    assert sheet.layers[0].marks[0].style["texts"] == ["u = 0,00.", "u = 1,25.", "u = —."]


def test_svg_at_true_scale():
    scene = Scene(Panel([Line([(0, 0), (0.4, 0.3)], colour="red")], equal=True))
    root = ElementTree.fromstring(scene.svg(scale=0.002))
    assert root.get("width") == root.get("viewBox").split()[2] + "pt"
    assert all(float(clip.get("height")) > 0 for clip in root.iter(f"{SVG}rect"))
    (line,) = (p for p in root.iter(f"{SVG}path") if "#d55e00" in p.get("style", ""))
    x1, y1, x2, y2 = np.array(re.findall(r"[\d.]+", line.get("d")), float) * 25.4 / 72
    assert (x2 - x1, y1 - y2) == pytest.approx((200, 150), rel=1e-5)
    for scale in (1e-9, 0, -1, np.nan):
        with pytest.raises(MechkitError, match="scale"):
            scene.svg(scale=scale)


def test_csv_writes_a_shared_column_once():
    plots = [curves([0, 90], {"": [k, 2.5]}, xlabel="φ_1", ylabel=f"=y{k}") for k in (1, 2)]
    lines = Scene(Row(plots)).csv().decode("utf-8-sig").splitlines()
    assert lines == ["φ1,'=y1,'=y2", "0,1,2", "90,2.5,2.5"]


def test_a_still_ignores_the_users_matplotlib_style():
    scene = Scene(Panel([Line(SQUARE), Label((0, 0), "A")], xlabel="x"), width=200, height=150)
    before = scene.png()
    with matplotlib.style.context(
        ["dark_background", {"font.family": "serif", "path.sketch": (2, 9, 2)}]
    ):
        assert scene.png() == before
