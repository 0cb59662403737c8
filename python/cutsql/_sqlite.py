"""graph_cut in Python's sqlite3."""

import contextlib
import json
import sqlite3
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from cutsql._command import Error, binary, message
from cutsql._results import FailureWarning

Value = int | float | str | bytes | None


def load(connection: sqlite3.Connection) -> None:
    """Adds the aggregate graph_cut to a connection, and leaves the loading of extensions off.

    A Python that was built without loadable extensions gets the same results from a process for each group.
    """
    if not hasattr(connection, "enable_load_extension"):
        connection.create_aggregate("graph_cut", -1, _Group)  # type: ignore[arg-type]  # the stub allows only integers
        return
    connection.enable_load_extension(True)
    try:
        connection.load_extension(binary() + (".dylib" if sys.platform == "darwin" else ".so"))
    except sqlite3.Error as error:
        raise Error(f"load graph_cut: {error}") from error
    finally:
        connection.enable_load_extension(False)


class _Group:
    """Collects a group's arguments, and has the command apply graph_cut to them."""

    def __init__(self) -> None:
        self.rows: list[tuple[Value, ...]] = []

    def step(self, *arguments: Value) -> None:
        self.rows.append((len(self.rows), *arguments))

    def finalize(self) -> str | None:
        columns = ["position", *(f"c{i}" for i in range(1, len(self.rows[0])))]
        with tempfile.TemporaryDirectory(prefix="cutsql-") as folder:
            path = Path(folder, "group.db")
            with contextlib.closing(sqlite3.connect(path)) as db, db:
                db.execute("PRAGMA synchronous = OFF")
                db.execute(f"CREATE TABLE arguments ({', '.join(columns)})")
                db.executemany(f"INSERT INTO arguments VALUES ({', '.join('?' * len(columns))})", self.rows)
            query = f"SELECT graph_cut({', '.join(columns[1:])}) AS cut FROM arguments"
            done = subprocess.run([binary(), "query", f"--db={path}", "--format=json", query], capture_output=True, check=False)
        if done.returncode != 0:
            error = message(done.stderr, done.returncode)
            warnings.warn(error, FailureWarning, stacklevel=2)  # sqlite3 drops the text of an aggregate's exception
            raise Error(error)
        cut: str | None = json.loads(done.stdout)[0]["cut"]
        return cut
