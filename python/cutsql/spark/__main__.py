"""python -m cutsql.spark: `cutsql run` on Spark, from Parquet to Parquet."""

import argparse
import os
import sys
from collections.abc import Sequence

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from cutsql._command import Error
from cutsql._results import describe
from cutsql.spark._run import execute, plan

SHOWN_CUTS = 10


def parse(arguments: Sequence[str] | None) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        prog="python -m cutsql.spark",
        usage="%(prog)s [--master URL] [--conf KEY=VALUE] --edges FOLDER --out FOLDER [flags of run] [--task-edges N]",
        description="Solves cut problems on Spark, from Parquet to Parquet. `cutsql run --help` lists the flags of run. "
        "--task-edges is the most edges that one task may hold; a larger graph is solved in shards.",
        allow_abbrev=False,
    )
    parser.add_argument("--master", metavar="URL", help="Spark's master (default: local[*])")
    parser.add_argument("--conf", metavar="KEY=VALUE", action="append", default=[], help="a setting of Spark; repeatable")
    return parser.parse_known_args(arguments)


def session(master: str | None, conf: Sequence[str]) -> SparkSession:
    """Starts Spark. Under spark-submit, that has chosen the master already."""
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    settings = {"spark.app.name": "cutsql", "spark.log.level": "ERROR"}
    if master or "PYSPARK_GATEWAY_PORT" not in os.environ:
        settings["spark.master"] = master or "local[*]"
    if settings.get("spark.master", "").startswith("local"):
        # The driver is the executor too, and needs no network.
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        quarter = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 22
        settings |= {"spark.driver.memory": f"{max(quarter, 1024)}m", "spark.ui.enabled": "false"}
    for setting in conf:
        key, _, settings[key] = setting.partition("=")
    return SparkSession.builder.config(map=dict(settings)).getOrCreate()


def main(arguments: Sequence[str] | None = None) -> int:
    own, flags = parse(arguments)
    try:
        planned = plan(flags)
        if not planned["out"]:
            raise Error("a run needs a place for the results: give --out")
    except Error as error:
        print("cutsql:", error, file=sys.stderr)
        return 2
    try:
        with session(own.master, own.conf) as spark:
            results = execute(spark, flags, planned, {})
            for cut in spark.read.parquet(planned["out"] + "/cut_results.parquet").orderBy("cut_id").take(SHOWN_CUTS):
                print(f"Graph {cut.graph}, {cut.problem}: {cut.objective:.10g} (cut {cut.cut_id})")
        print(f"Stored in {planned['out']} as Parquet.")
        if results.failures:
            raise Error(describe(results.failures))
    except (Error, PySparkException) as error:
        print("cutsql:", error, file=sys.stderr)
        return 1
    except Py4JJavaError as error:  # without Java's stack
        print("cutsql: Spark failed:", str(error).partition("\n\tat ")[0].partition("\n: ")[2], file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
