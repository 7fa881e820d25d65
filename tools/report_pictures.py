"""Draw the figures of docs/report.md and docs/dynamics.md: python tools/report_pictures.py"""

from pathlib import Path

from mechkit.chapters.your_mechanism import machine
from mechkit.report import Project, project_scene

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"

if __name__ == "__main__":
    for file, name, show in (
        ("report_positions", "shaper", "positions"),
        ("dynamics_flywheel", "four_stroke", "dynamics"),
    ):
        (IMAGES / f"{file}.png").write_bytes(project_scene(Project(machine(name)), show).png())
