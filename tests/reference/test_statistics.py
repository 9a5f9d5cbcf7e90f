"""Table steps and chart data against pandas, NumPy, SciPy, matplotlib and scikit-learn."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.cbook import boxplot_stats
from numpy.testing import assert_allclose
from quern_cli import column, run
from scipy import stats
from sklearn import preprocessing
from sklearn.decomposition import PCA
from sklearn.impute import KNNImputer

NUMBERS = ["x", "y", "z"]


@pytest.fixture
def frame():
    dice = np.random.default_rng(1)
    x = dice.gamma(2, 3, 400)
    table = pd.DataFrame({"x": x, "y": x / 2 + dice.normal(size=400), "z": dice.normal(50, 9, 400)})
    table = table.mask(dice.random(table.shape) < 0.12)
    return table.assign(g=dice.choice(list("abc"), 400), h=dice.choice(list("pq"), 400), n=dice.integers(0, 9, 400))


STATISTICS = {
    "count": pd.Series.count,
    "distinct": pd.Series.nunique,
    "sum": pd.Series.sum,
    "mean": pd.Series.mean,
    "median": pd.Series.median,
    "percentile": lambda x: x.quantile(0.25),
    "std": pd.Series.std,
    "variance": pd.Series.var,
    "min": pd.Series.min,
    "max": pd.Series.max,
    "skewness": lambda x: stats.skew(x.dropna()),
    "kurtosis": lambda x: stats.kurtosis(x.dropna()),
}


@pytest.mark.parametrize("name", STATISTICS)
def test_group_statistic(tmp_path, frame, name):
    measure = {"statistic": name, "columns": ["x"], "name": "it"}
    got = run(tmp_path, frame, {"step": "group", "by": ["g", "h"], "measures": [measure]})
    assert_allclose(column(got, "it"), frame.groupby(["g", "h"]).x.apply(STATISTICS[name]), rtol=1e-10)


@pytest.mark.parametrize("method", ["pearson", "spearman"])
def test_correlations(tmp_path, frame, method):
    got = run(tmp_path, frame, {"step": "correlation", "method": method})
    assert_allclose([row[1:] for row in got["table"]], frame.corr(method, numeric_only=True), rtol=1e-10)


def test_chi_square(tmp_path, frame):
    got = run(tmp_path, frame, {"step": "cross_table", "rows": "g", "across": "n"})["metrics"]
    counts = pd.crosstab(frame.g, frame.n)
    want = [*stats.chi2_contingency(counts, correction=False)[:3], stats.contingency.association(counts)]
    assert_allclose([got[name] for name in ("chi_square", "p_value", "degrees_of_freedom", "cramers_v")], want)


WINDOWS = {
    "rank": lambda x: x.rank(method="min", ascending=False),
    "total": lambda x: x.cumsum().ffill(),
    "lag": pd.Series.shift,
    "lead": lambda x: x.shift(-1),
    "change": pd.Series.diff,
    "moving_mean": lambda x: x.rolling(3, min_periods=1).mean(),
    "share": lambda x: x / x.sum(),
}


@pytest.mark.parametrize("name", WINDOWS)
def test_window(tmp_path, frame, name):
    got = run(tmp_path, frame, {"step": "window", "function": name, "columns": ["x"], "per": ["g"], "order": "n"})
    want = frame.sort_values("n", kind="stable").groupby("g").x.transform(WINDOWS[name]).sort_index()
    assert_allclose(column(got, f"x_{name}"), want, rtol=1e-10)


def test_sort_is_stable_with_missing_last(tmp_path, frame):
    frame = frame.assign(x=frame.x.round() - 5, row=range(400))
    keys = [{"column": "g", "order": "descending"}, {"column": "x"}]
    want = frame.sort_values(["g", "x"], ascending=[False, True], kind="stable")
    assert column(run(tmp_path, frame, {"step": "sort", "keys": keys}), "row") == list(want.row)


@pytest.mark.parametrize("k", [1, 5])
def test_fill_from_neighbours(tmp_path, frame, k):
    got = run(tmp_path, frame, {"step": "fill_missing", "columns": NUMBERS, "method": "neighbours", "neighbours": k})
    assert_allclose(
        np.transpose([column(got, name) for name in NUMBERS]), KNNImputer(n_neighbors=k).fit_transform(frame[NUMBERS])
    )


def test_fill_per_group(tmp_path, frame):
    got = run(tmp_path, frame, {"step": "fill_missing", "columns": ["x"], "method": "median", "per": ["g"]})
    assert_allclose(column(got, "x"), frame.x.fillna(frame.groupby("g").x.transform("median")))


@pytest.mark.parametrize(
    "method, scaler", [("standard", "StandardScaler"), ("min_max", "MinMaxScaler"), ("robust", "RobustScaler")]
)
def test_scaling_learns_from_training_rows(tmp_path, frame, method, scaler):
    got = run(
        tmp_path, frame, {"step": "split", "method": "every_nth"}, {"step": "scale", "columns": ["x"], "method": method}
    )
    fitted = getattr(preprocessing, scaler)().fit(frame[["x"]][frame.index % 5 != 4])
    assert_allclose(column(got, "x"), fitted.transform(frame[["x"]])[:, 0], atol=1e-12)


def test_principal_components(tmp_path, frame):
    frame = frame.dropna()
    got = run(tmp_path, frame, {"step": "pca", "columns": NUMBERS})
    assert_allclose(
        np.transpose([column(got, "PC1"), column(got, "PC2")]),
        PCA(2).fit_transform(preprocessing.scale(frame[NUMBERS])),
        atol=1e-9,
    )


def test_quantile_bins(tmp_path, frame):
    step = {"step": "bin", "column": "x", "method": "quantiles", "belongs": "below", "labels": list("wxyz")}
    want = pd.qcut(frame.x, 4, labels=list("wxyz")).astype(str)
    assert list(map(str, column(run(tmp_path, frame, step), "x_bin"))) == list(want)


@pytest.mark.parametrize("bins", [None, 7, 30])
def test_histogram(tmp_path, frame, bins):
    got = run(tmp_path, frame, {"step": "chart", "kind": "histogram", "x": "x", "bins": bins})
    edges = [*column(got, "from"), column(got, "to")[-1]]
    counts, want_edges = np.histogram(frame.x.dropna(), bins or edges)
    assert column(got, "count") == list(counts) and sum(counts) == frame.x.count()
    assert_allclose(edges, want_edges)


def test_box_quartiles_and_whiskers(tmp_path, frame):
    got = run(tmp_path, frame, {"step": "chart", "kind": "box", "x": "g", "y": "x", "order": "label"})
    want = boxplot_stats([values.dropna() for _, values in frame.groupby("g").x])
    assert_allclose(
        [row[2:] for row in got["table"]], [[box[k] for k in ("whislo", "q1", "med", "q3", "whishi")] for box in want]
    )


@pytest.mark.parametrize("rows, tolerance", [(300, 1e-9), (20_000, 1e-4)])
def test_density(tmp_path, rows, tolerance):
    values = np.random.default_rng(2).gamma(2, 3, rows)
    got = run(tmp_path, pd.DataFrame({"x": values}), {"step": "chart", "kind": "density", "x": "x"})
    assert_allclose(
        column(got, "density"), stats.gaussian_kde(values)(column(got, "x")), rtol=tolerance, atol=tolerance / 100
    )
