"""Every model and metric against scikit-learn, on the same training and test rows."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from quern_cli import column, quern, run
from scipy import special, stats
from sklearn import cluster, ensemble, linear_model, metrics, naive_bayes, neighbors, preprocessing, tree

SPLIT = {"step": "split", "method": "every_nth"}
NUMBERS = ["a", "b", "c"]
TRAIN = np.arange(2000) % 5 != 4


@pytest.fixture(scope="module")
def frame():
    dice = np.random.default_rng(3)
    a, b, c = dice.normal(size=2000), dice.normal(100, 20, 2000), dice.random(2000)
    kind = dice.choice(list("pqrs"), 2000)
    y = 3 * a + 0.1 * b + a * a + 2 * (kind == "q") + dice.normal(0, 1.5, 2000)
    classes = {"two": np.where(y > 13, "yes", "no"), "three": pd.qcut(y, 3, labels=["l", "m", "n"]).astype(str)}
    return pd.DataFrame({"a": a, "b": b, "c": c, "kind": kind, "y": y, **classes})


def matrix(frame, standardise=False):
    numbers = frame[NUMBERS].to_numpy()
    if standardise:
        numbers = preprocessing.StandardScaler().fit(numbers[TRAIN]).transform(numbers)
    return np.hstack([numbers, pd.get_dummies(frame.kind).to_numpy(float)])


def train(folder, frame, target, algorithm, **settings):
    model = {"step": "model", "target": target, "algorithm": algorithm, "features": [*NUMBERS, "kind"], **settings}
    return run(folder, frame, SPLIT, model)


def chances(result, frame, target):
    if target == "two":
        return np.transpose([1 - np.array(column(result, "probability_yes")), column(result, "probability_yes")])
    return np.transpose([column(result, f"probability_{name}") for name in "lmn"])


def report_rows(folder):
    rows = re.findall(r"<tr>(.*?)</tr>", quern("export", folder / "test.quern.json", "--to", "html"))
    cells = [[html.unescape(text) for text in re.findall(r">([^<]*)</t", row)] for row in rows]
    return {row[0]: row[1:] for row in cells}


REGRESSORS = [
    ("least_squares", {}, linear_model.LinearRegression(), False),
    ("ridge", {"alpha": 50}, linear_model.Ridge(50), True),
    ("ridge", {"alpha": 50, "standardise": False}, linear_model.Ridge(50), False),
    ("lasso", {"alpha": 0.1}, linear_model.Lasso(0.1, tol=1e-12), True),
    ("lasso", {"alpha": 0.1, "standardise": False}, linear_model.Lasso(0.1, tol=1e-12), False),
    ("elastic_net", {"alpha": 0.3, "l1_ratio": 0.8}, linear_model.ElasticNet(0.3, l1_ratio=0.8, tol=1e-12), True),
    ("tree", {"depth": 4, "min_leaf": 20}, tree.DecisionTreeRegressor(max_depth=4, min_samples_leaf=20), False),
    ("neighbours", {"neighbours": 7}, neighbors.KNeighborsRegressor(7), True),
]


@pytest.mark.parametrize("algorithm, settings, reference, standardise", REGRESSORS)
def test_regressor_predicts_the_same(tmp_path, frame, algorithm, settings, reference, standardise):
    got, x = train(tmp_path, frame, "y", algorithm, **settings), matrix(frame, standardise)
    want = reference.fit(x[TRAIN], frame.y[TRAIN]).predict(x)
    assert_allclose(column(got, "predicted"), want, atol=1e-5)
    scores = [metrics.r2_score, metrics.root_mean_squared_error, metrics.mean_absolute_error]
    assert_allclose(
        list(got["metrics"].values()), [score(frame.y[~TRAIN], want[~TRAIN]) for score in scores], atol=1e-5
    )
    assert not any("converge" in note for note in got["notes"])


CLASSIFIERS = [
    ("logistic", {"c": 0.5}, linear_model.LogisticRegression(C=0.5, tol=1e-10, max_iter=5000), True),
    (
        "logistic",
        {"balance": True},
        linear_model.LogisticRegression(class_weight="balanced", tol=1e-10, max_iter=5000),
        True,
    ),
    ("tree", {"depth": 3, "min_leaf": 30}, tree.DecisionTreeClassifier(max_depth=3, min_samples_leaf=30), False),
    (
        "tree",
        {"depth": 3, "min_leaf": 30, "balance": True},
        tree.DecisionTreeClassifier(max_depth=3, min_samples_leaf=30, class_weight="balanced"),
        False,
    ),
    ("neighbours", {"neighbours": 7}, neighbors.KNeighborsClassifier(7), True),
]


@pytest.mark.parametrize("target", ["two", "three"])
@pytest.mark.parametrize("algorithm, settings, reference, standardise", CLASSIFIERS)
def test_classifier_gives_the_same_probabilities(tmp_path, frame, target, algorithm, settings, reference, standardise):
    got, x = train(tmp_path, frame, target, algorithm, **settings), matrix(frame, standardise)
    assert_allclose(
        chances(got, frame, target), reference.fit(x[TRAIN], frame[target][TRAIN]).predict_proba(x), atol=2e-5
    )


@pytest.mark.parametrize("target", ["two", "three"])
def test_naive_bayes_multiplies_the_gaussian_and_categorical_models(tmp_path, frame, target):
    y, numbers, codes = frame[target][TRAIN], frame[NUMBERS].to_numpy(), pd.factorize(frame.kind)[0][:, None]
    gaussian, categorical = (
        naive_bayes.GaussianNB().fit(numbers[TRAIN], y),
        naive_bayes.CategoricalNB().fit(codes[TRAIN], y),
    )
    joint = (
        gaussian.predict_joint_log_proba(numbers)
        + categorical.predict_joint_log_proba(codes)
        - categorical.class_log_prior_
    )
    assert_allclose(
        chances(train(tmp_path, frame, target, "naive_bayes"), frame, target), special.softmax(joint, axis=1), atol=1e-8
    )


ENSEMBLES = [
    ("y", "forest", ensemble.RandomForestRegressor(max_depth=8, random_state=1)),
    ("two", "forest", ensemble.RandomForestClassifier(max_depth=8, random_state=1)),
    ("three", "forest", ensemble.RandomForestClassifier(max_depth=8, random_state=1)),
    ("y", "boosting", ensemble.HistGradientBoostingRegressor(max_depth=8)),
    ("two", "boosting", ensemble.HistGradientBoostingClassifier(max_depth=8)),
    ("three", "boosting", ensemble.HistGradientBoostingClassifier(max_depth=8)),
]


@pytest.mark.parametrize("target, algorithm, reference", ENSEMBLES)
def test_ensemble_scores_as_well(tmp_path, frame, target, algorithm, reference):
    got, x = train(tmp_path, frame, target, algorithm, depth=8)["metrics"], matrix(frame)
    scorer = metrics.get_scorer("r2" if target == "y" else "roc_auc_ovr")
    want = scorer(reference.fit(x[TRAIN], frame[target][TRAIN]), x[~TRAIN], frame[target][~TRAIN])
    assert next(iter(got.values())) == pytest.approx(want, abs=0.008)


@pytest.mark.parametrize("target, threshold", [("two", 0.5), ("two", 0.2), ("three", 0.5)])
def test_classification_metrics(tmp_path, frame, target, threshold):
    got = train(tmp_path, frame, target, "tree", threshold=threshold)
    actual, predicted, scores = (
        frame[target][~TRAIN],
        np.array(column(got, "predicted"))[~TRAIN],
        chances(got, frame, target)[~TRAIN],
    )
    average = {"average": "binary", "pos_label": "yes"} if target == "two" else {"average": "weighted"}
    want = [
        metrics.roc_auc_score(actual, scores[:, 1] if target == "two" else scores, multi_class="ovr"),
        metrics.accuracy_score(actual, predicted),
        *metrics.precision_recall_fscore_support(actual, predicted, **average)[:3],
        metrics.f1_score(actual, predicted, average="weighted"),
    ]
    assert_allclose(list(got["metrics"].values()), want)
    if target == "two":
        assert list(predicted == "yes") == list(scores[:, 1] > threshold)
        area = metrics.average_precision_score(actual == "yes", scores[:, 1])
        assert f"Precision and recall: yes (area {area:.3g})" in quern(
            "export", tmp_path / "test.quern.json", "--to", "html"
        )


def test_least_squares_errors_and_p_values(tmp_path, frame):
    train(tmp_path, frame, "y", "least_squares", features=NUMBERS)
    x, y = np.column_stack([np.ones(1600), frame[NUMBERS][TRAIN]]), frame.y[TRAIN]
    weights, squares = np.linalg.lstsq(x, y)[:2]
    errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / 1596)
    rows = report_rows(tmp_path)
    assert_allclose(
        [[float(text) for text in rows[name][:2]] for name in ["(intercept)", *NUMBERS]],
        np.transpose([weights, errors]),
        rtol=1e-3,
    )
    assert float(rows["c"][2]) == pytest.approx(2 * stats.t.sf(abs(weights[3] / errors[3]), 1596), rel=0.05)


def test_coefficients_are_in_the_columns_own_units(tmp_path, frame):
    train(tmp_path, frame, "y", "ridge", alpha=50, features=NUMBERS)
    scaler = preprocessing.StandardScaler().fit(frame[NUMBERS][TRAIN])
    fitted = linear_model.Ridge(50).fit(scaler.transform(frame[NUMBERS][TRAIN]), frame.y[TRAIN])
    own, rows = fitted.coef_ / scaler.scale_, report_rows(tmp_path)
    assert_allclose(
        [float(rows[name][0]) for name in [*NUMBERS, "(intercept)"]],
        [*own, fitted.intercept_ - own @ scaler.mean_],
        rtol=1e-5,
    )


def test_tree_importances(tmp_path, frame):
    train(tmp_path, frame, "y", "tree", depth=4, min_leaf=20)
    want = (
        tree.DecisionTreeRegressor(max_depth=4, min_samples_leaf=20)
        .fit(matrix(frame)[TRAIN], frame.y[TRAIN])
        .feature_importances_
    )
    got = re.search(
        r"Tree importance, led by a ([\d.]+), b ([\d.]+),",
        quern("export", tmp_path / "test.quern.json", "--to", "html"),
    )
    assert_allclose([float(share) for share in got.groups()], want[:2], rtol=1e-3)


def test_k_means(tmp_path, frame):
    got, x = run(tmp_path, frame, {"step": "kmeans", "columns": NUMBERS, "k": 5}), preprocessing.scale(frame[NUMBERS])
    labels, figures = column(got, "cluster"), got["metrics"]
    assert figures["inertia"] == pytest.approx(cluster.KMeans(5, n_init=10, random_state=1).fit(x).inertia_, rel=0.005)
    assert figures["silhouette"] == pytest.approx(metrics.silhouette_score(x, labels))
    assert figures["silhouette_squared"] == pytest.approx(metrics.silhouette_score(x, labels, metric="sqeuclidean"))


def test_dbscan(tmp_path, frame):
    got = np.nan_to_num(
        column(run(tmp_path, frame, {"step": "dbscan", "columns": NUMBERS, "radius": 0.25}), "cluster"), nan=-1
    )
    want = cluster.DBSCAN(0.25, min_samples=5).fit_predict(preprocessing.scale(frame[NUMBERS]))
    assert len(set(want)) > 3 and metrics.adjusted_rand_score(want, got) == 1 and list(got == -1) == list(want == -1)
