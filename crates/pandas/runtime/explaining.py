"""The columns and the tables of regressions."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from .summaries import heading_of
from .tables import tidy


def level_columns(column: pd.Series, reference: str, kind: str = "") -> pd.DataFrame:
    """A column for each level, in the order they come in, but the reference. If no row has that, it is the first."""
    levels = {heading_of(value, kind): value for value in column.unique()}
    levels.pop(reference if reference in levels else next(iter(levels)))
    return pd.DataFrame({f"{column.name} = {label}": column == value for label, value in levels.items()}, column.index)


def with_products(terms: dict[str, pd.DataFrame], interactions: list[list[str]]) -> dict[tuple[str, ...], Any]:
    """The columns of each term, and of each pair that interacts."""
    columns: dict[tuple[str, ...], Any] = {(name,): term.astype(float) for name, term in terms.items()}
    for a, b in interactions:
        products = {f"{x} × {z}": u * v for z, v in columns[b,].items() for x, u in columns[a,].items()}
        columns[a, b] = pd.DataFrame(products)
    return columns


def design(terms: dict[tuple[str, ...], Any], rows: pd.DataFrame) -> pd.DataFrame:
    intercept = pd.Series(1.0, index=rows.index, name="(intercept)")
    return pd.concat([intercept, *terms.values()], axis=1).loc[rows.index]


def terms_table(fit: Any, terms: dict[tuple[str, ...], Any]) -> pd.DataFrame:
    """Type II Wald tests: each term after all the others, but before the interactions that hold it."""

    def distance(names: list[str]) -> float:
        return float(fit.params[names] @ np.linalg.solve(fit.cov_params().loc[names, names], fit.params[names]))

    rows, kept = [], {term: [name for name in columns if name in fit.params] for term, columns in terms.items()}
    for term, own in kept.items():
        above = [name for other, names in kept.items() if set(other) > set(term) for name in names]
        wald, count = distance(own + above) - distance(above) if own else np.nan, len(own)
        row = {
            "term": " × ".join(term),
            "degrees_of_freedom": count,
            "statistic": wald,
            "p_value": stats.chi2.sf(wald, count),
        }
        if fit.use_t and count:
            freedom = getattr(fit, "df_resid_inference", fit.df_resid)
            row.update(statistic=wald / count, p_value=stats.f.sf(wald / count, count, freedom))
        if fit.use_t and fit.cov_type == "nonrobust":
            row.update(sum_of_squares=wald * fit.scale, partial_eta_squared=wald / (wald + fit.df_resid))
        rows.append(row)
    return tidy(pd.DataFrame(rows))


def independent(columns: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that those before them add up to."""
    kept: list[str] = []
    for name in columns:
        triangle = np.asarray(np.linalg.qr(columns[[*kept, name]], mode="r"))
        kept += [name] * bool(
            len(kept) < len(columns) and abs(triangle[-1, -1]) > 1e-11 * np.linalg.norm(columns[name])
        )
    return columns[kept]


def estimates_table(fit: Any, terms: pd.Index, ratio: str = "") -> pd.DataFrame:
    figures = {"estimate": fit.params, "std_error": fit.bse, "statistic": fit.tvalues, "p_value": fit.pvalues}
    table = pd.DataFrame({**figures, "low": fit.conf_int()[0], "high": fit.conf_int()[1]}).reindex(terms)
    if ratio:
        table[[ratio, f"{ratio}_low", f"{ratio}_high"]] = np.exp(table[["estimate", "low", "high"]])
    return tidy(table.reset_index(names="term"))
