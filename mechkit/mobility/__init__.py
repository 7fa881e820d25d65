"""Spatial schemes: structural formulas, true mobility, redundant constraints and their cures."""

from .counts import Count, Counts, count
from .rank import Mobility, analyse, self_aligning
from .scheme import PAIR_KINDS, Freedom, Pair, Scheme
from .table import LoopTable, Strain, Use, misfit, mobility_table, strains

__all__ = [
    "PAIR_KINDS",
    "Count",
    "Counts",
    "Freedom",
    "LoopTable",
    "Mobility",
    "Pair",
    "Scheme",
    "Strain",
    "Use",
    "analyse",
    "count",
    "misfit",
    "mobility_table",
    "self_aligning",
    "strains",
]
