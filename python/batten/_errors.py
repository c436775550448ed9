"""The errors that the package raises."""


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
