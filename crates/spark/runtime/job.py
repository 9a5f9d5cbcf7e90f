"""Arguments, the Spark session, and what happens to each cell's result."""

import argparse
import datetime
import itertools
import json
import math
import os
import sys
import tempfile
import time
from typing import Any

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

TEST = "_quern_is_test"  # Marks the test rows after a split. It is never shown or written.


def col(name: str) -> Column:
    """A column by its exact name, dots and all."""
    return F.col("`" + name.replace("`", "``") + "`")


def visible(table: DataFrame) -> list[str]:
    return [name for name in table.columns if name != TEST]


def kinds(table: DataFrame) -> list[tuple[str, str]]:
    """Each column with Quern's name for its type."""
    names = {"string": "text", "double": "number", "date": "date", "timestamp": "datetime", "boolean": "boolean"}
    return [(name, names.get(kind, "integer")) for name, kind in table.dtypes if name != TEST]


def as_json(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value.isoformat() if isinstance(value, datetime.date) else value


def clock_text(name: str, kind: str) -> Column:
    """Seconds as a time of day or a duration."""
    micros = F.round(F.abs(col(name)) * 1e6).cast("long")
    hours = F.format_string("%02d" if kind == "time" else "%d", F.floor(micros / 3.6e9))
    rest = F.regexp_replace(F.date_format(F.timestamp_micros(micros), ":mm:ss.SSSSSS"), "[.]?0{0,6}$", "")
    return F.concat(F.when(col(name) < 0, "-").otherwise(""), hours, rest)


def parse_arguments(given: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Runs a Quern notebook on Spark.")
    parser.add_argument("--data-dir", default=".", help="a folder, or a URL such as hdfs://... or s3a://...")
    parser.add_argument("--master", help="such as spark://host:7077 (default: spark-submit's, or this machine)")
    parser.add_argument("--json", action="store_true", help="print all results as JSON")
    parser.add_argument("--limit", type=int, help="the most rows to print (default: 20, or 1000 as JSON)")
    parser.add_argument("--charts", default="charts", help="a local folder for the charts")
    parser.add_argument("--out", help="a folder or URL to write tables to")
    parser.add_argument("--format", choices=["parquet", "csv"], default="parquet")
    parser.add_argument("--jdbc-url", help="such as jdbc:mysql://host/db; the password is QUERN_JDBC_PASSWORD")
    parser.add_argument("--jdbc-user")
    parser.add_argument("--jars", help="jar files to add, such as the JDBC driver")
    parser.add_argument("--cells", nargs="+", metavar="ID", help="the cells to write (default for --out: all)")
    parser.add_argument("--overwrite", action="store_true", help="replace tables that exist")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="give a control a value")
    arguments = parser.parse_args(given)
    if arguments.jdbc_url and not arguments.cells:
        parser.error("--jdbc-url needs --cells, to choose the results to write")
    return arguments


class Job:
    def __init__(
        self,
        title: str,
        cells: list[str],
        given: list[str] | None = None,
        exact_case: bool = False,
        controls: list[str] | None = None,
    ) -> None:
        self.arguments = parse_arguments(given)
        self.cells = cells
        self.results: dict[str, dict[str, Any]] = {}
        unknown = [cell for cell in self.arguments.cells or [] if cell not in cells]
        if unknown:
            sys.exit(f"There is no cell {unknown[0]!r}. The cells are: {', '.join(cells)}")
        for setting in self.arguments.set:
            if "=" not in setting or setting.split("=")[0].lower() not in (controls or []):
                sys.exit(
                    f"--set {setting} is not NAME=VALUE for a control. There are: {', '.join(controls or ['none'])}"
                )
        self.chosen: dict[str, list[str]] = {}  # Each control's values.
        self.constants: dict[str, str] = {}  # The same, as SQL.
        builder = SparkSession.builder.appName(title)
        if self.arguments.master:
            builder = builder.master(self.arguments.master)
        if self.arguments.jars:
            builder = builder.config("spark.jars", self.arguments.jars)
            builder = builder.config("spark.driver.extraClassPath", self.arguments.jars.replace(",", os.pathsep))
        self.spark = builder.getOrCreate()
        self.spark.sparkContext.setLogLevel("ERROR")
        # As in Quern: dates have no zone, what cannot be computed is missing, and text is never expanded.
        self.spark.conf.set("spark.sql.session.timeZone", "UTC")
        self.spark.conf.set("spark.sql.ansi.enabled", "false")
        self.spark.conf.set("spark.sql.legacy.timeParserPolicy", "CORRECTED")
        self.spark.conf.set("spark.sql.variable.substitute", "false")
        self.spark.conf.set("spark.sql.caseSensitive", str(exact_case))
        # Files are read as they are: in any character set, with nanoseconds, and by today's calendar.
        self.spark.conf.set("spark.sql.legacy.javaCharsets", "true")
        self.spark.conf.set("spark.sql.legacy.parquet.nanosAsLong", "true")
        for kind, way in itertools.product(("datetime", "int96"), ("Read", "Write")):
            self.spark.conf.set(f"spark.sql.parquet.{kind}RebaseModeIn{way}", "CORRECTED")
        os.environ["TZ"] = "UTC"  # PySpark hands times to Python in this machine's zone.
        getattr(time, "tzset", lambda: None)()

    def path(self, file: str) -> str:
        literal = "".join("\\" + c if c in "\\*?[]{}" else c for c in os.path.basename(file))
        return f"{self.arguments.data_dir.rstrip('/')}/{literal}"

    def path_as(self, file: str, plain: str) -> str:
        """For a file whose name Spark cannot take. On one machine it gets a link, and elsewhere it must be renamed."""
        own = os.path.abspath(os.path.join(self.arguments.data_dir.removeprefix("file://"), os.path.basename(file)))
        if not (str(self.spark.sparkContext.master).startswith("local") and os.path.isfile(own)):
            return self.path(plain)
        link = os.path.join(tempfile.mkdtemp(), plain)
        os.symlink(own, link)
        return f"file://{link}"

    def file_stem(self, cell: str) -> str:
        safe = "".join(c if c.isascii() and c.isalnum() else "_" for c in cell)
        return safe if safe == cell else f"{safe}_{self.cells.index(cell) + 1}"

    def show(
        self, cell: str, table: DataFrame, metrics: dict[str, float] | None = None, clocks: dict[str, str] | None = None
    ) -> None:
        """Prints a cell's first rows, and writes its table wherever the arguments ask."""
        clocks = clocks or {}
        table = table.drop(TEST).withColumns({name: clock_text(name, kind) for name, kind in clocks.items()})
        limit = self.arguments.limit if self.arguments.limit is not None else 1000 if self.arguments.json else 20
        if self.arguments.json:
            # Python would move times into this machine's zone.
            plain = [
                F.replace(col(name).cast("string"), F.lit(" "), F.lit("T")) if kind == "timestamp" else col(name)
                for name, kind in table.dtypes
            ]
            self.results[cell] = {
                "rows": table.count(),
                "columns": [{"name": name, "type": clocks.get(name, kind)} for name, kind in kinds(table)],
                "table": [[as_json(value) for value in row] for row in table.select(plain).take(limit)],
                "notes": [],
                "status": "ok",
            }
            if metrics:
                self.results[cell]["metrics"] = {name: as_json(value) for name, value in metrics.items()}
        else:
            print(f"\n{cell}: {table.count():,} rows", *(f"{k}: {v:.6g}" for k, v in (metrics or {}).items()), sep="\n")
            table.show(limit)
        if cell in (self.arguments.cells or self.cells):
            self.write(self.file_stem(cell), table)

    def write(self, name: str, table: DataFrame) -> None:
        mode = "overwrite" if self.arguments.overwrite else "error"
        if self.arguments.out and self.arguments.format == "parquet":
            table.write.parquet(f"{self.arguments.out}/{name}", mode=mode)
        elif self.arguments.out:
            # An apostrophe keeps a spreadsheet from running text as a formula.
            texts = [each for each, kind in table.dtypes if kind == "string"]
            guarded = table.withColumns({t: F.regexp_replace(col(t), r"^([' ]*[=+\-@\t\r])", "'$1") for t in texts})
            names = ["'" + each if each.lstrip("' ")[:1] in tuple("=+-@") else each for each in table.columns]
            writer = guarded.toDF(*names).write.options(ignoreLeadingWhiteSpace=False, ignoreTrailingWhiteSpace=False)
            writer.csv(f"{self.arguments.out}/{name}", mode=mode, header=True, escape='"')
        if self.arguments.jdbc_url:
            # Some versions of Spark put backticks around MySQL names without escaping those inside.
            java: Any = self.spark.sparkContext._jvm
            dialect = java.org.apache.spark.sql.jdbc.JdbcDialects.get(self.arguments.jdbc_url)
            backtick = "``" if dialect.quoteIdentifier("`") == "```" else "`"
            safe = table.toDF(*(each.replace("`", backtick) for each in table.columns))
            login = {"user": self.arguments.jdbc_user, "password": os.environ.get("QUERN_JDBC_PASSWORD")}
            safe.write.jdbc(self.arguments.jdbc_url, f"`{name}`", mode, {k: v for k, v in login.items() if v})

    def skip(self, cell: str, status: str, reason: str) -> None:
        print(f"{cell} was not run: {reason}", file=sys.stderr)
        self.results[cell] = {"rows": 0, "columns": [], "table": [], "notes": [], "status": status, "error": reason}

    def finish(self) -> None:
        if self.arguments.json:
            print(json.dumps({"cells": self.results}))
