"""Seeded tables whose names and values are the kind that libraries disagree on."""

import datetime
import json

import numpy as np
import pandas as pd

NAMES = ["_row", "_place", "unit price", "a.b", "class", "größe", "count", "value", "x`y", "self", "index", "it's"]
WORDS = [
    "pear",
    "Pear",
    "fig tree",
    "élan",
    "Žofia",
    "item 9",
    "item 10",
    "straße",
    "東京",
    "a,b",
    'say "hi"',
    "o'neil",
]
WRITTEN = ["1,200", "$3.50", "(40)", "12%", "-7", "1e3", "0.5", "1,2", "abc 12", "٣", "3/31/2024", "5 Mar 2024", "yes"]
WRITTEN += [
    "2024-02-29 09:46:07",
    "20240131",
    "2024-03",
    "31/12/2024",
    "9007199254740993",
    "a\nb",
    "Jan 2, 1999 5:05 PM",
]
NUMBERS = [0.0, 0.5, 1.5, 2.5, -2.5, 6.575, 0.1, 1.1, 3.3, 1e7, 123456.789, -0.001, 1e-8, 100.0]
DAYS = [(2024, 2, 29), (2024, 1, 31), (2023, 12, 31), (2024, 12, 30), (2023, 1, 1), (2024, 3, 1), (2021, 1, 3)]


def values(dice, rows):
    """A column of each kind, with gaps, ties and edges."""

    def some(pool):
        return [None if dice.random() < 0.15 else dice.choice(pool) for _ in range(rows)]

    moments = [datetime.datetime(*day, dice.randrange(24), 30, 5, dice.choice([0, 250000])) for day in DAYS]
    return {
        "k": pd.array(some([0, 1, 2, 3, -4, 15, 25]), "Int64"),
        "x": pd.array(some(NUMBERS), "Float64"),
        "y": pd.array([round(dice.gauss(5, 3), 3) for _ in range(rows)], "Float64"),
        "word": pd.array(some(dice.sample(WORDS, 5)), "string"),
        "month": pd.array(some(["Jan", "Feb", "Apr", "Dec"]), "string"),
        "written": pd.array(some(WRITTEN), "string"),
        "flag": pd.array(some([True, False]), "boolean"),
        "day": some([datetime.date(*day) for day in DAYS]),
        "at": some(moments),
    }


def write_table(dice, folder, stem, names):
    """Writes a table in one of three formats, and gives its file's name."""
    rows = dice.choice([12, 25, 40])
    frame, form = pd.DataFrame(values(dice, rows)), dice.choice(["csv", "csv", "parquet", "jsonl"])
    path = folder / f"{stem}.{form}"
    if form == "csv":
        frame["took"] = [dice.choice(["1:30:00", "41:00:00", "0:00:05", None]) for _ in range(rows)]
        frame["clock"] = [dice.choice(["09:46:00", "23:59:59", "12:00:00", None]) for _ in range(rows)]
    if form == "parquet":
        frame["x"] = frame["x"].to_numpy(dice.choice(["float32", "float64"]), na_value=np.nan)
        frame.loc[0, "x"] = np.inf
    frame = frame.rename(columns=names)
    if form == "csv":
        frame.to_csv(path, index=False, sep=dice.choice(",;\t"), encoding=dice.choice(["utf-8", "utf-16"]))
    elif form == "parquet":
        frame.to_parquet(path, index=False)
    else:
        records = frame.astype(object).where(frame.notna(), None).to_dict("records")
        path.write_text("\n".join(json.dumps(record, default=str) for record in records))
    return path.name


def write_tables(dice, folder):
    """Two tables with the same columns, as source cells."""
    names = dict(zip(dice.sample(["k", "x", "word", "day", "flag"], 3), dice.sample(NAMES, 3)))
    return [
        {"id": stem, "step": "source", "file": write_table(dice, folder, stem, names)} for stem in ("other", "data")
    ]
