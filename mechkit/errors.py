"""Every error that a user can cause. Each message names the cause and the cure."""

__all__ = [
    "AssemblyError",
    "IndeterminateError",
    "InputError",
    "MechkitError",
    "SelfLockingError",
    "StructureError",
    "UnboundedReactionError",
]


class MechkitError(Exception):
    """Base of every error that a user can cause."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback through code that the student never wrote.
        return [f"{type(self).__name__}: {self}"]


class InputError(MechkitError, ValueError):
    """A file, a name or a number that cannot be used as given."""


class StructureError(MechkitError):
    """The links and pairs do not form a mechanism that the solver can take apart."""


class AssemblyError(MechkitError):
    """The links cannot be put together at the input asked for."""


class UnboundedReactionError(MechkitError):
    """A reaction has no finite value at a special position."""


class IndeterminateError(MechkitError):
    """Statics alone cannot give a force, because a passive constraint shares it with others."""


class SelfLockingError(MechkitError):
    """Friction jams the mechanism over `ranges` of the input, as (low, high) pairs."""

    def __init__(self, message: str, ranges: tuple[tuple[float, float], ...] = ()) -> None:
        super().__init__(message)
        self.ranges = ranges
