"""Charts. Spark summarises, and matplotlib draws only the summary."""

import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .drawing import first_few
from .job import Job, col
from .tables import figures, shown


def draw(
    job: Job,
    cell: str,
    title: str,
    summary: DataFrame,
    paint: Callable[[Any, list[Any]], None],
    facet: bool = False,
    **settings: Any,
) -> None:
    """Paints a small summary. With `facet`, each value of its first column gets a panel."""
    rows = summary.take(50_001)
    if len(rows) > 50_000:
        print(f"{cell} draws only the first 50,000 rows of its summary.", file=sys.stderr)
        rows.pop()
    panels = first_few(list(dict.fromkeys(row[0] for row in rows)), 12, "panels") if facet else [None]
    with plt.rc_context({"text.parse_math": False}):
        across = min(len(panels), 3) or 1
        figure, grid = plt.subplots(
            -(-len(panels) // across) or 1, across, figsize=(9, 5), squeeze=False, layout="constrained"
        )
        for axes, panel in zip(grid.flat, panels):
            paint(axes, [row[int(facet) :] for row in rows if not facet or row[0] == panel])
            axes.set(title=shown(panel) if facet else "", **settings)
            if len(axes.get_legend_handles_labels()[1]) > 1:
                axes.legend()
        figure.suptitle(title)
        os.makedirs(job.arguments.charts, exist_ok=True)
        figure.savefig(os.path.join(job.arguments.charts, job.file_stem(cell) + ".png"), dpi=120)
    if "inline" in plt.get_backend():
        plt.show()
    plt.close(figure)


def series(rows: list[Any], width: int) -> dict[str, list[Any]]:
    """Rows that are longer than `width` have their colour in second place."""
    found: dict[str, list[Any]] = {}
    for row in rows:
        coloured = len(row) > width
        found.setdefault(shown(row[1]) if coloured else "", []).append((row[0], *row[2:]) if coloured else row)
    return dict(first_few(list(found.items()), 10, "series"))


def top_values(table: DataFrame, name: str, measure: Column, most: int, order: Column | None) -> DataFrame:
    """The rows of the values with the largest measure, with their place along the axis in _place."""
    sizes = (
        table.groupBy(col(name))
        .agg(measure.alias("_quern_size"))
        .orderBy(F.desc_nulls_last("_quern_size"), col(name))
        .limit(most)
    )
    values = [row[0] for row in (sizes if order is None else sizes.orderBy(order)).collect()]
    place = F.coalesce(*(F.when(col(name).eqNullSafe(value), at) for at, value in enumerate(values)), F.lit(None))
    return table.withColumn("_quern_place", place).where(F.col("_quern_place").isNotNull())


def paint_bars(stacking: str) -> Callable[[Any, list[Any]], None]:
    def paint(axes: Any, rows: list[Any]) -> None:
        labels, colours = list(dict.fromkeys(shown(row[0]) for row in rows)), series(rows, 2)
        heights = np.zeros((len(colours), len(labels)))
        for at, own in enumerate(colours.values()):
            for label, value in own:
                heights[at, labels.index(shown(label))] = value or 0
        heights = heights / heights.sum(0).clip(1e-300) if stacking == "full" else heights
        lanes = len(colours) if stacking == "grouped" else 1
        for at, name in enumerate(colours):
            places = np.arange(len(labels)) - 0.4 + 0.8 * (at % lanes + 0.5) / lanes
            axes.bar(places, heights[at], 0.8 / lanes, bottom=heights[:at].sum(0) * (lanes == 1), label=name)
        axes.set_xticks(range(len(labels)), labels, rotation=60, ha="right")

    return paint


def paint_pie(axes: Any, rows: list[Any]) -> None:
    rows = rows[:8] + [("Other", sum(row[1] for row in rows[8:]))] * (len(rows) > 8)
    axes.pie([row[1] for row in rows], labels=[shown(row[0]) for row in rows], autopct="%.1f%%")


def bin_centre(table: DataFrame, name: str, bins: int, log: bool = False) -> Column:
    is_time = dict(table.dtypes)[name] in ("date", "timestamp")
    x = col(name).cast("timestamp").cast("double") if is_time else F.log10(col(name)) if log else col(name)
    low, high = figures(table, F.min(x), F.max(x))
    width = (high - low) / bins or 1.0
    centre = low + width * (F.when(x == high, bins - 1).otherwise(F.floor((x - low) / width)) + 0.5)
    return (centre.cast("timestamp") if is_time else F.pow(10, centre) if log else centre).alias(name)


def paint_lines(style: str) -> Callable[[Any, list[Any]], None]:
    def paint(axes: Any, rows: list[Any]) -> None:
        rows = [row for row in rows if row[0] is not None]
        places, pile = sorted({row[0] for row in rows}), 0.0
        for name, own in series(rows, 2).items():
            heights = np.array([dict(own).get(place) for place in places], dtype=float)
            if style == "line":
                axes.plot(*zip(*sorted(own)), label=name)
                continue
            heights = np.nan_to_num(heights)
            if style == "density":
                heights = np.convolve(heights, np.hanning(9) / 4)[4:-4] / heights.sum()
            axes.fill_between(
                places, pile, pile + heights, step="mid" if style == "histogram" else None, alpha=0.6, label=name
            )
            pile = pile + heights if style == "area" else 0.0

    return paint


def paint_boxes(violin: bool) -> Callable[[Any, list[Any]], None]:
    def paint(axes: Any, rows: list[Any]) -> None:
        percentiles = [row[-1] for row in rows]
        (axes.violinplot if violin else axes.boxplot)(percentiles)
        axes.set_xticks(
            range(1, len(rows) + 1), [", ".join(map(shown, row[:-1])) for row in rows], rotation=60, ha="right"
        )

    return paint


def percentiles_of(name: str) -> Column:
    return F.percentile(col(name), F.lit([at / 200 for at in range(201)])).alias("percentiles")


def some_rows(table: DataFrame, names: list[str], most: int = 8000) -> DataFrame:
    table = table.select(*map(col, dict.fromkeys(names)))
    return table.sample(fraction=min(1.0, most / max(table.count(), 1)), seed=1)


def paint_dots(x: int, y: int, colour: int | None, size: int | None, trend: bool) -> Callable[[Any, list[Any]], None]:
    """The arguments are places in a row."""

    def paint(axes: Any, rows: list[Any]) -> None:
        rows = [row for row in rows if all(at is None or row[at] is not None for at in (x, y, colour, size))]
        is_graded = colour is not None and all(type(row[colour]) in (int, float) for row in rows)
        largest = max((abs(row[size]) for row in rows), default=1) or 1 if size is not None else 1
        for name, own in series(
            [(0, "" if colour is None or is_graded else row[colour], row) for row in rows], 2
        ).items():
            xs, ys, shades, sizes = (
                [row[at] for _, row in own] if at is not None else None for at in (x, y, colour, size)
            )
            areas = [4 + 200 * abs(each) / largest for each in sizes] if sizes else 8
            dots = axes.scatter(xs, ys, areas, shades if is_graded else None, alpha=0.6, label=name)
            if is_graded:
                plt.colorbar(dots, ax=axes)
            if trend and xs and ys and isinstance(xs[0], (int, float)):
                axes.plot(sorted(xs), np.polyval(np.polyfit(xs, ys, 1), sorted(xs)), color="black")

    return paint


def paint_grid(across: list[str] | None) -> Callable[[Any, list[Any]], None]:
    """Rows are a name and a value for each of `across`, or else two names and a value."""

    def paint(axes: Any, rows: list[Any]) -> None:
        cells = (
            {(n, row[0]): v for row in rows for n, v in zip(across, row[1:])}
            if across
            else {(r[0], r[1]): r[2] for r in rows}
        )
        xs, ys = (first_few(list(dict.fromkeys(key[side] for key in cells)), 60, "series") for side in (0, 1))
        values = np.array([[cells.get((x, y)) for x in xs] for y in ys], dtype=float)
        plt.colorbar(
            axes.imshow(values, aspect="auto", **({"cmap": "RdBu", "vmin": -1, "vmax": 1} if across else {})), ax=axes
        )
        axes.set_xticks(range(len(xs)), map(shown, xs), rotation=60, ha="right")
        axes.set_yticks(range(len(ys)), map(shown, ys))

    return paint


def paint_pairs(names: list[str]) -> Callable[[Any, list[Any]], None]:
    def paint(axes: Any, rows: list[Any]) -> None:
        axes.axis("off")
        values, side = np.array([row[: len(names)] for row in rows if None not in row], dtype=float), len(names)
        for down, across in zip(*np.tril_indices(side)):
            panel = axes.inset_axes(
                [across / side, 1 - (down + 1) / side, 0.92 / side, 0.92 / side], xticks=[], yticks=[]
            )
            if down == across:
                panel.hist(values[:, down], 20)
            else:
                panel.scatter(values[:, across], values[:, down], 2, alpha=0.5)
            panel.set(xlabel=names[across] if down == side - 1 else "", ylabel=names[down] if across == 0 else "")

    return paint


def stacked_measures(table: DataFrame, names: list[str], measure: str, value: str) -> DataFrame:
    """Each row once for each of the named numbers that it has."""
    pairs = F.array(*(F.struct(F.lit(name).alias(measure), col(name).cast("double").alias(value)) for name in names))
    return table.select("*", F.inline(pairs)).where(col(value).isNotNull())
