"""Figures to draw on, and where they go."""

import re
from collections.abc import Iterator
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

from .drawing import first_few
from .job import Job, text_of
from .models import as_floats


def label_of(value: Any) -> str:
    return text_of(value).removesuffix(" 00:00:00")


def new_axes() -> Any:
    plt.rcParams["text.parse_math"] = False  # A dollar sign in a label is a dollar sign.
    return plt.subplots(figsize=(9, 5), layout="constrained")[1]


def parts_by(table: pd.DataFrame, keys: list[str]) -> list[tuple[str, pd.DataFrame]]:
    """The rows of each group, with its label, in the order that they come in."""
    numbers = table.groupby(keys, dropna=False, sort=False).ngroup() if keys else np.zeros(len(table))
    return [(", ".join(label_of(rows[key].iloc[0]) for key in keys), rows) for _, rows in table.groupby(numbers)]


def panels(table: pd.DataFrame, name: str) -> Iterator[tuple[Any, pd.DataFrame]]:
    """Axes for each of a column's first twelve values, with its rows."""
    groups = first_few(parts_by(table, [name]), 12, "panels")
    new_axes().remove()
    for at, (label, rows) in enumerate(groups):
        yield plt.subplot((len(groups) + 2) // 3, min(len(groups), 3), at + 1, title=label), rows


def by_colour(table: pd.DataFrame, name: str | None, most: int = 10) -> list[tuple[str, pd.DataFrame]]:
    """The rows of each of a column's first values."""
    return first_few(parts_by(table, [name] if name else []), most, "series")


def side_by_side_series(
    table: pd.DataFrame, x: str, colour: str | None, labelled: bool = True, most: int = 10
) -> pd.DataFrame:
    """A summary's last column, with a row for each x and a column for each colour."""
    table = table if labelled else table.dropna(subset=x)
    places = table[x].astype(object).map(label_of) if labelled else table[x].astype(object).infer_objects()
    each = {label: rows.iloc[:, -1].set_axis(places.loc[rows.index]) for label, rows in by_colour(table, colour, most)}
    return pd.DataFrame(each).reindex(places.unique()).astype(float)


def stacked_measures(table: pd.DataFrame, names: list[str], measure: str, value: str) -> pd.DataFrame:
    """Each row once for each of the named numbers that it has."""
    parts = [table.assign(**{measure: name, value: table[name].astype("Float64")}) for name in names]
    return pd.concat(parts, ignore_index=True).dropna(subset=value).astype({measure: "string"})


def largest(table: pd.DataFrame, x: str, most: int, by_size: bool) -> pd.DataFrame:
    """A summary's rows for the values of x whose last column adds up to most."""
    values = table.groupby(x, dropna=False, sort=False).ngroup()
    places = table.iloc[:, -1].astype(float).groupby(values).sum().rank(method="first", ascending=False)
    own = values.map(places)
    table = table.fillna(dict.fromkeys(table.select_dtypes("string"), "(missing)"))
    return table.loc[own.sort_values(kind="stable").index if by_size else own.index].loc[
        lambda rows: own[rows.index] <= most
    ]


def draw_density(axes: Any, values: pd.Series, label: str) -> None:
    if values.nunique() > 1:
        grid = np.linspace(values.min(), values.max(), 200)
        axes.fill_between(grid, stats.gaussian_kde(values)(grid), alpha=0.6, label=label)


def draw_spreads(axes: Any, violins: bool, table: pd.DataFrame, keys: list[str], y: str) -> None:
    """Boxes or violins, for the first 20 groups."""
    groups = parts_by(table, keys)[:20]
    (axes.violinplot if violins else axes.boxplot)([as_floats(rows[y]) for _, rows in groups])
    axes.set_xticks(range(1, len(groups) + 1), [label for label, _ in groups])


def draw_trend(axes: Any, x: pd.Series, y: pd.Series) -> None:
    if x.nunique() > 1:
        line = stats.linregress(as_floats(x), as_floats(y))
        axes.plot([x.min(), x.max()], [line.intercept + line.slope * end for end in (x.min(), x.max())], color="black")


def draw_grid(axes: Any, cells: pd.DataFrame, **style: Any) -> None:
    plt.colorbar(axes.imshow(cells.astype(float), aspect="auto", **style))
    axes.set_xticks(range(cells.shape[1]), cells.columns, rotation=60, ha="right")
    axes.set_yticks(range(len(cells)), cells.index)


def save_chart(job: Job, cell: str, title: str) -> None:
    figure = plt.gcf()
    figure.suptitle(title)
    for axes in figure.axes:
        if len(axes.get_legend_handles_labels()[1]) > 1:
            axes.legend()
    job.arguments.charts.mkdir(parents=True, exist_ok=True)
    stem = re.sub(r"\W", "_", cell)
    figure.savefig(job.arguments.charts / f"{stem if stem == cell else stem + str(len(job.results))}.png", dpi=120)
    if "inline" in plt.get_backend():
        plt.show()
    plt.close(figure)
