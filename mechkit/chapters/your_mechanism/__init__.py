"""Chapter 8: the linkage of a course project, checked from one small file."""

from .catalogue import CATALOGUE, machine, start_file, template
from .explorers import catalogue_explorer, project_explorer
from .shaper import shaper_explorer, shaper_picture, stroke_explorer
from .tasks import TASKS

EXPLORERS = (shaper_explorer, stroke_explorer, project_explorer, catalogue_explorer)

__all__ = [
    "CATALOGUE",
    "EXPLORERS",
    "TASKS",
    "catalogue_explorer",
    "machine",
    "project_explorer",
    "shaper_explorer",
    "shaper_picture",
    "start_file",
    "stroke_explorer",
    "template",
]
