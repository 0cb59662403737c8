"""Runs the command that the wheel holds."""

import os
import sys

from cutsql._command import binary


def main() -> None:
    os.execv(binary(), ["cutsql", *sys.argv[1:]])


if __name__ == "__main__":
    main()
