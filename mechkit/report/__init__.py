"""The course-project analysis of any mechanism, as a printable page with drawings and tables."""

from .document import Report, write_report
from .project import Project
from .scenes import project_scene

__all__ = ["Project", "Report", "project_scene", "write_report"]
