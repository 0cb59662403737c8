"""Makes the result tables from what the batches found."""

import json
import tempfile
from collections import Counter
from functools import partial, reduce
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f
from pyspark.sql.pandas.types import from_arrow_schema

from cutsql._local import result_files
from cutsql.spark import _tasks
from cutsql.spark._solve import Solved
from cutsql.spark._tasks import Json

# The ids that count up through a run, and the tables that they are the keys of.
IDS = {"cut_id": "cut_results", "jtree_id": "jtrees"}


def tables(spark: SparkSession, solved: Solved, run: Json) -> dict[str, DataFrame]:
    with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
        _tasks.ask("shapes", [], {"folder": folder, "text_ids": any(batch.text_ids for batch in solved.batches)})
        shapes = {name: pq.ParquetFile(path).read() for name, path in result_files(Path(folder)).items()}
    counts, before = Counter[str](), {}
    rows: dict[str, list[Json]] = {name: [] for name in shapes}
    for batch in solved.batches:
        before[batch.number] = {column: counts[table] for column, table in IDS.items()}
        for name, some in batch.rows.items():
            rows[name] += [row | {id: row[id] + n for id, n in before[batch.number].items() if id in row} for row in some]
        counts += batch.counts
    counts["cut_runs"] = counts["cutsql_meta"] = 0  # each batch has its own
    row_counts = json.dumps({name: counts[name] for name in shapes if counts[name]}, separators=(",", ":"))
    rows["cut_runs"], rows["cutsql_meta"] = [run | {"row_counts": row_counts}], shapes["cutsql_meta"].to_pylist()

    frames = {}
    for name, shape in shapes.items():
        schema = pa.schema([column.with_nullable(True) for column in shape.schema])
        struct = from_arrow_schema(schema)
        parts = [spark.createDataFrame(pa.Table.from_pylist(rows[name], schema)).coalesce(1)] if rows[name] else []
        if counts[name] > len(rows[name]):
            unpack = partial(_tasks.unpack, schema, before)
            parts += [
                files.where(f.col("table") == name).mapInArrow(unpack, struct) for of, files in solved.files if of in (name, None)
            ]
        if not parts:
            parts = [spark.range(0).select(*(f.lit(None).cast(column.dataType).alias(column.name) for column in struct))]
        frames[name] = reduce(DataFrame.union, parts)
    return frames
