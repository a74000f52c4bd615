"""Which passes run, in which order. Start reading at `run`."""

from cnotopt.pipeline.result import Result
from cnotopt.pipeline.run import optimize

__all__ = ["Result", "optimize"]
