"""Writes a result folder, whole or not at all, through Hadoop's file system API."""

import json
import uuid
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from cutsql._command import Error

MANIFEST = "_CUTSQL"  # lists the files of a run, so that the next one removes no others
SUCCESS = "_SUCCESS"
WRITERS = 4  # most tables are tiny, and a job for one is mostly waiting

HadoopPath = Any  # py4j has no types


class Folder:
    """A place for results. It refuses, before any work is done, one that holds anything but an earlier run's."""

    def __init__(self, spark: SparkSession, place: str) -> None:
        java: Any = spark._jvm
        self.place, self.path_of = place, java.org.apache.hadoop.fs.Path
        self.system = self.path_of(place).getFileSystem(spark._jsparkSession.sessionState().newHadoopConf())
        self.path = self.system.makeQualified(self.path_of(place))
        self._check()
        probe = self._beside("probe")
        if not self.system.mkdirs(probe):
            raise Error(f"nothing can be written beside {place}, where the results are put together")
        self.system.delete(probe, True)

    def _beside(self, purpose: str) -> HadoopPath:
        return self.path_of(self.path.getParent(), f".{self.path.getName()}.cutsql-{purpose}-{uuid.uuid4().hex[:8]}")

    def _files(self, folder: HadoopPath) -> dict[str, int]:
        sizes, listing, start = {}, self.system.listFiles(folder, True), len(folder.toString()) + 1
        while listing.hasNext():
            file = listing.next()
            sizes[file.getPath().toString()[start:]] = file.getLen()
        return sizes

    def _check(self) -> None:
        if not self.system.exists(self.path):
            return
        if not self.system.getFileStatus(self.path).isDirectory():
            raise Error(f"{self.place} is a file, not a folder")
        files, ours = self._files(self.path), {}
        if files.pop(MANIFEST, None):
            stream = self.system.open(self.path_of(self.path, MANIFEST))
            try:
                ours = json.loads(bytes(stream.readAllBytes())) | {SUCCESS: 0}
            finally:
                stream.close()
        for name, size in files.items():
            if ours.get(name) != size:
                raise Error(
                    f"{self.place} holds {name}, which no run on Spark wrote as it is now; move it, or choose another folder"
                )

    def _create(self, path: HadoopPath, content: bytes) -> None:
        stream = self.system.create(path)
        try:
            stream.write(bytearray(content))
        finally:
            stream.close()

    def replace(self, tables: Mapping[str, DataFrame]) -> None:
        """Writes the tables aside, and then exchanges the folders. The marker comes last, as not every rename is atomic."""
        new, old = self._beside("new"), self._beside("old")
        try:
            place = new.toString()
            with ThreadPoolExecutor(WRITERS) as pool:
                list(pool.map(lambda name: tables[name].write.parquet(f"{place}/{name}.parquet"), tables))
            self._create(self.path_of(new, MANIFEST), json.dumps(self._files(new)).encode())
            self._check()
            existed = self.system.exists(self.path)
            if existed and not self.system.rename(self.path, old):
                raise Error(f"{self.place} could not be replaced; choose a folder that does not exist yet")
            if not self.system.rename(new, self.path):
                if existed:
                    self.system.rename(old, self.path)
                raise Error(f"the results could not be moved to {self.place}")
            self._create(self.path_of(self.path, SUCCESS), b"")
            self.system.delete(old, True)
        finally:
            self.system.delete(new, True)
