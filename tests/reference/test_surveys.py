"""Survey questions, weights and times to an event against pandas, statsmodels and R."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from quern_cli import column, run
from scipy import stats
from statsmodels.duration.survfunc import SurvfuncRight, survdiff
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.weightstats import DescrStatsW

WORDS = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])


def close(got, want):
    assert_allclose(got, want, rtol=1e-6, atol=1e-12)


def step(folder, frame, name, **settings):
    return run(folder, frame, {"step": name, **settings}, format=2)


@pytest.fixture
def people():
    """The fixed figures below are for these rows, from R's survey 4.5 with `svydesign(~1, weights = ~w)`."""
    i = np.arange(200)
    a, b = [f"a{at}" for at in i * i % 7 % 3], [f"b{at}" for at in (i * 5 + i // 9) % 11 % 4]
    return pd.DataFrame({"a": a, "b": b, "w": 1 + i * 7 % 13 / 2 + (i % 3 == 0) * 4, "x": i * 37 % 101 / 10 + i % 7})


def test_weighted_counts(tmp_path, people):
    stray = pd.DataFrame({"a": ["a0", "a9"], "w": [None, 0.0]})
    got = step(
        tmp_path, pd.concat([people, stray]), "value_counts", columns=["a"], order="ascending", share=True, weight="w"
    )
    close(column(got, "count"), people.groupby("a").w.sum())
    close(column(got, "share"), [0.1464218455744, 0.5677966101695, 0.2857815442561])
    close(column(got, "share_error"), [0.02829096043633, 0.03936329523175, 0.03599205415239])
    assert column(got, "n") == list(people.groupby("a").size())
    assert got["warnings"] == ["1 row left out, where the weight “w” is missing."]


def test_weighted_groups(tmp_path, people):
    measures = [{"statistic": name, "columns": ["x"]} for name in ("mean", "sum", "median", "percentile", "std", "max")]
    got = step(tmp_path, people, "group", by=["a"], measures=measures, weight="w")
    # From svyby, with the groups as strata.
    close(column(got, "mean_x_error"), [0.6185327313832, 0.3801107400844, 0.4447553522645])
    for row, (_, own) in zip(got["table"], people.groupby("a"), strict=True):
        want = DescrStatsW(own.x, own.w)
        deviation = DescrStatsW(own.x, own.w / own.w.mean(), ddof=1).std
        close([row[1], *row[3:]], [want.mean, want.sum, *want.quantile([0.5, 0.25]), deviation, own.x.max(), len(own)])


def test_weighted_cross_tables(tmp_path, people):
    got = step(tmp_path, people, "cross_table", rows="a", across="b", percent="row", weight="w")
    close(
        [row[1:5] for row in got["table"]], pd.crosstab(people.a, people.b, people.w, aggfunc="sum", normalize="index")
    )
    assert column(got, "n") == list(people.groupby("a").size())
    # From svychisq, and again with an empty cell.
    close(got["metrics"]["p_value"], 0.4391282424759)
    holed = people[(people.a != "a0") | (people.b != "b1")]
    close(
        step(tmp_path, holed, "cross_table", rows="a", across="b", weight="w")["metrics"]["p_value"], 0.04677083546422
    )


def test_weighted_charts(tmp_path, people):
    got = step(tmp_path, people, "chart", kind="bar", x="a", y="x", order="label", weight="w")
    close(column(got, "Mean of x"), [np.average(own.x, weights=own.w) for _, own in people.groupby("a")])
    assert "Weighted by w. Unweighted n = 200." in got["notes"]
    got = step(tmp_path, people, "chart", kind="histogram", x="x", bins=7, weight="w")
    close(column(got, "count"), np.histogram(people.x, 7, weights=people.w)[0])


def test_weighted_comparisons(tmp_path, people):
    two = people[people.a != "a2"]
    got = step(tmp_path, two, "compare_groups", value="x", group="a", weight="w")["metrics"]
    fits = [sm.WLS(own.x, np.ones(len(own)), own.w).fit(cov_type="HC1") for _, own in two.groupby("a")]
    gap = fits[0].params.iloc[0] - fits[1].params.iloc[0]
    close([got["difference"], got["statistic"]], [gap, gap / np.hypot(*(fit.bse.iloc[0] for fit in fits))])
    even = step(tmp_path, two.assign(w=7.5), "compare_groups", value="x", group="a", weight="w")["metrics"]
    close(even["p_value"], stats.ttest_ind(*(own.x for _, own in two.groupby("a")), equal_var=False).pvalue)


def test_ticks_in_boxes_and_in_lists(tmp_path, people):
    dice = np.random.default_rng(0)
    ticks = pd.DataFrame(dice.random((200, 3)) < [0.6, 0.4, 0.2], columns=["bus", "car (own, or hired)", "train"])
    lists = people.assign(ways=[", ".join(ticks.columns[row]) or None for row in ticks.to_numpy()])
    boxes = people.join(ticks.map(lambda is_ticked: "x" if is_ticked else None))
    base = ticks[ticks.any(axis=1)]
    for frame, columns in ((lists, ["ways"]), (boxes, list(ticks.columns))):
        got = step(tmp_path, frame, "tick_all", columns=columns)
        assert [row[:3] for row in got["table"]] == [[name, base[name].sum(), len(base)] for name in ticks]
        close([column(got, "low"), column(got, "high")], proportion_confint(base.sum(), len(base), method="wilson"))
        got = step(tmp_path, frame, "tick_all", columns=columns, base="all", by="a", weight="w")
        shares = ticks.mul(people.w, axis=0).groupby(people.a).sum().div(people.groupby("a").w.sum(), axis=0)
        close(column(got, "share"), shares.to_numpy().T.ravel())

    # Wilson's interval, for as many rows as would give the standard error of R's svymean.
    got = step(tmp_path, people, "tick_all", columns=["a"], weight="w")
    share = 0.5677966101695
    size = share * (1 - share) / 0.03936329523175**2
    close(got["table"][0][3:], [share, *proportion_confint(share * size, size, method="wilson")])


@pytest.fixture
def points():
    dice = np.random.default_rng(1)
    values = np.clip((dice.normal(size=(150, 4)) + dice.normal(3.4, 1, (150, 1))).round(), 1, 5)
    frame = pd.DataFrame(values, columns=["q1", "q2", "q3", "q4"])
    return frame.assign(q4=6 - frame.q4).mask(dice.random(frame.shape) < 0.2)


def in_words(points):
    return points.map(lambda point: WORDS[int(point) - 1], na_action="ignore")


def test_ratings(tmp_path, points):
    frame = in_words(points).assign(w=np.arange(150) % 4 + 1)
    frame.loc[:9, "q2"] = "Don't know"
    got = step(tmp_path, frame, "ratings", columns=["q1", "q2"], weight="w")
    order = [*WORDS[::-1], "Don't know"]
    assert column(got, "answer") == order * 2
    sums = [frame.groupby(name).w.agg(["size", "sum"]).reindex(order, fill_value=0) for name in ("q1", "q2")]
    assert column(got, "count") == [size for own in sums for size in own["size"]]
    close(column(got, "share"), np.concatenate([own["sum"] / own["sum"].sum() for own in sums]))


@pytest.mark.parametrize("spelled", [pd.DataFrame.copy, in_words])
def test_scale_scores(tmp_path, points, spelled):
    items = points.assign(q4=6 - points.q4)
    means = items.mean(axis=1).where(items.count(axis=1) >= 2)
    for scoring, factor in (("mean", 1), ("sum", 4)):
        got = step(tmp_path, spelled(points), "scale_score", columns=list(points), reversed=["q4"], scoring=scoring)
        close(column(got, "score"), means * factor)
    # Alpha is one less the ratio of two mean squares, in an analysis of variance by person and item.
    long = items.dropna().reset_index().melt("index")
    squares = sm.stats.anova_lm(sm.OLS.from_formula("value ~ C(index) + variable", long).fit())
    ratio, freedoms = squares.F.iloc[0], (squares.df.iloc[0], squares.df.iloc[2])
    want = [1 - 1 / ratio, *(1 - stats.f.ppf([0.975, 0.025], *freedoms) / ratio)]
    close([got["metrics"][name] for name in ("alpha", "low", "high")], want)


@pytest.mark.parametrize("sizes", [(60, 90), (40, 1, 25), (3000, 2000, 50, 700)])
def test_curves_and_the_log_rank_test(tmp_path, sizes):
    dice, group = np.random.default_rng(len(sizes)), np.repeat(range(len(sizes)), sizes)
    ends, seen = dice.exponential(10 + group), dice.exponential(25, len(group))
    frame = pd.DataFrame({"t": np.minimum(ends, seen).round(), "died": ends < seen, "g": group})
    gap = pd.DataFrame({"t": [np.nan], "died": [True], "g": [0]})
    got = step(tmp_path, pd.concat([frame, gap]), "survival", time="t", status="died", group="g")
    close([got["metrics"]["statistic"], got["metrics"]["p_value"]], survdiff(frame.t, frame.died.astype(int), frame.g))
    table = pd.DataFrame(got["table"], columns=[each["name"] for each in got["columns"]])
    for at, own in frame[frame.groupby("g").died.transform("any")].groupby("g"):
        ours, want = table[(table.g == at) & (table.events > 0)], SurvfuncRight(own.t, own.died)
        close(
            ours[["time", "at_risk", "events", "survival"]].T,
            [want.surv_times, want.n_risk, want.n_events, want.surv_prob],
        )
        if len(own) > 1:
            sample = stats.CensoredData.right_censored(own.t, ~own.died)
            inside = ours[ours.survival > 0]
            band = stats.ecdf(sample).sf.confidence_interval(method="log-log")
            close([inside.low, inside.high], [end.evaluate(inside.time) for end in band])


def test_a_median_where_the_curve_rests_at_a_half(tmp_path):
    frame = pd.DataFrame({"t": range(1, 13), "e": [1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 0, 1]})
    got = step(tmp_path, frame, "survival", time="t", status="e")["metrics"]
    # From R's survfit, with conf.type = "log-log".
    assert [got["median"], got["low"], got["high"]] == [6.5, 2, 10]
