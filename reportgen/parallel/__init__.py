"""Work in other processes or on a Dask cluster, through one kind of `Executor`."""

from reportgen.parallel.delegation import Delegated, delegate, preload
from reportgen.parallel.executors import cores, open_executor

__all__ = ["Delegated", "cores", "delegate", "open_executor", "preload"]
