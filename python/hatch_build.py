"""Compiles the command and the SQLite extension into the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# What a source archive needs of the checkout. It keeps them in its folder go.
GO_SOURCES = "go.mod go.sum schema.go schema.sql algorithms cmd internal queries sqlext storage scripts/extension"


class GoBuild(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        module = root / "go" if (root / "go").is_dir() else root.parent
        if self.target_name == "sdist":
            build_data["force_include"].update({str(module / name): f"go/{name}" for name in GO_SOURCES.split()})
            return
        if not shutil.which("go"):
            raise RuntimeError("building cutsql needs Go and a C compiler; a built wheel needs neither")
        self.scratch = tempfile.TemporaryDirectory()
        folder = root / "cutsql" / "bin" if version == "editable" else Path(self.scratch.name)
        for command in (["go", "build", "-ldflags=-s", "-o", f"{folder}/", "./cmd/cutsql"], ["sh", "scripts/extension", folder]):
            subprocess.run([str(word) for word in command], cwd=module, env=os.environ | {"CGO_ENABLED": "1"}, check=True)
        build_data["force_include"][self.scratch.name] = "cutsql/bin"
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.target_name != "sdist":
            self.scratch.cleanup()
