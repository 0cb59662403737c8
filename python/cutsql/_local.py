"""Runs on this machine."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Protocol

import pyarrow as pa
import pyarrow.parquet as pq

from cutsql._command import Error, binary, flags, message
from cutsql._results import Failure, Results, warn


class Frame(Protocol):
    """A table of pandas, Polars, Arrow, or any library with Arrow's stream interface."""

    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...


Source = str | os.PathLike[str] | Frame


def run(edges: Source | None = None, demands: Source | None = None, **options: object) -> Results[pa.Table]:
    """Does what `cutsql run` does, and returns the result tables as Arrow tables.

    The keywords are its flags, with underscores: `problem="partition", parts=8`. Each source, such
    as `nodes` or `start`, may be a path or a data frame.

    Raises Error if nothing was solved. If only some graphs or problems fail, it warns, and lists
    them in `failures`.
    """
    with tempfile.TemporaryDirectory(prefix="cutsql-") as scratch:
        given = {"edges": edges, "demands": demands, **options}
        given = {key: _as_file(value, Path(scratch, key)) for key, value in given.items()}
        out = Path(str(given.get("out") or Path(scratch, "results")))
        command = [binary(), "run", "--json", *flags(given | {"out": out})]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        summary = json.loads(done.stdout) if done.stdout.endswith(b"}\n") else {"failures": []}
        failures = [Failure(**failure) for failure in summary["failures"]]
        error = message(done.stderr, done.returncode).replace(scratch + os.sep, "")
        if done.returncode != 0 and not (failures and error.startswith("graph ")):
            raise Error(error)
        results = Results({name: pq.ParquetFile(path).read() for name, path in result_files(out).items()}, failures)
    warn(failures)
    return results


def result_files(folder: Path) -> dict[str, Path]:
    """Returns the files that a result folder's marker lists, by table."""
    names = [json.loads(line.split(" ", 2)[2]) for line in (folder / "_SUCCESS").read_text().splitlines()[1:]]
    return {Path(name).stem: folder / name for name in names}


def _as_file(value: object, path: Path) -> object:
    """Writes a data frame as Parquet, and returns any other value as it is."""
    pandas = sys.modules.get("pandas")
    try:
        if pandas and isinstance(value, pandas.DataFrame):
            # An index with a name holds data, such as the nodes.
            table = pa.Table.from_pandas(value, preserve_index=any(name is not None for name in value.index.names))
        elif hasattr(value, "__arrow_c_stream__"):
            table = value.to_arrow() if hasattr(value, "to_arrow") else pa.table(value)
        else:
            return value
        pq.write_table(table, path)
    except (pa.ArrowException, ValueError) as error:
        raise Error(f"{path.name} cannot be written as Parquet: {error}") from error
    return path
