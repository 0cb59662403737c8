"""Finds the command, and turns keywords into its flags and its messages into exceptions."""

import os
from collections.abc import Mapping
from datetime import timedelta
from numbers import Number
from pathlib import Path


class Error(Exception):
    """What cutsql refused, or failed at, in its own words."""


def binary() -> str:
    return str(Path(__file__).with_name("bin") / "cutsql")


def flags(options: Mapping[str, object]) -> list[str]:
    """Spells keywords as flags. The command knows which exist, and what each takes.

    None leaves a flag out. A list of numbers is one value, and any other list repeats the flag.
    """
    spelled = []
    for key, value in options.items():
        values = list(value) if isinstance(value, list | tuple) else [] if value is None else [value]
        if values and all(isinstance(item, Number) for item in values):
            values = [",".join(map(_spell, values))]
        spelled += [f"--{key.replace('_', '-')}={_spell(item)}" for item in values]
    return spelled


def _spell(value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    return str(value).lower() if isinstance(value, bool) else str(value)


def message(stderr: bytes, code: int) -> str:
    """Returns the error that the command printed, without the notes before it or the pointer to its help."""
    text = "\n" + stderr.decode(errors="replace")
    _, found, error = text.partition("\ncutsql: ")
    if not found:
        return f"cutsql ended with code {code}{text}".strip()
    return "\n".join(line.strip() for line in error.splitlines() if not line.startswith('See "cutsql'))
