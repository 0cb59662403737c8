"""What a run returns."""

import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

Table = TypeVar("Table")

SHOWN_FAILURES = 20


class Failure(NamedTuple):
    """A graph, or a problem on it, that was not solved."""

    graph: str
    error: str


class FailureWarning(UserWarning):
    """Some graphs or problems failed, and the results hold the others."""


class Results(dict[str, Table]):
    """The result tables by name, as `results["cut_members"]` or `results.cut_members`."""

    def __init__(self, tables: Mapping[str, Table], failures: Sequence[Failure]) -> None:
        super().__init__(tables)
        self.failures = list(failures)

    def __getattr__(self, name: str) -> Table:
        if name not in self:
            raise AttributeError(f"there is no result table {name}")
        return self[name]


def describe(failures: Sequence[Failure]) -> str:
    lines = [f"graph {graph}: {error}" for graph, error in failures[:SHOWN_FAILURES]]
    if len(failures) > SHOWN_FAILURES:
        lines.append(f"and {len(failures) - SHOWN_FAILURES:,} more")
    return "\n".join(lines)


def warn(failures: Sequence[Failure]) -> None:
    """Warns the caller of `run`."""
    if failures:
        warnings.warn(describe(failures), FailureWarning, stacklevel=3)
