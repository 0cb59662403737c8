"""A run on Spark, from its flags to its tables."""

import math
import time
from collections.abc import Mapping, Sequence

from pyspark import cloudpickle
from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

from cutsql import _command
from cutsql._command import Error
from cutsql._results import Results, describe, warn
from cutsql.spark import _tasks
from cutsql.spark._input import Input, batch_rows, check_graphs, with_batches
from cutsql.spark._output import Folder
from cutsql.spark._solve import Solved
from cutsql.spark._tables import tables
from cutsql.spark._tasks import Json

BATCHES_IN_TASK = 4


def run(edges: DataFrame | str, demands: DataFrame | str | None = None, **options: object) -> Results[DataFrame]:
    """Does what `cutsql run` does on Spark, and returns the result tables as DataFrames.

    The keywords are its flags, with underscores, and `task_edges`: the most edges that one task may
    hold. Each source, such as `nodes`, is a DataFrame or the path of Parquet files. With `out`, the
    tables are written there too.

    Raises Error if nothing was solved. If only some graphs or problems fail, it warns, and lists
    them in `failures`.
    """
    given = {"edges": edges, "demands": demands, **options}
    frames = {key: value for key, value in given.items() if isinstance(value, DataFrame)}
    flags = _command.flags(given | dict.fromkeys(frames, "DataFrame"))
    spark = next(iter(frames.values())).sparkSession if frames else SparkSession.builder.getOrCreate()
    results = execute(spark, flags, plan(flags), frames)
    warn(results.failures)
    return results


def plan(flags: Sequence[str]) -> Json:
    """Has cutsql check the flags, and pick out those that the driver acts on."""
    return _tasks.ask("plan", flags, {})


def execute(spark: SparkSession, flags: Sequence[str], planned: Json, frames: Mapping[str, DataFrame]) -> Results[DataFrame]:
    started = time.monotonic()
    folder = Folder(spark, planned["out"]) if planned["out"] else None
    sources = {name: frames[name] if name in frames else _read(spark, name, path) for name, path in planned["sources"].items()}
    _ship(spark)
    solved = _solve(spark, Input(sources, flags, planned["graphs"] or []), flags, planned)
    failures = [failure for batch in solved.batches for failure in batch.failures]
    if not any(batch.counts["cut_results"] for batch in solved.batches):
        raise Error(describe(failures))
    results = Results(tables(spark, solved, planned["run"] | {"seconds": time.monotonic() - started}), failures)
    if folder:
        folder.replace(results)
    return results


def _read(spark: SparkSession, name: str, path: str) -> DataFrame:
    """Reads Parquet. A folder such as graph=007 keeps its text."""
    setting = "spark.sql.sources.partitionColumnTypeInference.enabled"
    before = spark.conf.get(setting)
    try:
        spark.conf.set(setting, "false")
        return spark.read.parquet(path)
    except AnalysisException as error:
        raise Error(f'--{name} "{path}": {error.getMessage()}') from None
    finally:
        spark.conf.set(setting, str(before))


def _ship(spark: SparkSession) -> None:
    """Sends the binary to the executors as a file, and the tasks' code with the tasks."""
    if not any(file.endswith("/cutsql") for file in spark.sparkContext.listFiles):
        spark.sparkContext.addFile(_command.binary())
    for module in (_command, _tasks):
        cloudpickle.register_pickle_by_value(module)


def _solve(spark: SparkSession, source: Input, flags: Sequence[str], planned: Json) -> Solved:
    solved, cores, task_edges = Solved(), spark.sparkContext.defaultParallelism, planned["task_edges"]
    census = source.census().coalesce(cores).persist()
    try:
        check_graphs(census, planned["graphs"] or [])
        large = f.col("edges") > task_edges
        rows, larges = census.agg(f.sum(f.when(~large, f.col("rows"))), f.count_if(large)).collect()[0]
        size = batch_rows(rows or 0, cores, task_edges)
        graphs = with_batches(census, size)
        if rows:
            batches = math.ceil(rows / size)
            tasks = min(batches, max(8 * cores, batches // BATCHES_IN_TASK))
            solved.add_batches(source, flags, graphs.where(~large), tasks)
        for graph in graphs.where(large).collect() if larges else []:
            solved.add_large(source, flags, graph)
    finally:
        census.unpersist()
    solved.batches.sort(key=lambda batch: batch.number)
    return solved
