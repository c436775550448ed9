"""The errors that the package raises, and its warnings."""

import sys
import warnings


class InvalidInput(ValueError):
    """The data or an option is malformed. The message names the file, row or option.

    Messages count rows from 1, as the command does.
    """


class Infeasible(ValueError):
    """The input is well formed, but no spline can do what was asked.

    `least_tolerance` is the tolerance that the data needs, if too tight a one was the cause.
    """

    def __init__(self, message: str, least_tolerance: float | None = None) -> None:
        super().__init__(message)
        self.least_tolerance = least_tolerance


class GaveUp(Infeasible):
    """A search ended without a result, though some spline may well do what was asked."""


class Cancelled(Exception):
    """A `progress` callback returned False before there was a result."""


def warn(message: str) -> None:
    """Warns at the user's line, however deep in the package the cause was found."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
