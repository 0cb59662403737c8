"""What runs in Spark's tasks. It travels with them, so that executors need not have the package."""

import base64
import contextlib
import json
import os
import struct
import subprocess
import sys
import tempfile
import zipimport
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from pyspark import SparkFiles, TaskContext

from cutsql._command import Error, binary, message

Json = dict[str, Any]
Message = tuple[int, bytes]  # the shard that it goes to, or -1 for the coordinator, and its body

FRAME, FRAME_BYTES = "<qq", 16  # comes before a body: where it goes, and its length
FILES = pa.schema([("batch", pa.int64()), ("table", pa.string()), ("body", pa.binary())])
MOST_FILE_BYTES = 4 << 20
SUMMARY = ""  # stands for a table in FILES, and holds a batch's answer


class Worker:
    """A process of `cutsql worker`, which has been sent its request."""

    def __init__(self, process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
        assert process.stdin and process.stdout
        self.process, self.errors, self.input, self.output = process, errors, process.stdin, process.stdout

    def tell(self, value: object) -> None:
        self.input.write(json.dumps(value).encode() + b"\n")
        self.input.flush()

    def answer(self) -> Json:
        line = self.output.readline()
        if not line.endswith(b"\n"):
            raise self.failure()
        return dict(json.loads(line))

    def messages(self) -> Iterator[Message]:
        self.input.close()
        while len(frame := self.output.read(FRAME_BYTES)) == FRAME_BYTES:
            to, length = struct.unpack(FRAME, frame)
            yield to, self.output.read(length)
        if self.process.wait() != 0:
            raise self.failure()

    def failure(self) -> Error:
        code = self.process.wait()
        self.errors.seek(0)
        return Error(message(self.errors.read(), code))


@contextlib.contextmanager
def start(task: str, flags: Sequence[str], request: Json) -> Iterator[Worker]:
    """Starts a worker. In a task, that is the copy which Spark has fetched, on the task's cores."""
    context = TaskContext.get()
    program = SparkFiles.get("cutsql") if context else binary()
    if context:
        _forget_archives()
    environment = os.environ | ({"GOMAXPROCS": str(context.cpus())} if context else {})
    with tempfile.TemporaryFile() as errors:
        command, pipe = [program, "worker", task, *flags], subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors, env=environment)
        worker = Worker(process, errors)
        try:
            worker.tell(request)
            yield worker
        except BrokenPipeError:
            raise worker.failure() from None
        finally:
            process.kill()
            with contextlib.suppress(BrokenPipeError):
                process.__exit__(None, None, None)


def _forget_archives() -> None:
    """Spares the next task a tenth of a second.

    Before each task, PySpark has every cached importer read its archive again, and it is itself
    imported from one, with an importer for each subpackage. Python makes them anew when it needs them.
    """
    for path, importer in list(sys.path_importer_cache.items()):
        if isinstance(importer, zipimport.zipimporter):
            del sys.path_importer_cache[path]


def ask(task: str, flags: Sequence[str], request: Json) -> Json:
    with start(task, flags, request) as worker:
        return worker.answer()


@dataclass(frozen=True)
class Layout:
    """How a task turns its rows back into the user's tables.

    The rows of all tables share one DataFrame. Its column `table` says whose a row is, by the order of
    `samples`, and a column such as `edges_0` holds that table's first. The graph's name is in `graph`,
    which rows of one graph do without.
    """

    graph_column: str  # its name in every file
    samples: Mapping[str, pa.Table]  # by table, its first rows
    graph: str | None = None

    def write(self, folder: str, batches: Iterable[pa.RecordBatch]) -> dict[str, int]:
        """Writes a folder for each table, and returns how many rows each has."""
        counts = dict.fromkeys(self.samples, 0)
        writers: dict[str, pq.ParquetWriter] = {}
        plain = {"compression": "none", "use_dictionary": [self.graph_column], "write_statistics": False}
        for name, sample in self.samples.items():
            Path(folder, name).mkdir()
            pq.write_table(sample, Path(folder, name, "0"))
        with contextlib.ExitStack() as files:
            for batch in batches:
                for name, rows in self._split(batch):
                    if name not in writers:
                        writers[name] = files.enter_context(pq.ParquetWriter(Path(folder, name, "1"), rows.schema, **plain))
                    writers[name].write_table(rows)
                    counts[name] += rows.num_rows
        return counts

    def _split(self, batch: pa.RecordBatch) -> Iterator[tuple[str, pa.Table]]:
        for number, (name, sample) in enumerate(self.samples.items()):
            rows = batch.filter(pc.equal(batch["table"], number)) if len(self.samples) > 1 else batch
            if rows.num_rows:
                graph = (
                    rows["graph"] if "graph" in rows.schema.names else pa.repeat(pa.scalar(self.graph, pa.string()), len(rows))
                )
                names = sample.column_names
                columns = [graph if column == self.graph_column else rows[f"{name}_{i}"] for i, column in enumerate(names)]
                yield name, pa.Table.from_arrays(columns, names)


def solve_batch(flags: Sequence[str], layout: Layout, rows: pa.Table) -> pa.Table:
    """Solves whole graphs in one process, and returns its result files."""
    batch = rows["batch"][0].as_py()
    with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
        layout.write(folder, rows.to_batches())
        answer = ask("batch", flags, {"folder": folder, "graph_column": layout.graph_column})
        files, answer["counts"] = [], {}
        for path in Path(folder, "out").glob("*.parquet"):
            if count := pq.read_metadata(path).num_rows:
                answer["counts"][path.stem] = count
                files += [(batch, path.stem, body) for body in _small_files(path)]
    files.append((batch, SUMMARY, json.dumps(answer).encode()))
    return pa.table(list(map(list, zip(*files, strict=True))), schema=FILES)


def _small_files(path: Path) -> Iterator[bytes]:
    """Splits a large Parquet file, as Java copies a value several times over."""
    if path.stat().st_size <= MOST_FILE_BYTES:
        yield path.read_bytes()
        return
    with pq.ParquetFile(path) as file:
        for rows in file.iter_batches(1 + file.metadata.num_rows * MOST_FILE_BYTES // path.stat().st_size):
            piece = pa.BufferOutputStream()
            pq.write_table(pa.table(rows), piece)
            yield piece.getvalue().to_pybytes()


def scatter(flags: Sequence[str], layout: Layout, step: str, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Turns a chunk of one graph's rows into the first messages between its shards."""
    context = TaskContext.get()
    assert context
    with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
        request = {"folder": folder, "graph_column": layout.graph_column, "step": step, "shard": context.partitionId()}
        with start("scatter", flags, request | {"rows": layout.write(folder, batches)}) as worker:
            for to, body in worker.messages():
                yield pa.record_batch({"to": [to], "body": [body]})


def run_step(step: str, shard: int, inbox: Iterable[Message]) -> Iterator[Message]:
    with start("step", [], {"step": step, "shard": shard}) as worker:
        for to, body in inbox:
            if to >= 0:
                worker.input.write(struct.pack(FRAME, to, len(body)))
                worker.input.write(body)
        yield from worker.messages()


def partition_of(to: int) -> int:
    """Reports to the coordinator wait in the first partition."""
    return max(to, 0)


def reports(inbox: Iterable[Message]) -> list[str]:
    return [base64.b64encode(body).decode() for to, body in inbox if to < 0]


def unpack(
    schema: pa.Schema, before: Mapping[int, Mapping[str, int]], files: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Reads result files. A batch counts its ids from 1, so each is raised by the number that came before."""
    for some in files:
        for batch, body in zip(some["batch"].to_pylist(), some["body"], strict=True):
            table = pq.ParquetFile(pa.BufferReader(body.as_buffer())).read(use_threads=False).cast(schema)
            for column, offset in before[batch].items():
                if column in schema.names:
                    table = table.set_column(schema.names.index(column), column, pc.add(table[column], offset))
            yield from table.to_batches(max_chunksize=1 << 16)


def as_file(batch: int, table: str, sent: Message) -> list[tuple[int, str, bytes]]:
    to, body = sent
    return [(batch, table, body)] if to >= 0 else []
