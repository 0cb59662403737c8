"""Builds igraph's Gomory-Hu tree of a file whose lines are "src dst capacity".

Prints the seconds that the call took, and the tree's capacities in rising order.
"""

import sys
import time


def main() -> None:
    import igraph  # type: ignore[import-not-found, import-untyped, unused-ignore]

    with open(sys.argv[1]) as file:
        rows = [line.split() for line in file]
    graph = igraph.Graph.TupleList((src, dst) for src, dst, _ in rows)
    capacities = [float(capacity) for _, _, capacity in rows]
    start = time.perf_counter()
    tree = graph.gomory_hu_tree(capacities)
    print(time.perf_counter() - start, *sorted(tree.es["flow"]))


if __name__ == "__main__":
    main()
