"""Coefficients, intervals and folds against scikit-learn, SciPy, LAPACK and NIST."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from quern_cli import ROOT, column, quern, run
from scipy import linalg, stats
from sklearn import linear_model, metrics, model_selection, preprocessing

SPLIT = {"step": "split", "method": "every_nth"}
TRAIN = np.arange(1000) % 5 != 4


@pytest.fixture(scope="module")
def homes():
    dice = np.random.default_rng(5)
    size, zone, lift = dice.uniform(30, 200, 1000), dice.integers(0, 12, 1000), dice.integers(0, 2, 1000)
    price = 3000 * size + dice.normal(0, 6e4, 12)[zone] + 24000 * lift + dice.normal(0, 4e4, 1000)
    return pd.DataFrame(
        {"size": size, "zone": [f"z{at:02}" for at in zone], "lift": np.array(["no", "yes"])[lift], "y": price}
    )


def train(folder, frame, algorithm, above=SPLIT, **settings):
    return run(folder, frame, above, {"step": "model", "target": "y", "algorithm": algorithm, **settings}, format=2)


def of_each(result, key):
    return [each[key] for each in result["coefficients"]]


@pytest.mark.parametrize("scale", [1e-6, 1, 1e3])
@pytest.mark.parametrize("alpha, l1_ratio", [(1, 1), (2000, 1), (0.1, 0.5)])
def test_lasso_at_any_scale(tmp_path, homes, scale, alpha, l1_ratio):
    frame = homes.assign(y=homes.y * scale)
    alpha *= min(scale, 1)
    got = train(tmp_path, frame, "elastic_net", alpha=alpha, l1_ratio=l1_ratio)
    size = preprocessing.StandardScaler().fit(frame[["size"]][TRAIN]).transform(frame[["size"]])
    x = np.hstack([size, pd.get_dummies(frame[["zone", "lift"]]).to_numpy(float)])
    reference = linear_model.ElasticNet(alpha, l1_ratio=l1_ratio, tol=1e-10, max_iter=10**6, precompute=True)
    assert_allclose(column(got, "predicted"), reference.fit(x[TRAIN], frame.y[TRAIN]).predict(x), atol=0.05 * scale)
    assert not got["warnings"]


def test_effects_are_against_the_first_level(tmp_path, homes):
    got = train(tmp_path, homes, "least_squares")
    dummies = pd.get_dummies(homes.drop(columns="y"), drop_first=True, prefix_sep=" = ")[TRAIN]
    x = np.column_stack([np.ones(800), dummies.to_numpy(float)])
    weights, squares = np.linalg.lstsq(x, homes.y[TRAIN])[:2]
    errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / (800 - x.shape[1]))
    assert of_each(got, "term") == ["(intercept)", *dummies.columns]
    assert of_each(got, "reference") == [None, None, *["z00"] * 11, "no"]
    assert_allclose([of_each(got, "estimate"), of_each(got, "std_error")], [weights, errors], rtol=1e-8)
    assert_allclose(of_each(got, "p_value"), 2 * stats.t.sf(abs(weights / errors), 800 - x.shape[1]), atol=1e-9)

    printed = quern("run", tmp_path / "test.quern.json")
    assert f"verdict: {got['verdict']}\nreliable: yes\n" in printed
    assert float(re.search(r"lift = yes: (\S+) against no", printed)[1]) == pytest.approx(weights[-1])


@pytest.mark.parametrize("positive, sign", [("dear", 1), ("cheap", -1)])
def test_log_odds_are_against_the_first_level(tmp_path, homes, positive, sign):
    frame = homes.assign(y=np.where(homes.y > homes.y.median(), "dear", "cheap")).drop(columns="zone")
    got = train(tmp_path, frame, "logistic", c=1e9, positive=positive)
    x = np.column_stack([frame["size"], frame.lift == "yes"])
    want = linear_model.LogisticRegression(C=1e9, tol=1e-12, solver="newton-cholesky").fit(x[TRAIN], frame.y[TRAIN])
    assert_allclose(of_each(got, "estimate"), sign * np.append(want.intercept_, want.coef_), rtol=1e-4)


def test_intervals_of_shares_are_wilsons(tmp_path, homes):
    frame = homes.assign(y=homes.y > homes.y.quantile(0.7))
    got = train(tmp_path, frame, "tree")
    actual, predicted = frame.y[~TRAIN], np.array(column(got, "predicted"))[~TRAIN]
    for name, hits in {
        "accuracy": actual == predicted,
        "precision": actual[predicted],
        "recall": predicted[actual],
    }.items():
        assert_allclose(got["intervals"][name], stats.binomtest(hits.sum(), len(hits)).proportion_ci(method="wilson"))


def test_intervals_of_errors_are_near_the_bootstraps(tmp_path, homes):
    got = train(tmp_path, homes, "ridge")
    pair = homes.y[~TRAIN].to_numpy(), np.array(column(got, "predicted"))[~TRAIN]
    scores = {"r2": metrics.r2_score, "rmse": metrics.root_mean_squared_error, "mae": metrics.mean_absolute_error}
    for name, score in scores.items():
        low, high = stats.bootstrap(pair, score, paired=True, n_resamples=2000, rng=1).confidence_interval
        assert_allclose(got["intervals"][name], [low, high], atol=0.1 * (high - low))


def test_a_ranking_is_reliable_when_mann_whitney_says_so(tmp_path):
    verdicts = set()
    for seed in range(20):
        dice = np.random.default_rng(seed)
        x = dice.normal(size=1000)
        frame = pd.DataFrame({"x": x, "y": 0.17 * x + dice.normal(size=1000) > 0})
        got = train(tmp_path, frame, "logistic")
        chances, actual = np.array(column(got, "probability_true"))[~TRAIN], frame.y[~TRAIN]
        test = stats.mannwhitneyu(chances[actual], chances[~actual], alternative="greater", use_continuity=False)
        assert got["reliable"] == (test.pvalue < 0.025)
        verdicts.add(got["reliable"])
    assert verdicts == {False, True}


def test_folds_in_time_are_scikit_learns(tmp_path, homes):
    frame = homes.assign(day=pd.date_range("2020-01-01", periods=1000).date)
    by_time = {"step": "split", "method": "time", "column": "day"}
    got = train(tmp_path, frame.sample(frac=1, random_state=1), "least_squares", by_time, features=["size"], folds=5)
    want = model_selection.cross_val_score(
        linear_model.LinearRegression(), frame[["size"]][:800], frame.y[:800], cv=model_selection.TimeSeriesSplit(5)
    )
    assert got["metrics"]["cv_r2"] == pytest.approx(want.mean())


def digits(got, certified):
    """Those that are right in the worst coefficient."""
    return -np.log10(max(np.max(np.abs(np.array(got) / certified - 1)), 1e-15))


@pytest.mark.parametrize("path", sorted((ROOT.parent / "shared/nist").glob("*.dat")), ids=lambda path: path.stem)
def test_nist_problems_have_as_many_digits_as_from_lapack(tmp_path, path):
    text = path.read_text()
    certified = np.array([float(value) for value in re.findall(r"^ +B\d+ +(\S+) +\S+ *$", text, re.MULTILINE)])
    data = np.loadtxt(text.splitlines()[60:])
    y, x = data[:, 0], data[:, 1:]
    if x.shape[1] == 1:
        x = x ** np.arange(1, len(certified))
    # Each row is followed by a copy for testing, so that all are trained on.
    frame = pd.DataFrame(np.repeat(x, 2, axis=0)).add_prefix("x").assign(y=np.repeat(y, 2))
    ours = digits(of_each(train(tmp_path, frame, "least_squares", {**SPLIT, "every": 2}), "estimate"), certified)
    design = np.column_stack([np.ones(len(y)), x])
    drivers = ["gelsd", "gelsy", "gelss"]
    theirs = max(digits(linalg.lstsq(design, y, cond=1e-20, lapack_driver=each)[0], certified) for each in drivers)
    assert ours >= theirs - 1
