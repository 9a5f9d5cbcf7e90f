"""A standalone Spark cluster and HDFS, each started and stopped here, on loopback."""

import contextlib
import json
import os
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

import pyspark

SPARK_HOME = Path(pyspark.__file__).parent
JETTY = "server util util-ajax servlet webapp http io security xml"
DEBIAN_JARS = [f"jetty9-{part}" for part in JETTY.split()] + [
    f"jersey1-{part}" for part in ("core", "server", "servlet")
]
DEBIAN_JARS += ["servlet-api", "jsr311-api", "commons-daemon"]
SPARK_JARS = ["jackson-annotations-*", "jackson-databind-*", "jackson-*-asl-*", "commons-codec-*", "gson-*"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def running(log, *command, **environment):
    with open(log, "w") as output:
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=output, env={**os.environ, **environment}
        )
        try:
            yield
        finally:
            process.terminate()
            process.wait(60)


def wait_for(is_ready):
    for _ in range(240):
        with contextlib.suppress(OSError, ValueError):
            if is_ready():
                return
        time.sleep(0.5)
    raise TimeoutError("a server did not start")


@contextlib.contextmanager
def two_workers(folder):
    """Gives the master's address. The workers keep their files in the folders `one` and `two`."""
    port, page = free_port(), free_port()
    daemon, url = [SPARK_HOME / "bin/spark-class"], f"spark://127.0.0.1:{port}"

    home = {"SPARK_HOME": str(SPARK_HOME), "SPARK_SCALA_VERSION": "2.12" if pyspark.__version__ < "4" else "2.13"}

    def state():
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"http://127.0.0.1:{page}/json/"
        ) as reply:
            return json.load(reply)

    with contextlib.ExitStack() as stack:
        master = ["org.apache.spark.deploy.master.Master", "--host", "127.0.0.1", "--port", port, "--webui-port", page]
        stack.enter_context(running(folder / "master.log", *daemon, *master, **home))
        wait_for(lambda: state()["status"] == "ALIVE")
        for name in ("one", "two"):
            worker = [
                "org.apache.spark.deploy.worker.Worker",
                url,
                "--host",
                "127.0.0.1",
                "--cores",
                1,
                "--memory",
                "2g",
            ]
            worker += ["--webui-port", free_port(), "--work-dir", folder / name]
            stack.enter_context(running(folder / f"{name}.log", *daemon, *worker, **home))
        wait_for(lambda: state()["aliveworkers"] == 2)
        yield url


def write_settings(path, settings):
    entries = (f"<property><name>{name}</name><value>{value}</value></property>" for name, value in settings.items())
    path.write_text(f"<configuration>{''.join(entries)}</configuration>")


@contextlib.contextmanager
def hdfs(folder):
    """A NameNode and a DataNode. Gives their address, and a function that runs `hadoop fs`."""
    url, settings = f"hdfs://127.0.0.1:{free_port()}", folder / "hadoop"
    for name in ("hdfs", "datanode", "static"):
        (settings / "webapps" / name).mkdir(parents=True)
    write_settings(settings / "core-site.xml", {"fs.defaultFS": url, "hadoop.tmp.dir": folder / "blocks"})
    # Each of these would otherwise listen everywhere.
    listeners = ["namenode.http-address", "datanode.address", "datanode.http.address", "datanode.ipc.address"]
    own = {"replication": 1, "datanode.hostname": "127.0.0.1", **dict.fromkeys(listeners, "127.0.0.1:0")}
    own["namenode.datanode.registration.ip-hostname-check"] = "false"
    write_settings(settings / "hdfs-site.xml", {f"dfs.{name}": value for name, value in own.items()})
    jars = [settings, os.environ["QUERN_HADOOP_JARS"] + "/*", *(f"/usr/share/java/{name}.jar" for name in DEBIAN_JARS)]
    jars += [jar for pattern in SPARK_JARS for jar in Path(os.environ["QUERN_SPARK_3_JARS"]).glob(pattern)]
    java = ["java", "-Xmx512m", "-cp", os.pathsep.join(map(str, jars))]
    name_node, data_node = (f"org.apache.hadoop.hdfs.server.{node.lower()}.{node}" for node in ("NameNode", "DataNode"))

    def run(*command):
        return subprocess.run([*java, *map(str, command)], capture_output=True, text=True, cwd=folder)

    def shell(*arguments):
        done = run("org.apache.hadoop.fs.FsShell", *arguments)
        assert done.returncode == 0, done.stderr[-2000:]
        return done.stdout

    formatted = run(name_node, "-format", "-force")
    assert formatted.returncode == 0, formatted.stderr[-2000:]
    with running(folder / "name.log", *java, name_node), running(folder / "data.log", *java, data_node):
        wait_for(lambda: "Live datanodes (1)" in run("org.apache.hadoop.hdfs.tools.DFSAdmin", "-report").stdout)
        yield url, shell
