"""Fair timing of two ways to do one job, and the row that reports it."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    result: str
    target: str = ""
    met: bool | None = None


def side_by_side(*jobs: Callable[[], object], rounds: int = 200) -> list[float]:
    """The median seconds of each job, taken in turns so that a busy machine slows all alike."""
    times: list[list[float]] = [[] for _job in jobs]
    for _round in range(rounds + 1):
        for job, taken in zip(jobs, times):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [median(taken[1:]) for taken in times]


def compared(work: str, ours: float, peer: str, theirs: float, target: float | None) -> Row:
    """`target` is how many times quicker than the peer we aim to be."""
    ratio = theirs / ours
    return Row(
        work,
        milliseconds(ours),
        f"{peer}, {milliseconds(theirs)}",
        f"{ratio:.1f}× as quick",
        f"{target:g}×" if target else "",
        ratio >= target if target else None,
    )


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds * 1e3:.0f} ms"


def require_agreement(what: str, ours: object, theirs: object, tolerance: float) -> None:
    miss = np.abs(np.subtract(np.asarray(ours), np.asarray(theirs))).max()
    if not miss <= tolerance * np.abs(np.asarray(ours)).max():
        raise SystemExit(f"{what}: the peer's answer differs by {miss:g}, so timing it is void.")
