"""Runs METIS's vertex separator, or Mt-KaHyPar with fixed nodes, on an unweighted METIS file.

Prints one line, as peers.py does. With --probe, it only loads the library.
"""

import argparse
import ctypes
import ctypes.util
import importlib
import itertools
import time
from pathlib import Path

# From metis.h of METIS 5.1, built with 32-bit indices as Debian's is.
METIS_NOPTIONS = 40
METIS_OPTION_SEED = 8
METIS_OPTION_UFACTOR = 16
METIS_OK = 1


def load_metis() -> ctypes.CDLL:
    return ctypes.CDLL(ctypes.util.find_library("metis") or "libmetis.so.5")


def indices(values: list[int]) -> "ctypes.Array[ctypes.c_int32]":
    return (ctypes.c_int32 * len(values))(*values)


def separate(arguments: argparse.Namespace) -> tuple[float, list[int]]:
    with open(arguments.graph) as file:
        rows = [[int(field) - 1 for field in line.split()] for line in itertools.islice(file, 1, None)]
    starts = indices([0, *itertools.accumulate(map(len, rows))])
    heads = indices(list(itertools.chain.from_iterable(rows)))
    options, part = indices([-1] * METIS_NOPTIONS), indices([0] * len(rows))
    options[METIS_OPTION_SEED] = arguments.seed
    options[METIS_OPTION_UFACTOR] = round(1000 * arguments.imbalance)
    compute = load_metis().METIS_ComputeVertexSeparator
    start = time.perf_counter()
    if compute(indices([len(rows)]), starts, heads, None, options, indices([0]), part) != METIS_OK:
        raise RuntimeError("METIS_ComputeVertexSeparator failed")
    return time.perf_counter() - start, list(part)


def partition(arguments: argparse.Namespace) -> tuple[float, list[int]]:
    import mtkahypar

    library = mtkahypar.initialize(arguments.threads, False)
    mtkahypar.set_seed(arguments.seed)
    context = library.context_from_preset(mtkahypar.PresetType.QUALITY)
    context.set_partitioning_parameters(arguments.parts, arguments.imbalance, mtkahypar.Objective.CUT)
    context.logging = False
    graph = library.graph_from_file(arguments.graph, context, mtkahypar.FileFormat.METIS)
    graph.add_fixed_vertices([int(field) for field in Path(arguments.fixed).read_text().split()], arguments.parts)
    start = time.perf_counter()
    partitioned = graph.partition(context)
    return time.perf_counter() - start, partitioned.get_partition()


def main() -> None:
    rivals = {"libmetis": separate, "mtkahypar": partition}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rival", choices=rivals)
    parser.add_argument("--probe", action="store_true")
    parser.add_argument("--graph")
    parser.add_argument("--fixed", help="a file with each node's part, or -1")
    parser.add_argument("--parts", type=int)
    parser.add_argument("--imbalance", type=float)
    parser.add_argument("--seed", type=int)
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    if not arguments.probe:
        seconds, part = rivals[arguments.rival](arguments)
        print(f"\nseconds {seconds} partition {' '.join(map(str, part))}", flush=True)
    elif arguments.rival == "libmetis":
        load_metis()
    else:
        importlib.import_module(arguments.rival)


if __name__ == "__main__":
    main()
