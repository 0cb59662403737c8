"""Names the graph of each row, and deals the graphs out to batches."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as f
from pyspark.sql.types import FractionalType, NumericType

from cutsql._command import Error
from cutsql.spark._tasks import Layout, ask

SAMPLE_ROWS = 4096
SAMPLE_GRAPH = "\0"
DEFAULT_GRAPH = "default"

# A batch's rows: enough to pay for its process, and few enough to keep every core busy.
LEAST_BATCH, MOST_BATCH = 2_000, 100_000


@dataclass
class Table:
    """One of the user's tables. Its columns are renamed as `Layout` has them, since any text may name them."""

    name: str
    frame: DataFrame
    roles: Mapping[str, int]  # the positions of the columns that cutsql reads
    graph: Column

    def field(self, role: str) -> str:
        return f"{self.name}_{self.roles[role]}"

    def is_number(self, role: str) -> bool:
        return isinstance(self.frame.schema[self.field(role)].dataType, NumericType)


class Input:
    """The tables of a run."""

    def __init__(self, frames: Mapping[str, DataFrame], flags: Sequence[str], graphs: Sequence[str]) -> None:
        self.samples = {name: frame.limit(SAMPLE_ROWS).toArrow() for name, frame in frames.items()}
        with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
            for name, sample in self.samples.items():
                pq.write_table(sample, Path(folder, name))
            found = ask("columns", flags, {"folder": folder})
        self.graph_column = found["edges"].get("graph", "cutsql_graph")
        self.tables: dict[str, Table] = {}
        for name in sorted(frames, key=lambda name: name != "edges"):
            names = frames[name].columns
            columns = {"graph": self.graph_column} | found[name]  # a table without rows shows none
            roles = {role: names.index(column) for role, column in columns.items() if column in names}
            table = Table(name, frames[name].toDF(*(f"{name}_{i}" for i in range(len(names)))), roles, f.lit(DEFAULT_GRAPH))
            if "graph" in roles:
                table.graph = _name(table.frame, table.field("graph"))
            elif self.tables:
                table.graph = f.lit(self._only_graph())
            if graphs:
                table.frame = table.frame.where(table.graph.isin(list(graphs)))
            self.tables[name], self.samples[name] = table, self._as_sample(self.samples[name], roles.get("graph"))

    def _only_graph(self) -> str:
        """Rows that name no graph belong to the only one, or else to the default graph."""
        edges = self.tables["edges"]
        names = edges.frame.select(edges.graph).distinct().take(2) if "graph" in edges.roles else []
        return str(names[0][0]) if len(names) == 1 else DEFAULT_GRAPH

    def _as_sample(self, rows: pa.Table, graph_at: int | None) -> pa.Table:
        column = self.graph_column, pa.repeat(SAMPLE_GRAPH, rows.num_rows)
        return rows.append_column(*column) if graph_at is None else rows.set_column(graph_at, *column)

    def rows(self, names: Sequence[str], graph: str | None = None) -> tuple[DataFrame, Layout]:
        """Returns the rows of some tables together."""
        frames = []
        for number, table in enumerate(self.tables[name] for name in names):
            others = [field for i, field in enumerate(table.frame.columns) if i != table.roles.get("graph")]
            frames.append(table.frame.select(table.graph.alias("graph"), f.lit(number).alias("table"), *others))
        layout = Layout(self.graph_column, {name: self.samples[name] for name in names}, graph)
        return reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), frames), layout

    def chunks(self, graph: str | None, count: int) -> tuple[DataFrame, Layout]:
        """Deals out one graph's edges and nodes. The rows for a pair, either way round, stay together, as do a node's."""
        names, edges = [name for name in ("edges", "nodes") if name in self.tables], self.tables["edges"]
        ends = [f.col(edges.field(role)) for role in ("src", "dst")]
        if not (edges.is_number("src") and edges.is_number("dst")):
            ends = [end.cast("string") for end in ends]
        key = [f.least(*ends), f.greatest(*ends)]
        if "nodes" in names and "node" in self.tables["nodes"].roles:
            key.append(f.col(self.tables["nodes"].field("node")))
        rows, layout = self.rows(names, graph)
        rows = rows.where(f.col("graph").eqNullSafe(f.lit(graph))).drop("graph", *(["table"] if len(names) == 1 else []))
        return rows.repartition(count, *key), layout

    def census(self) -> DataFrame:
        """Counts each graph's rows: in each table, and in all."""
        rows = reduce(
            DataFrame.union, (t.frame.select(t.graph.alias("graph"), f.lit(n).alias("of")) for n, t in self.tables.items())
        )
        counts = (f.count_if(f.col("of") == name).alias(name) for name in self.tables)
        return rows.groupBy("graph").agg(f.count("*").alias("rows"), *counts)


def _name(frame: DataFrame, field: str) -> Column:
    """Spells a graph's name as cutsql does, which takes 7.0 for 7."""
    value = f.col(field)
    if isinstance(frame.schema[field].dataType, FractionalType):
        whole = value.try_cast("long")
        return f.when(whole == value, whole.cast("string")).otherwise(value.cast("string"))
    return value.cast("string")


def batch_rows(rows: int, cores: int, task_edges: int) -> int:
    return min(max(rows // (8 * cores), LEAST_BATCH), MOST_BATCH, task_edges // 2)


def with_batches(census: DataFrame, size: int) -> DataFrame:
    """Gives each graph a batch. Batches follow the order in which a single machine numbers the graphs.

    A graph of more than `size` rows is alone in its batch, and no other batch has twice that.
    """
    number = f.col("graph").try_cast("long")
    order = Window.orderBy(f.when(number.cast("string") == f.col("graph"), number).asc_nulls_last(), "graph")
    rows = f.least(f.col("rows"), f.lit(size))
    before = f.sum(rows).over(order.rowsBetween(Window.unboundedPreceding, Window.currentRow)) - rows
    return census.withColumn("batch", 2 * f.floor(before / size) + (f.col("rows") > size).cast("long"))


def check_graphs(census: DataFrame, wanted: Sequence[str]) -> None:
    found = {row.graph for row in census.where(f.col("edges") > 0).collect()} if wanted else set()
    for name in wanted:
        if name not in found:
            raise Error(f'the edges have no graph named "{name}"')
