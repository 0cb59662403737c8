import sqlite3
import subprocess
import sys
from datetime import timedelta

import cutsql
import pyarrow as pa
import pytest

# Two triangles, and a bridge from c to d.
EDGES = {"src": list("abcdefc"), "dst": list("bcaefdd")}


def bridge(results):
    return [(edge["src"], edge["dst"]) for edge in results.cut_edges.to_pylist()]


@pytest.mark.parametrize(("library", "maker"), [("pyarrow", "table"), ("pandas", "DataFrame"), ("polars", "DataFrame")])
def test_a_frame_is_cut_at_its_bridge(library, maker):
    results = cutsql.run(getattr(pytest.importorskip(library), maker)(EDGES), problem="sparsest")
    assert bridge(results) == [("c", "d")]
    assert results["cut_results"]["objective"].to_pylist() == [1 / 3]


def test_a_path_is_read_and_the_folder_kept(tmp_path):
    (tmp_path / "edges.csv").write_text("src,dst\n" + "".join(f"{u},{v}\n" for u, v in zip(*EDGES.values(), strict=True)))
    results = cutsql.run(tmp_path / "edges.csv", out=tmp_path / "out")
    assert results.cut_results["problem"].to_pylist() == ["sparsest", "balanced"]
    assert {path.stem for path in (tmp_path / "out").glob("*.parquet")} == set(results)


def test_keywords_of_every_type_become_flags():
    fixed = pa.table({"node": ["a"], "part": [1]})
    options = {"problem": ["partition"], "part_sizes": [2, 1], "bound": False, "connected": True, "top": None}
    results = cutsql.run(pa.table(EDGES), fixed=fixed, imbalance=0, time_limit=timedelta(minutes=1), **options)
    assert results.cut_members["part"].to_pylist() == [1, 1, 0, 0, 0, 0]
    assert '"bound":"off"' in results.cut_runs["options"][0].as_py()


def test_errors_are_cutsqls_own():
    with pytest.raises(cutsql.Error, match=r"^there is no flag --prts; did you mean --parts\?$"):
        cutsql.run(pa.table(EDGES), prts=2)
    with pytest.raises(cutsql.Error, match='^graph default: edges, row 7, column "capacity": -1 is negative'):
        cutsql.run(pa.table(EDGES | {"capacity": [1] * 6 + [-1]}))


def test_a_bad_graph_leaves_the_others():
    edges = pa.table({"graph": ["good"] * 7 + ["bad"], "src": [*EDGES["src"], "x"], "dst": [*EDGES["dst"], "x"]})
    with pytest.warns(cutsql.FailureWarning, match="graph bad: a cut needs at least two nodes"):
        results = cutsql.run(edges, problem="mincut")
    assert bridge(results) == [("c", "d")]
    assert [failure.graph for failure in results.failures] == ["bad"]


def test_load_adds_graph_cut():
    connection = sqlite3.connect(":memory:")
    cutsql.load(connection)
    connection.execute("CREATE TABLE edges (src, dst)")
    connection.executemany("INSERT INTO edges VALUES (?, ?)", zip(*EDGES.values(), strict=True))
    assert connection.execute("SELECT json_extract(graph_cut(src, dst, 6), '$.objective') FROM edges").fetchall() == [(2,)]
    assert connection.execute("SELECT graph_cut(src, dst, 6) FROM edges WHERE 0").fetchall() == [(None,)]
    with pytest.raises(sqlite3.OperationalError):
        connection.execute("SELECT graph_cut(1, 2, -7)").fetchall()


def test_the_module_is_the_command():
    assert "cutsql version" in subprocess.check_output([sys.executable, "-m", "cutsql", "--version"], text=True)
