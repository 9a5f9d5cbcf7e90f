"""The five exported studies, on their real data."""

import json
import runpy
import subprocess
import sys

import pytest
from quern_cli import ROOT, assert_clean, quern

DATA = ROOT.parent / "shared/data"
STUDIES = ["boston", "california", "delhi", "income", "acs"]
OTHERS = sorted([*ROOT.glob("examples/*.quern.json"), *DATA.parent.glob("traps/models/*/case.quern.json")])
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="the studies' data is not beside the project")


@pytest.mark.parametrize("study", STUDIES)
def test_study(target, both, agree, study):
    notebook = ROOT / f"examples/studies/{study}.quern.json"
    ours, theirs = both(notebook, DATA)
    for cell in json.loads(notebook.read_text())["cells"]:
        name, step = cell["id"], cell["step"]
        if step == "text":
            continue
        assert theirs[name]["status"] == "ok", name
        if step == "model":
            margin = 0.025 if cell["algorithm"] == "forest" else 1e-3
            judged = [
                figure
                for figure in ours[name]["metrics"]
                if margin == 1e-3 or figure in ("r2", "roc_auc", "accuracy", "f1")
            ]
            print(study, name, ours[name]["metrics"], theirs[name]["metrics"])
            for figure in judged:
                assert theirs[name]["metrics"][figure] == pytest.approx(
                    ours[name]["metrics"][figure], rel=margin, abs=margin
                ), (name, figure)
        elif step == "kmeans":
            print(study, name, ours[name]["metrics"], theirs[name]["metrics"])
            assert theirs[name]["metrics"]["inertia"] == pytest.approx(ours[name]["metrics"]["inertia"], rel=0.05), name
        elif target == "pandas" and name in ("by_neighbours", "knn_filled"):
            # scikit-learn picks among equally near rows in its own way, and the script says so.
            agree(ours["knn_filled"], theirs["knn_filled"], name, tolerance=1e-3)
        elif step != "chart" or cell["kind"] in ("bar", "correlations"):
            if step == "chart":
                # A chart's categories are labels in Quern, whatever their type.
                assert [row[-1] for row in theirs[name]["table"]] == pytest.approx(
                    [row[-1] for row in ours[name]["table"]]
                ), name
            else:
                agree(ours[name], theirs[name], name)


@pytest.mark.parametrize("study", STUDIES)
def test_the_pandas_script_gives_the_reference_results(tmp_path, study):
    script = tmp_path / "study.py"
    script.write_text(
        quern("export", ROOT / f"examples/studies/{study}.quern.json", "--to", "pandas", "--data-dir", DATA)
    )
    printed = subprocess.check_output([sys.executable, script, "--data-dir", DATA, "--json"], cwd=tmp_path)
    cells, faults = json.loads(printed)["cells"], runpy.run_path(str(DATA.parent / "check"))["faults"]
    for cell, want in json.loads((DATA.parent / "studies/expected.json").read_text())[study].items():
        assert list(faults(cells[cell], want)) == [], cell
    assert_clean(script)


@pytest.mark.parametrize("target", ["pandas"])
@pytest.mark.parametrize("notebook", OTHERS, ids=lambda path: path.parent.name + "/" + path.name)
def test_the_examples_and_the_traps_for_models_run(both, notebook, tmp_path):
    data = notebook.parent / "data" if (notebook.parent / "data").is_dir() else notebook.parent
    ours, theirs = both(notebook, data)
    for cell, result in theirs.items():
        assert result["status"] == "ok" or result["error"] in (tmp_path / "script.py").read_text(), cell
        if result["status"] == "ok" and "metrics" in ours[cell]:
            assert result["rows"] == ours[cell]["rows"], cell
