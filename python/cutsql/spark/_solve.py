"""The two paths: batches of whole graphs, and one graph in shards."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from pyspark import RDD, StorageLevel
from pyspark.sql import DataFrame, Row
from pyspark.sql import functions as f

from cutsql._command import Error
from cutsql._results import Failure
from cutsql.spark import _tasks
from cutsql.spark._input import Input
from cutsql.spark._tasks import Json, Message

FILES = "batch long, table string, body binary"


@dataclass
class Batch:
    """What was found on some graphs. Its ids count from 1."""

    number: int
    counts: Counter[str]  # of the rows in each table
    failures: list[Failure]
    text_ids: bool
    rows: dict[str, list[Json]] = field(default_factory=dict)  # those that the driver has

    @classmethod
    def of(cls, number: int, answer: Json, counts: Counter[str]) -> "Batch":
        failures = [Failure(**failure) for failure in answer["failures"] or []]
        return cls(number, counts, failures, answer["text_ids"], answer.get("rows", {}))


@dataclass
class Solved:
    batches: list[Batch] = field(default_factory=list)
    files: list[tuple[str | None, DataFrame]] = field(default_factory=list)  # with their table, or None for any

    def add_batches(self, tables: Input, flags: Sequence[str], graphs: DataFrame, tasks: int) -> None:
        """Solves the graphs that a task can hold, with one process for each batch."""
        rows, layout = tables.rows(list(tables.tables))
        graphs = graphs.select(f.col("graph").alias("name"), "batch")
        rows = rows.join(graphs, f.col("graph").eqNullSafe(f.col("name"))).drop("name")
        batches = rows.repartition(tasks, "batch").groupBy("batch")
        files = batches.applyInArrow(partial(_tasks.solve_batch, flags, layout), FILES)
        files.persist(StorageLevel.DISK_ONLY)
        for row in files.where(f.col("table") == _tasks.SUMMARY).collect():
            answer = json.loads(row.body)
            if answer["error"]:
                files.unpersist()
                raise Error(answer["error"])
            self.batches.append(Batch.of(row.batch, answer, Counter(answer["counts"])))
        self.files.append((None, files))

    def add_large(self, tables: Input, flags: Sequence[str], graph: Row) -> None:
        """Carries out the orders of the coordinator, a process on the driver, until it has cut one graph."""
        spark = tables.tables["edges"].frame.sparkSession
        context, datasets = spark.sparkContext, list[RDD[Message]]()
        request = {"graph": graph.graph, "rows": {name: graph[name] for name in tables.tables}}
        with _tasks.start("large", flags, request) as coordinator:
            while (order := coordinator.answer())["order"] != "done":
                inputs = [datasets[i] for i in order["inputs"] or []]
                if order["order"] == "reports":
                    coordinator.tell(context.runJob(inputs[0], _tasks.reports, [0]))
                    continue
                if order["order"] == "load":
                    chunks, layout = tables.chunks(graph.graph, order["chunks"])
                    scattered = chunks.mapInArrow(partial(_tasks.scatter, flags, layout, order["step"]), "to long, body binary")
                    sent = scattered.rdd.map(lambda row: (row.to, bytes(row.body)))
                else:
                    # Datasets with the same partitioner are united partition by partition.
                    sent = context.union(inputs).mapPartitionsWithIndex(partial(_tasks.run_step, order["step"]))
                datasets.append(sent.partitionBy(order["fanout"], _tasks.partition_of))
        counts = Counter({table: len(rows) for table, rows in order["rows"].items()})
        for file in order["files"] or []:
            counts[file["table"]] += file["rows"]
            files = datasets[file["dataset"]].flatMap(partial(_tasks.as_file, graph.batch, file["table"]))
            self.files.append((file["table"], spark.createDataFrame(files, FILES, verifySchema=False)))
        self.batches.append(Batch.of(graph.batch, order, counts))
