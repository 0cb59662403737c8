"""Cuts and partitions of graphs that are kept in tables.

`run` solves them on this machine, `cutsql.spark.run` on Spark, and `load` adds graph_cut to SQLite.
"""

from cutsql._command import Error
from cutsql._local import run
from cutsql._results import Failure, FailureWarning, Results
from cutsql._sqlite import load

__all__ = ["Error", "Failure", "FailureWarning", "Results", "load", "run"]
