"""Random notebooks over awkward tables give Quern's tables in each target, or name the difference.

QUERN_SEEDS, such as 0:40, runs more of them.
"""

import contextlib
import json
import os
import random
import re

import pytest
from awkward_tables import write_tables
from blocks import results, run_each_block
from random_steps import FORMULAS, Steps

SEEDS = range(*map(int, os.environ.get("QUERN_SEEDS", "0:1").split(":")))
MORE_FORMULAS = 25
# What these caveats name cannot change a table on the data that Quern saw.
HARMLESS = re.compile("that Quern found|that Quern saw|frequent in Quern|without the warnings|simulates it")


def random_notebook(seed, folder):
    """Each step about once, on a source or on an earlier step, up to three deep."""
    dice = random.Random(seed)
    cells = write_tables(dice, folder)
    tables = results(folder, cells)
    steps = [*Steps(dice, None).all(), *["formula"] * MORE_FORMULAS]
    dice.shuffle(steps)
    for depth in range(3):
        inputs = [id for id, table in tables.items() if table["status"] == "ok" and len(table["columns"]) < 40]
        for step in steps[depth::3]:
            source = dice.choice(inputs[1:])
            with contextlib.suppress(IndexError):
                settings = Steps(dice, tables[source]).all()[step]()
                cells.append({"id": f"{step}{depth}_{len(cells)}", "step": step, "input": source, **settings})
        tables = results(folder, cells)
        cells = [cell for cell in cells if tables[cell["id"]]["status"] == "ok"]
    return cells, tables


def is_told(block):
    caveats = re.findall(r"# Unlike in Quern: (.*)", re.sub(r"\n# (?!Unlike)", " ", block))
    return "job.skip(" in block or not all(map(HARMLESS.search, caveats))


def shortened(result):
    """Without the last digits of the computed numbers that texts spell out."""

    def cut(text):
        return re.sub(r"[0-9]+\.[0-9]+", lambda number: number[0][:12] if len(number[0]) > 15 else number[0], text)

    return {
        **result,
        "table": [[cut(each) if isinstance(each, str) else each for each in row] for row in result["table"]],
    }


def check(seed, cells, ours, folder, library, agree):
    job, blocks, errors = run_each_block(folder, cells, library)
    told, inexact, faults = set(), set(), {}
    for cell in cells:
        id, read = cell["id"], {cell.get("input"), cell.get("other")}
        if read & (told | inexact | faults.keys()) or (is_told(blocks[id]) and id not in errors):
            told.add(id)
            continue
        try:
            assert id not in errors, errors.get(id)
            agree(shortened(ours[id]), shortened(job.results[id]), id, tolerance=1e-7)
            # A difference in the last digit would show in any text or tie below.
            inexact |= {id} if ours[id]["table"] != job.results[id]["table"] else set()
        except AssertionError as fault:
            faults[id] = f"FAULT {seed} {json.dumps(cell, ensure_ascii=False)}\n{str(fault).splitlines()[0]}"
    if faults:
        pytest.fail("\n".join(faults.values()))
    assert len(cells) > 50 and len(told) < len(cells) / 3, told


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_notebook(seed, library, tmp_path, agree):
    check(seed, *random_notebook(seed, tmp_path), tmp_path, library, agree)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_every_function(seed, library, tmp_path, agree):
    dice = random.Random(seed)
    cells = write_tables(dice, tmp_path)[1:]
    steps = Steps(dice, results(tmp_path, cells)["data"])
    for form in "|".join(FORMULAS.values()).split("|"):
        with contextlib.suppress(IndexError):
            cells.append(
                {"id": f"f{len(cells)}", "step": "formula", "input": "data", "formula": steps.tree("A", 1, form)}
            )
    ours = results(tmp_path, cells)
    check(seed, [cell for cell in cells if ours[cell["id"]]["status"] == "ok"], ours, tmp_path, library, agree)
