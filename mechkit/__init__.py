"""Planar linkages for the Theory of Mechanisms and Machines workbook."""

from .errors import MechkitError
from .i18n import set_language

__all__ = ["MechkitError", "set_language"]
