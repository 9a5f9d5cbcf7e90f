"""Scripts as their own processes: on a standalone master with two workers and HDFS, and into MariaDB."""

import getpass
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from quern_cli import ROOT, quern, write_notebook
from servers import free_port, hdfs, running, two_workers, wait_for

pytestmark = pytest.mark.pyspark
DRIVER = Path("/usr/share/java/mariadb-java-client.jar")


def run_script(folder, notebook, data, *arguments, **environment):
    (folder / "script.py").write_text(quern("export", notebook, "--to", "pyspark", "--data-dir", data))
    command = [sys.executable, "script.py", "--data-dir", f"file://{data}", "--json", *map(str, arguments)]
    # An earlier test's session must not be reused.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYSPARK_GATEWAY")}
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, env={**inherited, **environment})
    assert done.returncode == 0, done.stderr[-3000:]
    return json.loads(done.stdout)["cells"]


def test_a_study_reads_and_writes_hdfs_on_two_workers(tmp_path, agree):
    notebook, data = ROOT / "examples/studies/boston.quern.json", ROOT.parent / "shared/data"
    if not data.exists():
        pytest.skip("the studies' data is not beside the project")
    with hdfs(tmp_path) as (url, shell), two_workers(tmp_path) as master:
        shell("-put", data / "boston.csv", "/boston.csv")
        places = ["--data-dir", url, "--out", f"{url}/out", "--master", master]
        theirs = run_script(tmp_path, notebook, data, *places, "--cells", "by_band")
        shell("-get", "/out/by_band", tmp_path / "by_band")
    ours = json.loads(quern("run", notebook, "--data-dir", data, "--json"))["cells"]
    for cell in ("load", "round", "missing", "rm_stats", "band", "by_band"):
        agree(ours[cell], theirs[cell], cell)
    assert pd.read_parquet(tmp_path / "by_band")["count"].tolist() == [15, 157, 269, 52, 13]
    assert all(list((tmp_path / worker).glob("app-*/*/stderr")) for worker in ("one", "two"))


@pytest.fixture
def mariadb(tmp_path):
    port, plug = free_port(), tmp_path / "socket"
    own = ["--no-defaults", f"--datadir={tmp_path / 'db'}", f"--user={getpass.getuser()}"]
    subprocess.run(
        ["mariadb-install-db", *own, "--auth-root-authentication-method=normal"], check=True, capture_output=True
    )

    def ask(sql):
        client = [
            "mariadb",
            "--no-defaults",
            f"--socket={plug}",
            "--user=root",
            "--batch",
            "--default-character-set=utf8mb4",
        ]
        return subprocess.run([*client, "--execute", sql], capture_output=True, text=True).stdout

    server = [
        shutil.which("mariadbd") or "/usr/sbin/mariadbd",
        *own,
        f"--port={port}",
        f"--socket={plug}",
        "--bind-address=127.0.0.1",
    ]
    with running(tmp_path / "db.log", *server, "--skip-name-resolve"):
        wait_for(lambda: ask("SELECT 1"))
        ask("CREATE DATABASE shop CHARACTER SET utf8mb4")
        ask("GRANT ALL ON shop.* TO writer@'127.0.0.1' IDENTIFIED BY 'test only'")
        yield port, ask


def test_json_goes_through_a_notebook_into_mariadb(tmp_path, mariadb):
    port, ask = mariadb
    sales = [{"shop": {"city": city}, "n": n} for city, n in [("Huế", 2), ("=O'Fallon", 5), ("Huế", 3)]]
    (tmp_path / "sales.json").write_text(json.dumps(sales))
    totals = {
        "id": "totals",
        "step": "group",
        "by": ["shop.city"],
        "measures": [{"statistic": "sum", "columns": ["n"], "name": "all `of` it"}],
    }
    notebook = write_notebook(tmp_path, [{"id": "sales", "step": "source", "file": "sales.json"}, totals])
    database = ["--jdbc-url", f"jdbc:mysql://127.0.0.1:{port}/shop", "--jdbc-user", "writer", "--jars", DRIVER]
    run_script(
        tmp_path,
        notebook,
        tmp_path,
        *database,
        "--cells",
        "totals",
        "--out",
        "out",
        "--format",
        "csv",
        QUERN_JDBC_PASSWORD="test only",
    )
    assert ask("SELECT * FROM shop.totals ORDER BY 2, 1").splitlines() == [
        "shop.city\tall `of` it",
        "=O'Fallon\t5",
        "Huế\t5",
    ]
    assert ask("SHOW TABLES IN shop").splitlines()[1:] == ["totals"]
    assert "'=O'Fallon,5" in next((tmp_path / "out/totals").glob("*.csv")).read_text()
