"""The course-project analysis of any mechanism, as a printable page with drawings and tables."""

from .document import Report, write_report
from .project import Project

__all__ = ["Project", "Report", "write_report"]
