"""Both paths on a cluster. DuckDB compares the rows with a single machine's, and recomputes the cuts."""

import os
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cutsql
import cutsql.spark
import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import wait_until

SIDE, TASK_EDGES = 30, 1500


def mesh(graph):
    """A grid with text ids and a repeated row, of 1,741 rows."""
    pairs = [(v, v + 1) for v in range(SIDE * SIDE) if v % SIDE < SIDE - 1] + [(v, v + SIDE) for v in range(SIDE * SIDE - SIDE)]
    return [{"graph": graph, "src": f"n{u}", "dst": f"n{v}", "capacity": 1.0 + u % 3} for u, v in [*pairs, (1, 0)]]


def ring(graph, nodes):
    chance = random.Random(graph)
    pairs = [(v, (v + 1) % nodes) for v in range(nodes)] + [chance.sample(range(nodes), 2) for _ in range(nodes)]
    return [{"graph": graph, "src": u, "dst": v, "capacity": chance.uniform(1, 9)} for u, v in pairs]


def save(path, rows):
    pq.write_table(pa.Table.from_pylist(rows), path)
    return str(path)


def differences(a, b):
    """Counts the rows that only one of two tables has, apart from their times."""
    assert a.schema.names == b.schema.names and a.schema.types == b.schema.types
    a, b = (table.drop_columns([name for name in ("seconds", "started_at") if name in table.schema.names]) for table in (a, b))
    return duckdb.sql("SELECT count(*) FROM ((FROM a EXCEPT ALL FROM b) UNION ALL (FROM b EXCEPT ALL FROM a))").fetchall()[0][0]


def stored(folder, table):
    return duckdb.sql(f"FROM '{folder}/{table}.parquet/*.parquet'").to_arrow_table()


def test_many_graphs_give_the_rows_of_a_single_machine(spark, tmp_path):
    names = [*map(str, range(8, 14)), "007", "B", "a", "é"]
    rows = [row for name in names for row in ring(name, 60 if name == "11" else 15)]
    rows.append({"graph": "bad", "src": 1, "dst": 2, "capacity": -1.0})
    edges = save(tmp_path / "edges.parquet", random.Random(1).sample(rows, len(rows)))
    demands = save(tmp_path / "demands.parquet", [{"graph": name, "src": 0, "dst": 7, "demand": 3} for name in names[1:]])
    options = {"problem": ["demand", "partition", "mincut"], "cut_tree": True, "keep_proof": True, "upgrade_to": 9}
    with pytest.warns(cutsql.FailureWarning):
        want = cutsql.run(edges, demands, **options)
    with pytest.warns(cutsql.FailureWarning, match='graph bad: edges, column "capacity": -1 is negative'):
        got = cutsql.spark.run(edges, demands, out=tmp_path / "out", task_edges=150, **options)
    assert [failure.graph for failure in got.failures] == ["8", "bad"]
    assert list(got) == list(want) and (tmp_path / "out" / "_SUCCESS").exists()
    for name, table in want.items():
        assert differences(stored(tmp_path / "out", name), table) == 0, name


def test_a_large_graph_is_cut_alike_when_an_executor_is_killed(spark, cluster, tmp_path):
    small = [row | {"src": str(row["src"]), "dst": str(row["dst"])} for name in "az" for row in ring(name, 15)]
    path = save(tmp_path / "edges.parquet", mesh("large") + small)
    nodes = save(
        tmp_path / "nodes.parquet", [{"graph": "large", "node": "n0", "weight": 4}, {"graph": "large", "node": "x", "weight": 1}]
    )
    tracker = spark.sparkContext.statusTracker()

    def solve(group):
        spark.sparkContext.setJobGroup(group, "")
        with pytest.warns(cutsql.FailureWarning, match="graph large: the problem is mincut, which does not work"):
            results = cutsql.spark.run(
                spark.read.parquet(path), problem=["partition", "mincut"], nodes=nodes, parts=3, task_edges=TASK_EDGES
            )
        return {name: results[name].toArrow() for name in ("cut_graphs", "cut_results", "cut_members", "cut_edges")}

    calm = solve("calm")
    db = duckdb.connect()
    for name, table in calm.items():
        db.register(name, table)
    assert db.sql("SELECT graph FROM cut_results ORDER BY cut_id").fetchall() == [("a",), ("a",), ("large",), ("z",), ("z",)]
    assert db.sql("SELECT nodes, edges, components FROM cut_graphs WHERE graph = 'large'").fetchall() == [(901, 1740, 2)]
    sizes = [
        size for (size,) in db.sql("SELECT sum(if(node = 'n0', 4, 1)) FROM cut_members WHERE cut_id = 3 GROUP BY part").fetchall()
    ]
    assert len(sizes) == 3 and sum(sizes) == 904 and max(sizes) <= 311
    assert db.sql("SELECT balance FROM cut_results WHERE cut_id = 3").fetchall() == [(min(sizes) / 904,)]
    [(crossing,)] = db.sql(f"""
        SELECT sum(capacity) FROM '{path}' JOIN cut_members a ON a.node = src JOIN cut_members b ON b.node = dst
        WHERE graph = 'large' AND a.cut_id = 3 AND b.cut_id = 3 AND a.part <> b.part""").fetchall()
    assert crossing <= 2 * 2 * SIDE  # two straight cuts
    assert db.sql("SELECT objective, lower_bound FROM cut_results WHERE cut_id = 3").fetchall() == [(crossing, None)]
    assert db.sql("SELECT sum(capacity) FROM cut_edges WHERE cut_id = 3").fetchall() == [(crossing,)]

    # The last jobs read the tables, and the first ones count and solve batches. Those in between work on shards.
    midway = len(tracker.getJobIdsForGroup("calm")) - 12
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solve, "killed")
        wait_until(lambda: running.done() or len(tracker.getJobIdsForGroup("killed")) >= midway, "the middle of the run")
        assert not running.done(), running.result()
        os.kill(cluster.executors()[0], signal.SIGKILL)
        killed = running.result()
    for name, table in calm.items():
        assert differences(killed[name], table) == 0, name


def test_what_cannot_be_done_is_refused_by_name(spark, tmp_path):
    edges = spark.read.parquet(save(tmp_path / "edges.parquet", mesh("large")))
    with pytest.raises(cutsql.Error, match="^graph large: the run has --connected, which does not work"):
        cutsql.spark.run(edges, problem="partition", connected=True, task_edges=TASK_EDGES, out=tmp_path / "out")
    with pytest.raises(cutsql.Error, match="^--time-limit does not work on Spark"):
        cutsql.spark.run(edges, time_limit="1s")
    with pytest.raises(cutsql.Error, match="holds edges.parquet, which no run on Spark wrote"):
        cutsql.spark.run(edges, out=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["edges.parquet"]


def test_the_command_needs_no_set_up_and_replaces_its_own_results(environment, tmp_path):
    out, edges = tmp_path / "out", save(tmp_path / "edges.parquet", [{"a": u, "b": u + 1} for u in range(9)])
    (out / "stale.parquet").mkdir(parents=True)
    (out / "stale.parquet" / "part").write_text("old")
    (out / "_CUTSQL").write_text('{"stale.parquet/part": 3}')
    command = [sys.executable, "-m", "cutsql.spark", "--edges", edges, "--out", str(out), "--problem", "balanced"]
    assert "Graph default, balanced: 0.2 (cut 1)" in subprocess.check_output(command, text=True)
    assert stored(out, "cut_edges").to_pylist() == [{"cut_id": 1, "src": 4, "dst": 5, "capacity": 1}]
    assert not (out / "stale.parquet").exists() and sorted(os.listdir(tmp_path)) == ["edges.parquet", "out"]
