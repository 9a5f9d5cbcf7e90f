"""Runs notebooks so that one cell's failure hides no other."""

import json
import subprocess

from quern_cli import QUERN, quern, write_notebook


def results(folder, cells):
    """Those of cells that fail too."""
    command = [QUERN, "run", write_notebook(folder, cells, format=2), "--json", "--limit", "5000"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)["cells"]


def run_each_block(folder, cells, library):
    """Runs the Jupyter export as a kernel would. Gives the job, and each cell's code and any error."""
    form = {"pandas": "pandas-jupyter", "pyspark": "jupyter"}[library]
    exported = json.loads(quern("export", write_notebook(folder, cells, format=2), "--to", form))
    helpers, start, *blocks = [cell["source"] for cell in exported["cells"] if cell["cell_type"] == "code"]
    scope, errors = {"__name__": "__main__"}, {}
    exec(helpers, scope)
    exec(
        start.replace(
            '"--data-dir", "."',
            f'"--json", "--limit", "5000", "--data-dir", {str(folder)!r}, "--charts", {str(folder)!r}',
        ),
        scope,
    )
    for cell, block in zip(cells, blocks, strict=True):
        try:
            exec(block, scope)
        except Exception as error:
            errors[cell["id"]] = f"{type(error).__name__}: {str(error)[:400]}"
    return scope["job"], dict(zip([cell["id"] for cell in cells], blocks)), errors
