"""What is special to four-bars: Grashof zones, their diagrams and the orderings of four lengths."""

from .lengths import FourBar, Zone

__all__ = ["FourBar", "Zone"]
