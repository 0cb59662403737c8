"""Runs cutsql on Apache Spark: many graphs in batches, and a graph too large for a task in shards."""

from importlib.util import find_spec

if not (find_spec("pyspark") and find_spec("pandas")):
    raise ModuleNotFoundError("cutsql.spark needs PySpark and pandas; install cutsql with its extra, as cutsql[spark]")

from cutsql.spark._run import run

__all__ = ["run"]
