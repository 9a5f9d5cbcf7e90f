"""Files as people save and publish them are read as Quern reads them, or from the copy that the script asks for."""

import json
import shutil

import pytest
from blocks import results, run_each_block
from quern_cli import ROOT, quern, write_notebook

SHARED = ROOT.parent / "shared"


@pytest.mark.skipif(not SHARED.exists(), reason="the files are not beside the project")
@pytest.mark.parametrize("kind", ["intake", "published"])
def test_each_file(kind, library, tmp_path, agree):
    shutil.copytree(SHARED / kind, tmp_path, dirs_exist_ok=True)
    names = json.loads((tmp_path / "expected.json").read_text())
    cells = [{"id": f"file{at}", "step": "source", "file": name} for at, name in enumerate(names)]
    ours = results(tmp_path, cells)
    cells = [cell for cell in cells if ours[cell["id"]]["status"] == "ok"]
    for form in ("parquet", "json"):
        quern("run", write_notebook(tmp_path, cells, format=2), "--out", tmp_path, "--format", form)
    job, _, errors = run_each_block(tmp_path, cells, library)
    faults = []
    for cell in cells:
        try:
            assert cell["id"] not in errors, errors.get(cell["id"])
            agree(ours[cell["id"]], job.results[cell["id"]], cell["file"])
        except AssertionError as fault:
            faults.append(f"FAULT {cell['file']}\n{str(fault).splitlines()[0]}")
    if faults:
        pytest.fail("\n".join(faults))
