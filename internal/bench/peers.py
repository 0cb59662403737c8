"""Partitions an unweighted METIS file with a peer's Python package.

Prints one line: "seconds", the time of the partitioning call alone, "partition",
and each node's part. A package is imported only when it is chosen.
"""

import argparse
import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Request:
    preset: str
    path: str
    parts: int
    imbalance: float
    seed: int
    threads: int


def timed(call: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def run_mtkahypar(request: Request) -> tuple[float, list[int]]:
    import mtkahypar

    library = mtkahypar.initialize(request.threads, False)
    mtkahypar.set_seed(request.seed)
    context = library.context_from_preset(getattr(mtkahypar.PresetType, request.preset.upper()))
    context.set_partitioning_parameters(request.parts, request.imbalance, mtkahypar.Objective.CUT)
    context.logging = False
    graph = library.graph_from_file(request.path, context, mtkahypar.FileFormat.METIS)
    seconds, partitioned = timed(lambda: graph.partition(context))
    return seconds, partitioned.get_partition()


def run_kaminpar(request: Request) -> tuple[float, list[int]]:
    import kaminpar

    kaminpar.reseed(request.seed)
    solver = kaminpar.KaMinPar(request.threads, kaminpar.context_by_name(request.preset))
    graph = kaminpar.load_graph(request.path, kaminpar.GraphFileFormat.METIS)
    return timed(lambda: solver.compute_partition(graph, request.parts, request.imbalance))


def run_kahip(request: Request) -> tuple[float, list[int]]:
    """KaHIP uses one thread, and its time includes copying the lists."""
    import kahip

    with open(request.path) as file:
        rows = [[int(field) - 1 for field in line.split()] for line in itertools.islice(file, 1, None)]
    starts = [0, *itertools.accumulate(map(len, rows))]
    heads = list(itertools.chain.from_iterable(rows))
    weights, capacities = [1] * len(rows), [1] * len(heads)
    mode = getattr(kahip, request.preset.upper())
    seconds, (_, part) = timed(
        lambda: kahip.kaffpa(weights, starts, capacities, heads, request.parts, request.imbalance, True, request.seed, mode)
    )
    return seconds, part


def main() -> None:
    peers = {"mtkahypar": run_mtkahypar, "kaminpar": run_kaminpar, "kahip": run_kahip}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=peers)
    parser.add_argument("preset")
    parser.add_argument("path")
    parser.add_argument("--parts", type=int, required=True)
    parser.add_argument("--imbalance", type=float, required=True)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--threads", type=int, required=True)
    arguments = vars(parser.parse_args())
    run = peers[arguments.pop("peer")]
    seconds, part = run(Request(**arguments))
    print(f"\nseconds {seconds} partition {' '.join(map(str, part))}", flush=True)


if __name__ == "__main__":
    main()
