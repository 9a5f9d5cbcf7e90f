"""Regression. The executors reduce the rows to a small triangle, and the driver solves that."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from scipy import stats

from .job import col
from .tables import figures, shown
from .weighting import Analysis, small_table, weight_of


def level_columns(table: DataFrame, name: str, order: Column, reference: str) -> dict[str, Column]:
    """A column for each level but the reference. If no row has that, it is the first."""
    found = [
        row[0] for row in table.select(col(name), order.alias("_quern_o")).distinct().orderBy("_quern_o").take(301)
    ]
    labels = [shown(value) or "(blank)" for value in found]
    first = labels.index(reference) if reference in labels else 0
    return {
        f"{name} = {label}": (col(name) == F.lit(value)).cast("double")
        for at, (label, value) in enumerate(zip(labels, found))
        if at != first
    }


def triangle_of(table: DataFrame, columns: list[Column]) -> Any:
    """The R of a QR decomposition of some columns."""
    width = len(columns)

    def absorbed(triangle: Any, more: Any) -> Any:
        return np.linalg.qr(np.vstack([triangle, more]), mode="r")

    def of_part(rows: Any) -> Iterator[Any]:
        triangle, rest = np.zeros((width, width)), iter(rows)
        while block := list(itertools.islice(rest, 10_000)):
            triangle = absorbed(triangle, np.array(block, dtype=float))
        yield triangle

    return table.select(*columns).rdd.mapPartitions(of_part).treeReduce(absorbed)


def family_parts(family: str, score: Column) -> tuple[Column, Column, Column]:
    """Each row's residual, variance and deviance."""
    y = F.col("y")
    if family == "linear":
        return y - score, F.lit(1.0), (y - score) ** 2
    if family == "poisson":
        own = F.when(y > 0, y * (F.log(y) - score)).otherwise(0)
        return y - F.exp(score), F.greatest(F.exp(score), F.lit(1e-200)), 2 * (own - y + F.exp(score))
    yes, no, against = 1 / (1 + F.exp(-score)), 1 / (1 + F.exp(score)), F.when(y == 1, -score).otherwise(score)
    deviance = 2 * (F.greatest(against, F.lit(0.0)) + F.log1p(F.exp(-F.abs(against))))
    return F.when(y == 1, no).otherwise(-yes), F.greatest(yes * no, F.lit(1e-200)), deviance


class NewtonFit:
    """Fits `y` to the array `x`, with the weights `w` and the offsets `e`."""

    def __init__(self, rows: DataFrame, width: int, family: str) -> None:
        self.rows, self.family, self.kept = rows, family, list(range(width))
        [mean] = figures(rows, F.sum(rows.w * rows.y) / F.sum(rows.w * F.exp("e")))
        start = mean if family == "linear" else math.log(mean / (1 - mean) if family == "logistic" else mean)
        self.estimates = np.array([start] + [0.0] * (width - 1))
        self.deviance = self.null_deviance = self.deviance_at(self.estimates)
        self.bread, is_settled = np.full((1, 1), np.inf), False
        for steps in range(100):
            before, gain = np.diag(self.bread), self.step(steps == 0)
            if is_settled or (family == "linear" and steps == 1):
                break
            is_settled = gain < 1e-11
        # Where the outcomes are separated, an estimate's variance grows with each step.
        self.unbounded = (np.diag(self.bread) > 1.5 * before) | (family == "logistic" and self.deviance < 1e-6)

    def parts(self, estimates: Any) -> tuple[Column, Column, Column]:
        terms = F.zip_with("x", F.array(*map(F.lit, estimates.tolist())), lambda value, estimate: value * estimate)
        return family_parts(self.family, F.aggregate(terms, F.col("e"), lambda total, term: total + term))

    def deviance_at(self, estimates: Any) -> float:
        return float(figures(self.rows, F.sum(F.col("w") * self.parts(estimates)[2]))[0])

    def step(self, is_first: bool) -> float:
        residual, variance, _ = self.parts(self.estimates)
        rows = self.rows.select("x", F.sqrt(F.col("w") * variance).alias("root"), (residual / variance).alias("z"))
        triangle = triangle_of(rows, [*(rows.x[at] * rows.root for at in self.kept), rows.z * rows.root])
        if is_first:
            self.kept = []
            for at, length in enumerate(np.linalg.norm(triangle[:, :-1], axis=0)):
                left = np.asarray(np.linalg.qr(triangle[:, [*self.kept, at]], mode="r"))[-1, -1]
                self.kept += [at] * bool(abs(left) > 1e-11 * length)
            triangle = np.linalg.qr(triangle[:, [*self.kept, -1]], mode="r")
        inverse, step = np.linalg.inv(triangle[:-1, :-1]), np.zeros(len(self.estimates))
        self.bread, step[self.kept] = inverse @ inverse.T, inverse @ triangle[:-1, -1]
        for halvings in range(40):
            if (deviance := self.deviance_at(self.estimates + step / 2**halvings)) <= self.deviance * (1 + 1e-9):
                self.estimates, self.deviance = self.estimates + step / 2**halvings, deviance
                break
        return float(triangle[:-1, -1] @ triangle[:-1, -1])

    def covariance(self, errors: str, size: int) -> tuple[Any, float]:
        """That of the estimates which are kept, and the freedom of t."""
        is_linear, spare = self.family == "linear", size - len(self.kept)
        freedom = spare if is_linear else math.inf
        if errors == "usual":
            return self.bread * (self.deviance / spare if is_linear else 1), freedom
        rows = self.rows.select("x", "c", (F.col("w") * self.parts(self.estimates)[0]).alias("pull"))
        pulls, correction = [rows.x[at] * rows.pull for at in self.kept], size / spare if is_linear else 1
        if errors == "clustered":
            rows = rows.groupBy("c").agg(*(F.sum(each).alias(f"_{at}") for at, each in enumerate(pulls))).drop("c")
            pulls, count = [F.col(name) for name in rows.columns], rows.count()
            correction, freedom = count / (count - 1) * (size - 1) / spare, count - 1 if is_linear else math.inf
        half = triangle_of(rows, pulls) @ self.bread
        return correction * half.T @ half, freedom


def estimates_table(fit: NewtonFit, names: list[str], covariance: Any, freedom: float) -> DataFrame:
    errors = np.full(len(names), np.nan)
    errors[fit.kept] = np.where(fit.unbounded, np.nan, np.sqrt(np.diag(covariance)))
    estimates, reach = np.where(np.isnan(errors), np.nan, fit.estimates), stats.t.ppf(0.975, freedom) * errors
    each = {"estimate": estimates, "std_error": errors, "statistic": estimates / errors}
    each.update(p_value=2 * stats.t.sf(abs(estimates / errors), freedom), low=estimates - reach, high=estimates + reach)
    if ratio := {"logistic": "odds_ratio", "poisson": "rate_ratio"}.get(fit.family):
        each.update({ratio + end: np.exp(each[end[1:] or "estimate"]) for end in ("", "_low", "_high")})
    return small_table(fit.rows, {"term": "string", **dict.fromkeys(each, "double")}, list(zip(names, *each.values())))


def wald_test(fit: NewtonFit, covariance: Any, freedom: float, tested: list[int], given: list[int]) -> list[float]:
    """The freedom, the statistic and the p-value of some columns, given that others are tested too."""

    def distance(columns: list[int]) -> float:
        places = [at for at, column in enumerate(fit.kept) if column in columns]
        values = fit.estimates[fit.kept][places]
        if fit.unbounded[places].any() or len(places) > freedom:
            return math.nan
        return float(values @ np.linalg.solve(covariance[np.ix_(places, places)], values))

    count = len(set(tested) & set(fit.kept))
    statistic = distance(tested + given) - distance(given) if count else math.nan
    if fit.family == "linear" and count:
        return [count, statistic / count, stats.f.sf(statistic / count, count, freedom)]
    return [count, statistic, stats.chi2.sf(statistic, count)]


def regression(
    table: DataFrame, y: Column, features: dict[str, dict[str, Column]], family: str, **options: Any
) -> Analysis:
    """The options are `interactions`, `weight`, `exposure`, `cluster`, `robust` and `terms`."""
    terms: dict[tuple[str, ...], dict[str, Column]] = {(): {"(intercept)": F.lit(1.0)}}
    terms.update({(name,): columns for name, columns in features.items()})
    for a, b in options.get("interactions", []):
        terms[a, b] = {f"{x} × {z}": u * v for z, v in features[b].items() for x, u in features[a].items()}
    design = [(term, name, value) for term, columns in terms.items() for name, value in columns.items()]
    weight, exposure, cluster = (options.get(key) for key in ("weight", "exposure", "cluster"))
    rows = table.select(
        y.cast("double").alias("y"),
        F.array(*(value.cast("double") for _, _, value in design)).alias("x"),
        weight_of(weight),
        (F.log(col(exposure)) if exposure else F.lit(0.0)).alias("e"),
        (col(cluster) if cluster else F.lit(0)).alias("c"),
    )
    size, mean_weight = figures(rows, F.count("*"), F.mean("w"))
    fit = NewtonFit(rows.withColumn("w", rows.w / mean_weight).cache(), len(design), family)
    errors = "clustered" if cluster else "robust" if weight or options.get("robust") else "usual"
    covariance, freedom = fit.covariance(errors, size)
    explained = 1 - fit.deviance / fit.null_deviance
    metrics = {"n": size, "r2" if family == "linear" else "pseudo_r2": explained}
    if not options.get("terms"):
        return Analysis(estimates_table(fit, [name for _, name, _ in design], covariance, freedom), metrics)
    types = {"term": "string", "degrees_of_freedom": "long", "statistic": "double", "p_value": "double"}
    if family == "linear" and errors == "usual":
        types.update(sum_of_squares="double", partial_eta_squared="double")
    lines = []
    for term in list(terms)[1:]:
        own = [at for at, (other, _, _) in enumerate(design) if other == term]
        above = [at for at, (other, _, _) in enumerate(design) if set(other) > set(term)]
        count, statistic, p = wald_test(fit, covariance, freedom, own, above)
        squares = statistic * count * fit.deviance / freedom
        lines.append([" × ".join(term), count, statistic, p, squares, squares / (squares + fit.deviance)])
    return Analysis(small_table(table, types, lines), metrics)
