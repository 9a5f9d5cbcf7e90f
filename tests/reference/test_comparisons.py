"""Tests of groups, cross-tables and correlations against SciPy and statsmodels."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from quern_cli import column, run
from scipy import stats
from statsmodels.stats import contingency_tables, multitest, oneway, proportion

SIZES = {"tiny": (3, 5, 4), "small": (8, 30, 12), "unequal": (200, 15, 60), "large": (40_000, 70_000, 9_000)}


def close(got, want):
    assert_allclose(got, want, rtol=1e-6, atol=1e-12)


def sample(sizes, ties=False, offset=0.0):
    dice = np.random.default_rng(sum(sizes))
    group = np.repeat(list("abc")[: len(sizes)], sizes)
    value = dice.normal(size=len(group)) * np.where(group == "b", 2, 1) + (group == "a") * 3 / max(sizes) ** 0.5
    frame = pd.DataFrame({"g": group, "x": (value.round() if ties else value) + offset})
    gaps = pd.DataFrame({"g": [None, "a", "b"], "x": [1.5, None, None]})
    return pd.concat([frame, gaps]).sample(frac=1, random_state=0)


def groups(frame):
    return [each.x.to_numpy() for _, each in frame.dropna().groupby("g")]


def compare(folder, frame, **settings):
    step = {"step": "compare_groups", "value": "x", "group": "g", **settings}
    return run(folder, frame, step, format=2)


def has(result, **wanted):
    close([result["metrics"][name] for name in wanted], list(wanted.values()))


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("size", SIZES)
def test_two_groups(tmp_path, size, ties):
    frame = sample(SIZES[size][:2], ties, offset=1000)
    a, b = groups(frame)
    for test, equal in (("welch", False), ("student", True)):
        got, want = compare(tmp_path, frame, test=test), stats.ttest_ind(a, b, equal_var=equal)
        low, high = want.confidence_interval()
        has(got, statistic=want.statistic, p_value=want.pvalue, degrees_of_freedom=want.df, low=low, high=high)
    # Cohen's d is Student's t, without the sizes.
    has(got, difference=a.mean() - b.mean(), effect_size=want.statistic * np.sqrt(1 / len(a) + 1 / len(b)))
    assert column(got, "n") == [len(a), len(b)]
    close(column(got, "std") + column(got, "median"), [a.std(ddof=1), b.std(ddof=1), np.median(a), np.median(b)])
    close(column(got, "low"), [stats.ttest_1samp(each, 0).confidence_interval().low for each in (a, b)])

    got, want = compare(tmp_path, frame, test="mann_whitney"), stats.mannwhitneyu(a, b)
    has(got, statistic=want.statistic, p_value=want.pvalue, effect_size=2 * want.statistic / len(a) / len(b) - 1)
    if size != "large":
        has(got, difference=np.median(np.subtract.outer(a, b)))
    if size != "large" and not ties:
        # The interval holds just the shifts that the test does not reject.
        for end, outward in (("low", -1e-9), ("high", 1e-9)):
            inside, outside = (
                stats.mannwhitneyu(a - got["metrics"][end] - way, b).pvalue for way in (-outward, outward)
            )
            assert outside < 0.05 <= inside


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("size", SIZES)
def test_several_groups_and_their_pairs(tmp_path, size, ties):
    frame = sample(SIZES[size], ties)
    each, pairs = groups(frame), tuple(zip(*itertools.combinations(range(3), 2)))
    for test, equal in (("anova", True), ("welch_anova", False)):
        got = compare(tmp_path, frame, test=test, gives="pairs")
        want = oneway.anova_oneway(each, use_var="equal" if equal else "unequal")
        has(got, statistic=want.statistic, p_value=want.pvalue, residual_degrees_of_freedom=want.df_denom)
        follow_up = stats.tukey_hsd(*each, equal_var=equal)
        # Past 100,000 degrees of freedom, SciPy takes them to be infinite.
        tolerance = 1e-3 if size == "large" else 1e-6
        ends = follow_up.confidence_interval()
        for name, wanted in {"p_value": follow_up.pvalue, "low": ends.low, "high": ends.high}.items():
            assert_allclose(column(got, name), wanted[pairs], rtol=tolerance, atol=1e-9)
    values = np.concatenate(each)
    has(got, effect_size=1 - sum(own.var() * len(own) for own in each) / values.var() / len(values))

    got, want = compare(tmp_path, frame, test="kruskal", gives="pairs"), stats.kruskal(*each)
    has(got, statistic=want.statistic, p_value=want.pvalue, effect_size=want.statistic / (len(values) - 1))
    ranks = np.split(stats.rankdata(values), np.cumsum([len(own) for own in each])[:-1])
    spread = stats.rankdata(values).var(ddof=1)
    dunn = [
        (a.mean() - b.mean()) / np.sqrt(spread / len(a) + spread / len(b)) for a, b in itertools.combinations(ranks, 2)
    ]
    close(column(got, "p_value"), multitest.multipletests(2 * stats.norm.sf(np.abs(dunn)), method="holm")[1])


def test_a_group_of_one_and_a_constant_group(tmp_path):
    frame = sample((9, 12, 1))
    a, b, single = groups(frame)
    for test, reference in (("anova", stats.f_oneway), ("kruskal", stats.kruskal)):
        got, want = compare(tmp_path, frame, test=test), reference(a, b, single)
        has(got, statistic=want.statistic, p_value=want.pvalue)
        assert "only one row" in got["warnings"][-1]
    got = compare(tmp_path, frame)
    has(got, p_value=stats.ttest_ind(a, b, equal_var=False).pvalue)
    assert "only one row is unknown: “c”" in got["warnings"][0]
    has(compare(tmp_path, frame[frame.g != "b"], test="student"), p_value=stats.ttest_ind(a, single).pvalue)

    flat = frame[frame.g != "c"].assign(x=lambda rows: rows.x.where(rows.g == "a", 0.1))
    has(compare(tmp_path, flat), p_value=stats.ttest_1samp(a, 0.1).pvalue)


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("rows", [6, 13, 30, 50, 400])
def test_pairs_and_one_sample(tmp_path, rows, ties):
    dice = np.random.default_rng(rows)
    frame = pd.DataFrame(dice.normal([0.6, 0], 2, (rows + 1, 2)), columns=["x", "y"]).round(0 if ties else 15)
    frame.loc[0, "y"] = None
    layouts = [({"layout": "paired", "with": "y"}, (frame.x - frame.y).dropna())]
    for settings, gaps in [*layouts, ({"layout": "one_sample", "against": 1}, frame.x - 1)]:
        got, want = compare(tmp_path, frame, paired_test="t", **settings), stats.ttest_1samp(gaps, 0)
        low, high = want.confidence_interval()
        has(
            got, statistic=want.statistic, p_value=want.pvalue, low=low, high=high, effect_size=gaps.mean() / gaps.std()
        )
        got, want = compare(tmp_path, frame, paired_test="wilcoxon", **settings), stats.wilcoxon(gaps)
        changes = gaps[gaps != 0].to_numpy()
        walsh = (np.add.outer(changes, changes) / 2)[np.triu_indices(len(changes))]
        has(got, statistic=want.statistic, p_value=want.pvalue, difference=np.median(walsh))
        if not ties:
            for end, outward in (("low", -1e-9), ("high", 1e-9)):
                inside, outside = (
                    stats.wilcoxon(gaps - got["metrics"][end] - way).pvalue for way in (-outward, outward)
                )
                assert outside < 0.05 <= inside


def answers(counts):
    rows = [
        (group, word) for group, own in zip("abcd", counts) for word, n in zip(["yes", "no"], own) for _ in range(n)
    ]
    return pd.DataFrame(rows, columns=["g", "x"])


@pytest.mark.parametrize(
    "counts", [[[30, 70], [52, 61]], [[1, 9], [7, 4]], [[0, 12], [3, 3]], [[2, 30_000], [9, 20_000]]]
)
def test_two_proportions(tmp_path, counts):
    got, (yes, _), sizes = compare(tmp_path, answers(counts)), np.transpose(counts), np.sum(counts, axis=1)
    plain = stats.chi2_contingency(counts, correction=False)
    p = stats.fisher_exact(counts).pvalue if plain.expected_freq.min() < 5 else plain.pvalue
    low, high = proportion.confint_proportions_2indep(yes[0], sizes[0], yes[1], sizes[1], method="newcomb")
    has(got, p_value=p, low=low, high=high, effect_size=proportion.proportion_effectsize(*(yes / sizes)))
    close([column(got, "low"), column(got, "high")], proportion.proportion_confint(yes, sizes, method="wilson"))


def test_other_proportions(tmp_path):
    counts = [[30, 70], [52, 61], [20, 80]]
    got = compare(tmp_path, answers(counts), gives="pairs")
    has(got, p_value=stats.chi2_contingency(counts).pvalue, effect_size=stats.contingency.association(counts))
    each = [stats.chi2_contingency(pair, correction=False).pvalue for pair in itertools.combinations(counts, 2)]
    close(column(got, "p_value"), multitest.multipletests(each, method="holm")[1])

    frame = answers(counts)
    got = compare(tmp_path, frame, layout="one_sample", against=0.27)
    has(got, p_value=stats.binomtest(102, 313, 0.27).pvalue)
    frame["y"] = np.where(np.random.default_rng(0).random(313) < 0.2, "yes", frame.x.shift(3, fill_value="no"))
    got = compare(tmp_path, frame, **{"layout": "paired", "with": "y"})
    want = contingency_tables.mcnemar(pd.crosstab(frame.x, frame.y))
    has(
        got,
        statistic=want.statistic,
        p_value=want.pvalue,
        difference=(frame.x == "yes").mean() - (frame.y == "yes").mean(),
    )


def test_ratings_are_compared_by_their_order(tmp_path):
    words, dice = np.array(["Strongly disagree", "Disagree", "Agree", "Strongly agree"]), np.random.default_rng(3)
    a, b = dice.integers(0, 4, 40), dice.integers(1, 4, 55)
    frame = pd.DataFrame({"g": ["a"] * 40 + ["b"] * 56, "x": [*words[a], *words[b], "Don't know"]})
    want = stats.mannwhitneyu(a, b)
    has(compare(tmp_path, frame), statistic=want.statistic, p_value=want.pvalue, n=95)


def crossed(folder, counts, **settings):
    rows = [(f"r{down}", f"c{across}") for (down, across), n in np.ndenumerate(counts) for _ in range(n)]
    frame = pd.DataFrame([*rows, (None, "c0")], columns=["a", "b"])
    return run(folder, frame, {"step": "cross_table", "rows": "a", "across": "b", **settings}, format=2)


@pytest.mark.parametrize("counts", [[[3, 1, 0], [1, 4, 2]], [[2, 0, 1], [0, 3, 1], [1, 1, 4]], [[8, 1], [2, 5]]])
def test_fishers_test_of_any_shape(tmp_path, counts):
    counts = np.array(counts)
    tables, own = stats.random_table(counts.sum(axis=1), counts.sum(axis=0)), []
    for inner in itertools.product(range(counts.sum(axis=1).max() + 1), repeat=counts[1:, 1:].size):
        table = np.zeros_like(counts)
        table[1:, 1:] = np.reshape(inner, counts[1:, 1:].shape)
        table[1:, 0] = counts[1:].sum(axis=1) - table[1:].sum(axis=1)
        table[0] = counts.sum(axis=0) - table.sum(axis=0)
        own += [tables.pmf(table)] if table.min() >= 0 else []
    has(crossed(tmp_path, counts), fisher_p_value=sum(p for p in own if p <= tables.pmf(counts) * (1 + 1e-7)))


def test_fishers_test_is_simulated_for_a_wide_table(tmp_path):
    counts = np.random.default_rng(2).poisson(3, (7, 8))
    got = crossed(tmp_path, counts)
    want = stats.fisher_exact(counts, method=stats.MonteCarloMethod(n_resamples=100_000, rng=0)).pvalue
    assert abs(got["metrics"]["fisher_p_value"] - want) < 0.015
    assert any("random tables" in note for note in got["notes"])


@pytest.mark.parametrize("percent, axis", [("row", 1), ("column", 0), ("total", None)])
def test_percentages(tmp_path, percent, axis):
    counts = np.array([[30, 5, 11], [7, 22, 9]])
    close(
        [row[1:] for row in crossed(tmp_path, counts, percent=percent)["table"]],
        counts / counts.sum(axis, keepdims=True),
    )


@pytest.mark.parametrize("method, reference", [("pearson", stats.pearsonr), ("spearman", stats.spearmanr)])
def test_correlations_of_each_pair(tmp_path, method, reference):
    dice = np.random.default_rng(4)
    frame = pd.DataFrame((dice.normal(size=(60, 3)) + dice.normal(size=(60, 1))).round(1), columns=list("xyz"))
    frame = frame.mask(dice.random(frame.shape) < 0.2).assign(flat=1.0)
    got = run(tmp_path, frame, {"step": "correlation", "method": method, "pairs": True})["table"]
    assert [row[2] for row in got[3:]] == [None] * 3
    for first, second, value, low, high, p, n in got[:3]:
        both = frame[[first, second]].dropna()
        want = reference(both[first], both[second])
        reach = stats.norm.ppf(0.975) * np.sqrt((1 + value**2 / 2) / (n - 3))
        ends = want.confidence_interval() if method == "pearson" else np.tanh(np.arctanh(value) + [-reach, reach])
        close([value, p, n, low, high], [want.statistic, want.pvalue, len(both), *ends])
