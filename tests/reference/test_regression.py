"""The regression step against statsmodels and NIST's certified results."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from quern_cli import ROOT, column, run

FAMILIES = {"price": None, "sold": sm.families.Binomial(), "visits": sm.families.Poisson()}
FIGURES = ["estimate", "std_error", "statistic", "p_value", "low", "high"]


@pytest.fixture(scope="module")
def homes():
    dice, rows = np.random.default_rng(7), 600
    frame = pd.DataFrame(
        {
            "size": dice.uniform(30, 200, rows),
            "year": dice.integers(1950, 2020, rows),
            "town": dice.choice(["Ely", "Bath", "York"], rows, p=[0.6, 0.3, 0.1]),
            "lift": dice.choice(["no", "yes"], rows),
            "street": dice.integers(0, 40, rows),
            "w": dice.gamma(2, 50, rows),
            "days": dice.uniform(1, 9, rows),
        }
    )
    score = (frame["size"] - 100) / 80 + (frame.town == "Ely") * 0.5 - (frame.lift == "yes") * 0.3
    frame["price"] = 2e5 + 3e4 * (score + dice.normal(size=rows))
    frame["sold"] = (dice.logistic(size=rows) < score).astype(int)
    frame["visits"] = dice.poisson(np.exp(score))
    return frame.assign(
        size=frame["size"].mask(dice.random(rows) < 0.05), town=frame.town.mask(dice.random(rows) < 0.05)
    )


def explain(folder, frame, target, features=("size", "year", "town", "lift"), **settings):
    family = "poisson" if target == "visits" else "auto"
    step = {"step": "regression", "target": target, "features": list(features), "family": family, **settings}
    return run(folder, frame, step, format=2)


def reference(frame, target, terms="size + year + town + lift", weights=None, fit=None, **more):
    if FAMILIES[target] is None:
        model = smf.wls(f"{target} ~ {terms}", frame, weights=1 if weights is None else weights)
        return model.fit(use_t=True, **fit or {})
    model = smf.glm(f"{target} ~ {terms}", frame, family=FAMILIES[target], var_weights=weights, **more)
    return model.fit(method="newton", tol=1e-13, **fit or {})


def agree(got, want):
    def ours(name):
        parts = (re.sub(r"^(?:C\()?(\w+).*\[T\.(.*)\]", r"\1 = \2", part) for part in name.split(":"))
        return " × ".join(parts).replace("Intercept", "(intercept)")

    table = np.column_stack([want.params, want.bse, want.tvalues, want.pvalues, want.conf_int()])
    rows = dict(zip(column(got, "term"), np.transpose([column(got, name) for name in FIGURES])))
    assert sorted(rows) == sorted(map(ours, want.params.index))
    assert_allclose([rows[ours(name)] for name in want.params.index], table, rtol=1e-6)


@pytest.mark.parametrize("target", FAMILIES)
def test_estimates_and_fit(tmp_path, homes, target):
    got, want = explain(tmp_path, homes, target), reference(homes, target)
    agree(got, want)
    assert column(got, "term") == ["(intercept)", "size", "year", "town = Ely", "town = York", "lift = yes"]
    assert got["warnings"] == []
    wanted = {"n": want.nobs, "left_out": len(homes) - want.nobs, "aic": want.aic}
    if target == "price":
        wanted.update(r2=want.rsquared, adjusted_r2=want.rsquared_adj, statistic=want.fvalue, p_value=want.f_pvalue)
    else:
        wanted.update(deviance=want.deviance, dispersion=want.pearson_chi2 / want.df_resid)
        wanted.update(statistic=want.null_deviance - want.deviance, pseudo_r2=1 - want.deviance / want.null_deviance)
        ratio = "odds_ratio" if target == "sold" else "rate_ratio"
        assert_allclose(column(got, f"{ratio}_low"), np.exp(column(got, "low")))
    assert_allclose([got["metrics"][name] for name in wanted], list(wanted.values()), rtol=1e-6)


@pytest.mark.parametrize("target", FAMILIES)
def test_robust_clustered_and_weighted_errors(tmp_path, homes, target):
    rows, robust = homes.dropna(), {"cov_type": "HC1" if target == "price" else "HC0"}
    clustered = {"cov_type": "cluster", "cov_kwds": {"groups": rows.street}}
    agree(explain(tmp_path, homes, target, robust=True), reference(rows, target, fit=robust))
    agree(explain(tmp_path, homes, target, cluster="street"), reference(rows, target, fit=clustered))
    agree(explain(tmp_path, homes, target, weight="w"), reference(rows, target, weights=rows.w, fit=robust))
    both = explain(tmp_path, homes, target, weight="w", cluster="street")
    agree(both, reference(rows, target, weights=rows.w, fit=clustered))


@pytest.mark.parametrize("target", FAMILIES)
def test_interactions_and_reference_levels(tmp_path, homes, target):
    pairs = [{"first": "size", "second": "town"}, {"first": "town", "second": "lift"}]
    got = explain(
        tmp_path, homes, target, ["size"], interactions=pairs, references=[{"column": "town", "level": "York"}]
    )
    town = "C(town, Treatment('York'))"
    agree(got, reference(homes, target, f"size + {town} + lift + size:{town} + {town}:lift"))


def test_exposures_and_numbers_that_are_categories(tmp_path, homes):
    rows = homes.dropna().assign(street=homes.street % 4)
    got = explain(tmp_path, rows, "visits", ["size", "street"], exposure="days", categories=["street"])
    agree(got, reference(rows, "visits", "size + C(street)", exposure=rows.days))


def test_whole_terms(tmp_path, homes):
    got = explain(
        tmp_path, homes, "price", ["town", "lift"], interactions=[{"first": "town", "second": "lift"}], gives="terms"
    )
    want = sm.stats.anova_lm(smf.ols("price ~ town * lift", homes).fit(), typ=2).iloc[:-1]
    names = ["sum_of_squares", "degrees_of_freedom", "statistic", "p_value"]
    assert_allclose(np.transpose([column(got, name) for name in names]), want, rtol=1e-6)

    got = explain(tmp_path, homes, "sold", gives="terms")
    want = reference(homes, "sold").wald_test_terms(scalar=True).table.loc[column(got, "term")]
    assert_allclose([column(got, "statistic"), column(got, "p_value")], [want.statistic, want.pvalue], rtol=1e-6)


def test_what_has_no_estimate_leaves_the_others_right(tmp_path, homes):
    rows = homes.dropna().assign(flat=3.3, feet=lambda rows: rows["size"] * 10.764 + 0.1)
    got = explain(tmp_path, rows, "price", ["size", "flat", "feet", "year"])
    assert [row[1:] for row in got["table"][2:4]] == [[None] * 6] * 2
    assert "“flat” is constant" in got["warnings"][0] and "“feet” is collinear with size" in got["warnings"][1]
    agree({**got, "table": got["table"][:2] + got["table"][4:]}, reference(rows, "price", "size + year"))

    # In the limit, the rows that are foretold have no say in the other estimates.
    for target in ("sold", "visits"):
        parted = rows.assign(**{target: rows[target].where(rows.town != "York", 0)})
        got = explain(tmp_path, parted, target)
        assert got["table"].pop(4) == ["town = York", *[None] * 9]
        assert got["warnings"][0].startswith("Separation: town = York")
        agree(got, reference(parted[parted.town != "York"], target))


@pytest.mark.parametrize("path", sorted((ROOT.parent / "shared/nist").glob("*.dat")), ids=lambda path: path.stem)
def test_certified_results(tmp_path, path):
    text = path.read_text()
    estimates, errors = np.array(re.findall(r"^ +B\d+ +(\S+) +(\S+) *$", text, re.MULTILINE), dtype=float).T
    data = np.loadtxt(text.splitlines()[60:])
    x = data[:, 1:] if data.shape[1] > 2 else data[:, 1:] ** np.arange(1, len(estimates))
    frame = pd.DataFrame(x).add_prefix("x")
    got = explain(tmp_path, frame.assign(y=data[:, 0]), "y", frame.columns)
    # Filip's powers lose that much as they are stored.
    tolerance = 1e-6 if path.stem == "Filip" else 1e-11
    assert_allclose(column(got, "estimate"), estimates, rtol=tolerance)
    assert_allclose(column(got, "std_error"), errors, rtol=tolerance)
    assert_allclose(got["metrics"]["r2"], float(re.search(r"R-Squared +(\S+)", text)[1]), rtol=tolerance)
