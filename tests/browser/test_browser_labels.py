"""The two label placers, in Python and in JavaScript, give the same answers."""

import numpy as np

from mechkit.view.render.browser import SCRIPTS
from mechkit.view.render.labels import place_label

WIDTH, HEIGHT = 240, 160


def crowded_case(chance):
    """A label among lines and dots, often so near an edge that it is pushed back inside."""
    at = chance.uniform(0, (WIDTH, HEIGHT))
    turn = chance.uniform(0, 2 * np.pi)
    ends = np.tile(at, 2) + chance.normal(0, 35, (chance.integers(12), 4))
    dots = at + chance.normal(0, 25, (chance.integers(6), 2))
    return {
        "style": {
            "room": chance.uniform(6, 110),
            "size": chance.uniform(10, 18),
            "gap": chance.uniform(0, 15),
            "free": bool(chance.random() < 0.85),
        },
        "at": at,
        "lean": np.array([np.cos(turn), np.sin(turn)]),
        "lines": np.column_stack([ends, chance.uniform(0.1, 1.5, len(ends))]),
        "boxes": np.column_stack([dots, chance.uniform(2, 15, dots.shape)]),
    }


def test_both_placers_choose_the_same_box(lab):
    chance = np.random.default_rng(1)
    cases = [crowded_case(chance) for _case in range(1500)]
    corners = np.zeros(2), np.array([WIDTH, HEIGHT])

    def placed(case, **changes):
        style = case["style"] | changes
        found = place_label(
            style, case["at"], case["lean"], corners, case["lines"], [case["boxes"]]
        )
        return np.append(*found)

    script = next(path for path in SCRIPTS if path.name == "labels.js").read_text("utf-8")
    call = f"placeLabel(it.style, it.at, it.lean, [0, 0, {WIDTH}, {HEIGHT}], it.lines, it.boxes)"
    as_lists = [{key: np.asarray(value).tolist() for key, value in it.items()} for it in cases]
    with lab.browser.new_page() as page:
        theirs = page.evaluate(f"cases => {{ {script}; return cases.map(it => {call}) }}", as_lists)

    ours = np.array([placed(case) for case in cases])
    np.testing.assert_allclose(theirs, ours, atol=1e-6)
    unmoved = np.array([placed(case, free=False) for case in cases])
    assert (np.abs(ours - unmoved).max(axis=1) > 1).mean() > 0.5  # most labels had to dodge
