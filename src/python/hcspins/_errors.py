"""The package's exceptions and its warning."""

import inspect
import warnings


class HcspinsError(Exception):
    """The base of all errors. Raised as such where the program failed, as on a full disk or a run of an unknown format."""

    __module__ = "hcspins"


class BadInputError(HcspinsError, ValueError):
    """A sweep, a directory or an argument was refused. Nothing was changed."""

    __module__ = "hcspins"


class ProgramError(HcspinsError):
    """The program is missing, or is of a version that the package cannot use."""

    __module__ = "hcspins"


class StoppedError(HcspinsError):
    """Something outside Python stopped the program. Its work is saved, and the same call goes on from there."""

    __module__ = "hcspins"


class HcspinsWarning(UserWarning):
    """A warning of the program's, or a doubt about an error bar."""

    __module__ = "hcspins"


def warn(message: str) -> None:
    """Issues a warning that points at the user's own line, however deep in the package it arose."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, HcspinsWarning, stacklevel=level)
