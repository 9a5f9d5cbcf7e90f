"""Reasons against the shap package, smartcore's methods against scikit-learn, and saved models."""

import gzip
import json
import subprocess

import cbor2
import numpy as np
import pandas as pd
import pytest
import shap
from numpy.testing import assert_allclose
from quern_cli import QUERN, column, quern, run
from sklearn import cluster, discriminant_analysis, ensemble, metrics, multiclass, naive_bayes, svm, tree
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.preprocessing import StandardScaler

SPLIT = {"step": "split", "method": "every_nth"}
NUMBERS = list("abcd")
TRAIN = np.arange(800) % 5 != 4


@pytest.fixture(scope="module")
def frame():
    dice = np.random.default_rng(5)
    # Eighths are exact in the 32-bit floats that shap takes.
    x = pd.DataFrame(dice.integers(0, 80, (800, 4)) / 8, columns=NUMBERS)
    kind = dice.choice(list("pqr"), 800)
    y = x.a * (x.b > 5) + np.sin(x.c) + x.d / 3 + (kind == "q") + dice.normal(0, 0.5, 800)
    return x.assign(
        kind=kind, y=y - 3, two=np.where(y > 3.5, "yes", "no"), three=pd.qcut(y, 3, list("lmn")).astype(str)
    )


def model(target, algorithm, features=NUMBERS, **settings):
    return {"step": "model", "id": "model", "target": target, "algorithm": algorithm, "features": features, **settings}


def pushes(folder, frame, step, **settings):
    """Those of the test rows, with the baseline last."""
    got = run(folder, frame, SPLIT, step, {"step": "reasons", "model": "model", "pushes": True, **settings}, format=2)
    return np.transpose([column(got, name) for name in [*(f"push_{name}" for name in NUMBERS), "baseline"]])[~TRAIN]


def saved(folder):
    quern("run", folder / "test.quern.json", "--out", folder / "out")
    return cbor2.loads(gzip.decompress((folder / "out/model.quern-model").read_bytes().split(b"\n", 1)[1]))


def by_shap(trees, x):
    """Each tree is its nodes' left children, features, edges, values and rows. A leaf is its own child."""

    def theirs(left, features, edges, values, rows):
        is_leaf = np.array(left) == np.arange(len(left))
        left = np.where(is_leaf, -1, left)
        return {
            "children_left": left,
            "children_right": np.where(is_leaf, -1, left + 1),
            "children_default": left,
            "features": np.where(is_leaf, -2, features),
            "thresholds": np.where(is_leaf, 0.0, edges),
            "values": np.array(values, float)[:, None],
            "node_sample_weight": np.array(rows, float),
        }

    explainer = shap.TreeExplainer({"trees": [theirs(*each) for each in trees], "input_dtype": np.float64})
    return explainer.shap_values(x, check_additivity=False)


def plain(each, factor, output=0, outputs=1):
    parts = ([node[key] for node in each["nodes"]] for key in ("left", "feature", "low"))
    return (*parts, factor * np.array(each["values"][output::outputs]), each["rows"])


def test_a_trees_reasons_are_those_of_the_same_tree_in_scikit_learn(tmp_path, frame):
    ours = pushes(tmp_path, frame, model("y", "tree", depth=6, min_leaf=10))
    fitted = tree.DecisionTreeRegressor(max_depth=6, min_samples_leaf=10).fit(frame[NUMBERS][TRAIN], frame.y[TRAIN])
    explainer = shap.TreeExplainer(fitted)
    assert_allclose(ours[:, :-1], explainer.shap_values(frame[NUMBERS][~TRAIN]), atol=1e-9)
    assert_allclose(ours[:, -1], explainer.expected_value[0], atol=1e-9)


@pytest.mark.parametrize("algorithm", ["forest", "boosting", "extra_trees"])
@pytest.mark.parametrize(
    "target, label, output", [("y", "", 0), ("two", "yes", 0), ("two", "no", 0), ("three", "m", 1)]
)
def test_reasons_of_many_trees(tmp_path, frame, algorithm, target, label, output):
    ours = pushes(tmp_path, frame, model(target, algorithm, trees=6), **{"class": label})
    trees, outputs = saved(tmp_path)["model"]["fitted"]["Trees"]["trees"], 3 if target == "three" else 1
    if algorithm == "boosting":
        trees = [plain(each, 1) for each in trees[output::outputs]]
    else:
        trees = [plain(each, 1 / len(trees), output, outputs) for each in trees]
    sign = -1 if label == "no" else 1
    assert_allclose(ours[:, :-1], sign * by_shap(trees, frame[NUMBERS][~TRAIN].to_numpy()), atol=1e-9)


@pytest.mark.parametrize("target, algorithm", [("y", "least_squares"), ("two", "logistic")])
def test_reasons_of_a_line(tmp_path, frame, target, algorithm):
    ours = pushes(tmp_path, frame, model(target, algorithm, standardise=False))
    *weights, intercept = saved(tmp_path)["model"]["fitted"]["Linear"]["weights"][0]
    known = shap.maskers.Independent(frame[NUMBERS][TRAIN], max_samples=800)
    explainer = shap.LinearExplainer((np.array(weights), intercept), known)
    assert_allclose(ours[:, :-1], explainer.shap_values(frame[NUMBERS][~TRAIN]), atol=1e-9)
    assert_allclose(ours[:, -1], explainer.expected_value, atol=1e-9)


def test_reasons_of_the_blend(tmp_path, frame):
    ours, x = pushes(tmp_path, frame, model("two", "auto")), frame[NUMBERS].to_numpy()
    blend = saved(tmp_path)["model"]["fitted"]["Blend"]
    of_boosting, of_line, of_forest, _ = blend["mixture"]["weights"]
    assert len(blend["boosted"]) > 50

    def unfolded(each):
        # shap divides by a node's rows, so an empty one gets next to none.
        leaves, rows = len(each["rows"]), list(np.maximum(each["rows"], 1e-12))
        rows = [0.0] * (leaves - 1) + rows
        for at in reversed(range(leaves - 1)):
            rows[at] = rows[2 * at + 1] + rows[2 * at + 2]
        asked = [each["questions"][(at + 1).bit_length() - 1] for at in range(leaves - 1)] + [(0, 0.0)] * leaves
        left = [2 * at + 1 if at < leaves - 1 else at for at in range(len(rows))]
        return (left, *zip(*asked), [0.0] * (leaves - 1) + [of_boosting * value for value in each["values"]], rows)

    forest = blend["forest"]["trees"]
    want = by_shap(
        [*map(unfolded, blend["boosted"]), *(plain(each, of_forest / len(forest)) for each in forest)], x[~TRAIN]
    )
    weights = iter(blend["line"]["weights"])
    for term in blend["line"]["terms"]:
        values, (form, parts) = x[:, term["feature"]], *term["form"].items()
        if form == "Amount":
            scores = next(weights) * (values - parts["centre"]) / parts["spread"]
        else:
            scores = 0.5 * np.array([next(weights) for _ in range(len(parts) + 1)])[np.searchsorted(parts, values)]
        want[:, term["feature"]] += of_line * (scores[~TRAIN] - scores[TRAIN].mean())
    assert_allclose(ours[:, :-1], want, atol=1e-8)


def matrix(frame, numbers=lambda x: x):
    return np.hstack([numbers(frame[NUMBERS].to_numpy()), pd.get_dummies(frame.kind).to_numpy(float)])


def train(folder, frame, target, algorithm, **settings):
    return run(folder, frame, SPLIT, model(target, algorithm, [*NUMBERS, "kind"], **settings), format=2)


@pytest.mark.parametrize("target, label", [("two", "yes"), ("three", "n")])
@pytest.mark.parametrize(
    "algorithm, reference",
    [
        ("discriminant", discriminant_analysis.LinearDiscriminantAnalysis(solver="lsqr")),
        ("multinomial_bayes", naive_bayes.MultinomialNB()),
    ],
)
def test_linear_classifiers_give_the_same_chances(tmp_path, frame, algorithm, reference, target, label):
    frame = frame.assign(**{name: frame[name].astype(int) for name in NUMBERS})
    x = matrix(frame)[:, : -1 if algorithm == "discriminant" else None]
    want = reference.fit(x[TRAIN], frame[target][TRAIN]).predict_proba(x)[:, -1]
    assert_allclose(column(train(tmp_path, frame, target, algorithm), f"probability_{label}"), want, atol=1e-8)


def test_support_vector_machines_agree(tmp_path, frame):
    x = matrix(frame, StandardScaler().fit(frame[NUMBERS].to_numpy()[TRAIN]).transform)
    centre, unit = frame.y[TRAIN].mean(), frame.y[TRAIN].std(ddof=0)
    want = centre + unit * svm.SVR(C=3).fit(x[TRAIN], (frame.y[TRAIN] - centre) / unit).predict(x)
    assert_allclose(column(train(tmp_path, frame, "y", "svm", c=3), "predicted"), want, atol=0.01 * unit)
    for target in ("two", "three"):
        want = multiclass.OneVsRestClassifier(svm.SVC(C=3)).fit(x[TRAIN], frame[target][TRAIN]).predict(x)
        assert np.mean(column(train(tmp_path, frame, target, "svm", c=3), "predicted") == want) > 0.98


def test_extra_trees_score_as_well(tmp_path, frame):
    x = matrix(frame)
    fitted = ensemble.ExtraTreesRegressor(random_state=0).fit(x[TRAIN], frame.y[TRAIN])
    want = fitted.score(x[~TRAIN], frame.y[~TRAIN])
    assert train(tmp_path, frame, "y", "extra_trees")["metrics"]["r2"] == pytest.approx(want, abs=0.01)
    for target in ("two", "three"):
        fitted = ensemble.ExtraTreesClassifier(max_features=None, random_state=0).fit(x[TRAIN], frame[target][TRAIN])
        chances = fitted.predict_proba(x[~TRAIN])
        want = metrics.roc_auc_score(
            frame[target][~TRAIN], chances[:, 1] if target == "two" else chances, multi_class="ovr"
        )
        assert train(tmp_path, frame, target, "extra_trees")["metrics"]["roc_auc"] == pytest.approx(want, abs=0.015)


@pytest.mark.parametrize("linkage", ["ward", "single"])
def test_joining_gives_the_same_clusters(tmp_path, linkage):
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(400, 4)), columns=NUMBERS)
    got = run(tmp_path, frame, {"step": "agglomerative", "k": 7, "linkage": linkage, "standardise": False})
    want = cluster.AgglomerativeClustering(7, linkage=linkage).fit_predict(frame)
    assert metrics.adjusted_rand_score(column(got, "cluster"), want) == 1


def test_tf_idf(tmp_path):
    dice, words = np.random.default_rng(2), ["Tea", "café", "b2b", "x", "milk,", "tea!", "sugar"]
    frame = pd.DataFrame({"note": [" ".join(dice.choice(words, dice.integers(1, 7))) for _ in range(800)]})
    got = run(tmp_path, frame, SPLIT, {"step": "word_columns", "column": "note", "value": "tf_idf"})
    fitted = TfidfVectorizer().fit(frame.note[TRAIN])
    ours = [column(got, f"note_{word}") for word in fitted.get_feature_names_out()]
    assert_allclose(np.transpose(ours), fitted.transform(frame.note).toarray(), atol=1e-12)


def test_the_command_line_applies_a_saved_model(tmp_path, frame):
    scaled = {"step": "scale", "columns": ["a"]}
    want = run(tmp_path, frame, SPLIT, scaled, model("y", "auto", ["a", "b", "kind"]), format=2)
    saved(tmp_path)
    frame[["kind", "b", "a"]][~TRAIN].to_csv(tmp_path / "new.csv", index=False)
    path = tmp_path / "out/model.quern-model"
    got = json.loads(quern("predict", path, tmp_path / "new.csv", "--json", "--out", tmp_path / "scored.parquet"))
    for name in ("predicted", "predicted_low", "predicted_high"):
        assert column(got, name) == list(np.array(column(want, name))[~TRAIN])
    assert list(pd.read_parquet(tmp_path / "scored.parquet").predicted) == column(got, "predicted")

    path.write_bytes(path.read_bytes()[:-20])
    done = subprocess.run([QUERN, "predict", path, tmp_path / "new.csv"], capture_output=True, text=True)
    assert done.returncode != 0 and "is damaged" in done.stderr
