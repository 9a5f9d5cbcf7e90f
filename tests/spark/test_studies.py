"""The five exported studies, on their real data."""

import json

import pytest
from quern_cli import ROOT

DATA = ROOT.parent / "shared/data"
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="the studies' data is not beside the project")


@pytest.mark.parametrize("study", ["boston", "california", "delhi", "income", "acs"])
def test_study(both, agree, study):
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
        elif step != "chart" or cell["kind"] in ("bar", "correlations"):
            if step == "chart":
                # A chart's categories are labels in Quern, whatever their type.
                assert [row[-1] for row in theirs[name]["table"]] == pytest.approx(
                    [row[-1] for row in ours[name]["table"]]
                ), name
            else:
                agree(ours[name], theirs[name], name)
