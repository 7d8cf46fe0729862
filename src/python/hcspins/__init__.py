"""Runs HardcoreSpins from Python, and analyses its bins and configurations.

The program ``hcspins`` does all the simulating. It must be on the ``PATH``, or named by the environment variable ``HCSPINS``.

>>> run = hcspins.run({"sizes": [16, 32], "models": [{"delta": "0.5pi"}]}, out="runs/scan")
>>> point = run.point(L=32)
>>> value, error = point.estimate(lambda mean: mean.cluster_size / mean.chi)
"""

from ._errors import BadInputError, HcspinsError, HcspinsWarning, ProgramError, StoppedError
from ._point import Point
from ._run import Run
from ._statistics import Estimate
from ._sweeps import open, run, submit
from ._version import VERSION

__version__ = VERSION

__all__ = [
    "BadInputError",
    "Estimate",
    "HcspinsError",
    "HcspinsWarning",
    "Point",
    "ProgramError",
    "Run",
    "StoppedError",
    "open",
    "run",
    "submit",
]
