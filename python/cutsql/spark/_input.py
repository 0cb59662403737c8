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
    """One of the user's tables. Its columns go by their positions, since any text may name them."""

    frame: DataFrame
    names: list[str]
    roles: Mapping[str, str]
    graph: Column

    def field(self, role: str) -> str:
        return f"_{self.names.index(self.roles[role])}"

    def is_number(self, role: str) -> bool:
        return isinstance(self.frame.schema[self.field(role)].dataType, NumericType)

    def renamed(self, graph_column: str) -> list[str]:
        """The columns as tasks see them: with the graph's, under the name that it has in every table."""
        if "graph" not in self.roles:
            return [*self.names, graph_column]
        return [graph_column if name == self.roles["graph"] else name for name in self.names]


class Input:
    """The tables of a run."""

    def __init__(self, frames: Mapping[str, DataFrame], flags: Sequence[str], graphs: Sequence[str]) -> None:
        samples = {name: frame.limit(SAMPLE_ROWS).toArrow() for name, frame in frames.items()}
        with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
            for name, sample in samples.items():
                pq.write_table(sample, Path(folder, name))
            roles = ask("columns", flags, {"folder": folder})
        self.tables: dict[str, Table] = {}
        for name in sorted(frames, key=lambda name: name != "edges"):
            frame = frames[name].toDF(*(f"_{i}" for i in range(len(frames[name].columns))))
            table = Table(frame, frames[name].columns, roles[name], f.lit(DEFAULT_GRAPH))
            if "graph" in table.roles:
                table.graph = _name(frame, table.field("graph"))
            elif self.tables:
                table.graph = f.lit(self._only_graph())
            if graphs:
                table.frame = frame.where(table.graph.isin(list(graphs)))
            self.tables[name] = table
        self.graph_column = roles["edges"].get("graph", "cutsql_graph")
        self.samples = {name: self._mark(self.tables[name], sample) for name, sample in samples.items()}

    def _only_graph(self) -> str:
        """Rows that name no graph belong to the only one, or else to the default graph."""
        edges = self.tables["edges"]
        names = edges.frame.select(edges.graph).distinct().take(2) if "graph" in edges.roles else []
        return str(names[0][0]) if len(names) == 1 else DEFAULT_GRAPH

    def _mark(self, table: Table, sample: pa.Table) -> pa.Table:
        names, columns = table.renamed(self.graph_column), sample.columns
        at = table.names.index(table.roles["graph"]) if "graph" in table.roles else len(columns)
        columns[at : at + 1] = [pa.repeat(SAMPLE_GRAPH, sample.num_rows)]
        return pa.Table.from_arrays(columns, names)

    def layout(self, names: Sequence[str]) -> Layout:
        return Layout(self.graph_column, {name: self.samples[name] for name in names})

    def rows(self, names: Sequence[str]) -> DataFrame:
        """Returns some tables' rows, as `Layout` describes them, each with the name of its graph."""
        frames = []
        for name in names:
            table = self.tables[name]
            own = table.field("graph") if "graph" in table.roles else "graph"
            fields = table.frame.columns + ([] if "graph" in table.roles else [own])
            struct = f.struct(*(table.graph.alias(field) if field == own else f.col(field) for field in fields))
            frames.append(table.frame.select(table.graph.alias("graph"), struct.alias(name)))
        return reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), frames)

    def chunks(self, graph: str | None, count: int) -> tuple[DataFrame, Layout]:
        """Deals out one graph's edges and nodes. The rows for a pair, either way round, stay together, as do a node's."""
        names, edges = [name for name in ("edges", "nodes") if name in self.tables], self.tables["edges"]
        ends = [f.col("edges")[edges.field(role)] for role in ("src", "dst")]
        if not (edges.is_number("src") and edges.is_number("dst")):
            ends = [end.cast("string") for end in ends]
        key = [f.least(*ends), f.greatest(*ends)]
        if "nodes" in names and self.tables["nodes"].roles:
            key.append(f.col("nodes")[self.tables["nodes"].field("node")])
        rows = self.rows(names).where(f.col("graph").eqNullSafe(f.lit(graph))).drop("graph")
        return rows.repartition(count, f.xxhash64(*key)), self.layout(names)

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
