"""Chapter 8: a whole course project, checked from one small file."""

from .catalogue import CATALOGUE, machine, start_file, template
from .explorers import catalogue_explorer, project_explorer, shaper_picture, stroke_explorer
from .tasks import TASKS

EXPLORERS = (stroke_explorer, project_explorer, catalogue_explorer)

__all__ = [
    "CATALOGUE",
    "EXPLORERS",
    "TASKS",
    "catalogue_explorer",
    "machine",
    "project_explorer",
    "shaper_picture",
    "start_file",
    "stroke_explorer",
    "template",
]
