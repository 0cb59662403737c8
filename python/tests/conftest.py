"""A standalone Spark cluster on loopback, with two executors that are processes of their own."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

# Short runs of Java spend most of their time in its optimising compiler.
LEAN_JAVA = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


@dataclass
class Cluster:
    url: str
    worker: subprocess.Popen[bytes]

    def executors(self):
        """The processes that this cluster's own worker has started."""
        listed = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,comm="], capture_output=True, text=True, check=True).stdout
        processes = [line.split(None, 2) for line in listed.splitlines()]
        return [int(pid) for pid, parent, name in processes if int(parent) == self.worker.pid and name.endswith("java")]


@pytest.fixture(scope="session")
def environment():
    import pyspark

    os.environ.update(
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
        PYSPARK_PYTHON=sys.executable,
        JAVA_TOOL_OPTIONS=LEAN_JAVA,
    )


@pytest.fixture(scope="session")
def cluster(environment, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("cluster"), free_port()
    url, launcher = f"spark://127.0.0.1:{port}", Path(os.environ["SPARK_HOME"], "bin", "spark-class")
    # Executors do not get the package: it must reach them with the tasks.
    own = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    own |= {"SPARK_MASTER_OPTS": "-Dspark.master.rest.enabled=false", "SPARK_LOCAL_DIRS": str(folder)}
    with contextlib.ExitStack() as daemons:

        def start(name, *arguments):
            log = folder / f"{name}.log"
            command = [
                str(launcher),
                f"org.apache.spark.deploy.{name.lower()}.{name}",
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0",
            ]
            with log.open("w") as output:
                daemon = subprocess.Popen([*command, *arguments], env=own, stdout=output, stderr=output, start_new_session=True)
            daemons.callback(daemon.wait)
            daemons.callback(os.killpg, daemon.pid, signal.SIGKILL)
            return daemon, log

        _, log = start("Master", "--port", str(port))
        wait_until(lambda: "ALIVE" in log.read_text(), "the master")
        worker, _ = start("Worker", "--cores", "2", "--memory", "2g", "--work-dir", str(folder), url)
        yield Cluster(url, worker)


@pytest.fixture(scope="session")
def spark(cluster):
    from pyspark.sql import SparkSession

    settings = {
        "spark.master": cluster.url,
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "ERROR",
        "spark.executor.cores": "1",
        "spark.executor.memory": "512m",
        "spark.locality.wait": "0",
        "spark.shuffle.io.maxRetries": "0",
        "spark.sql.shuffle.partitions": "2",
    }
    with SparkSession.builder.config(map=dict(settings)).getOrCreate() as session:
        wait_until(lambda: len(cluster.executors()) == 2, "two executors")
        yield session
