"""Solves the maximum concurrent flow of a directed network exactly, with HiGHS.

Prints a line "rate seconds" for each matrix, with the time of the solver alone.
The linear program has a flow on each arc for each origin.
"""

import argparse
import csv
import gzip
import time
from collections import defaultdict
from pathlib import Path

import highspy

Pair = tuple[int, int]


def read(path: Path) -> list[dict[str, str]]:
    if not path.exists():
        return []
    with gzip.open(path, "rt") as file:
        return list(csv.DictReader(file))


def solve(arcs: dict[Pair, float], demands: dict[Pair, float], closed: set[int]) -> tuple[float, float]:
    """Capacities are scaled to a largest of 1, and the demands alike."""
    scale = max(arcs.values())
    nodes = 1 + max(map(max, arcs))
    first_row = {origin: len(arcs) + i * nodes for i, origin in enumerate(sorted({src for src, _ in demands}))}
    index = [first_row[src] + dst for src, dst in demands]
    value = [-amount / scale for amount in demands.values()]
    starts = [0, len(index)]
    for origin, first in first_row.items():
        for row, (src, dst) in enumerate(arcs):
            if dst != origin and (src == origin or src not in closed):
                entries = {row: 1.0, first + dst: 1.0} | ({} if src == origin else {first + src: -1.0})
                index += entries.keys()
                value += entries.values()
                starts.append(len(index))
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(starts) - 1, len(arcs) + len(first_row) * nodes
    lp.col_cost_ = [-1.0] + [0.0] * (lp.num_col_ - 1)
    lp.col_lower_, lp.col_upper_ = [0.0] * lp.num_col_, [highspy.kHighsInf] * lp.num_col_
    lp.row_lower_ = [-highspy.kHighsInf] * len(arcs) + [0.0] * (lp.num_row_ - len(arcs))
    lp.row_upper_ = [capacity / scale for capacity in arcs.values()] + [0.0] * (lp.num_row_ - len(arcs))
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, index, value
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(lp)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise SystemExit(f"HiGHS ended with {highs.getModelStatus()}")
    return -highs.getObjectiveValue(), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stem", help="the path before .edges.csv.gz")
    stem = parser.parse_args().stem
    arcs: dict[Pair, float] = defaultdict(float)
    for row in read(Path(stem + ".edges.csv.gz")):
        arcs[int(row["src"]), int(row["dst"])] += float(row["capacity"])
    matrices: dict[str, dict[Pair, float]] = defaultdict(lambda: defaultdict(float))
    for row in read(Path(stem + ".demands.csv.gz")):
        if row["src"] != row["dst"] and float(row["demand"]) > 0:
            matrices[row.get("scenario", "")][int(row["src"]), int(row["dst"])] += float(row["demand"])
    closed = {int(row["node"]) for row in read(Path(stem + ".nodes.csv.gz")) if row["transit"] == "0"}
    for demands in matrices.values():
        print(*solve(arcs, demands, closed))


if __name__ == "__main__":
    main()
