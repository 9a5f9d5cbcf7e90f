"""Models: their features, predictions and figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from sklearn.compose import make_column_transformer
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.metrics import (
    accuracy_score,
    f1_score,
    mean_absolute_error,
    precision_recall_fscore_support,
    r2_score,
    roc_auc_score,
    root_mean_squared_error,
    silhouette_score,
)
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, OneHotEncoder, StandardScaler

from .job import TEST
from .tables import training, with_columns


def train_and_test(table: pd.DataFrame, target: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The training rows and the test rows that have a target."""
    rows = table.dropna(subset=target)
    return training(rows), rows[rows[TEST].fillna(False)]


def as_floats(column: pd.Series) -> pd.Series:
    """Dates count days since 1970, and times and durations count seconds."""
    if column.dtype.kind == "M":
        return (column - pd.Timestamp(0).as_unit("us")).dt.total_seconds() / 86400
    return column.dt.total_seconds() if column.dtype.kind == "m" else column.astype("Float64").astype(float)


def calendar_parts(times: pd.Series) -> pd.DataFrame:
    return pd.DataFrame({"month": times.dt.month, "weekday": times.dt.weekday, "hour": times.dt.hour})


def features(
    numbers: Sequence[str] = (),
    standardised: Sequence[str] = (),
    categories: Sequence[str] = (),
    gaps: Sequence[str] = (),
    words: Sequence[str] = (),
    times: Sequence[str] = (),
) -> Any:
    """Prepares columns for a model. It is fitted with the model, and so learns from the training rows only."""
    floats = FunctionTransformer(lambda table: table.apply(as_floats))
    texts = FunctionTransformer(lambda table: table.astype("string").fillna("(missing)").astype(object))
    median = SimpleImputer(strategy="median", keep_empty_features=True)
    return make_column_transformer(
        (make_pipeline(floats, median), list(numbers)),
        (make_pipeline(floats, median, StandardScaler()), list(standardised)),
        (make_pipeline(texts, OneHotEncoder(handle_unknown="ignore", max_categories=100)), list(categories)),
        (FunctionTransformer(lambda table: table.isna().astype(float)), list(gaps)),
        *((make_pipeline(texts, TfidfVectorizer(max_features=2000)), name) for name in words),
        *((make_pipeline(FunctionTransformer(calendar_parts), median), name) for name in times),
        sparse_threshold=0,
    )


def family(table: pd.DataFrame, name: str) -> list[str]:
    """The one-hot columns that were made from a column."""
    return [each for each in table.columns if each.startswith(name + "=")]


def regression_metrics(actual: pd.Series, predicted: Any) -> dict[str, float]:
    scores = {"r2": r2_score, "rmse": root_mean_squared_error, "mae": mean_absolute_error}
    return {name: score(actual, predicted) for name, score in scores.items()}


def predicted_by(model: Any, rows: pd.DataFrame) -> pd.Series:
    return pd.Series(model.predict(rows) if len(rows) else [], index=rows.index, dtype="Float64")


def chances_of(model: Any, rows: pd.DataFrame) -> pd.DataFrame:
    """A column for each class."""
    return pd.DataFrame(model.predict_proba(rows) if len(rows) else None, rows.index, model.classes_).astype("Float64")


def decided(chances: pd.DataFrame, positive: str | None = None, threshold: float = 0.5) -> pd.Series:
    """The likeliest class. Of two, it is the positive one wherever its chance passes the threshold."""
    if positive not in chances:
        return chances.idxmax(axis=1).astype("string")
    return chances.drop(columns=positive).idxmax(axis=1).mask(chances[positive] > threshold, positive).astype("string")


def class_metrics(actual: pd.Series, chances: pd.DataFrame, positive: str | None = None, threshold: float = 0.5) -> Any:
    """Past two classes, precision, recall and F1 are weighted by the classes' sizes."""
    truth, predicted = list(actual), list(decided(chances, positive, threshold))
    judged = [name for name in ([positive] if positive else chances) if 0 < truth.count(name) < len(truth)]
    areas = [roc_auc_score([each == name for each in truth], chances[name]) for name in judged]
    labels = [positive] if positive else None
    own = precision_recall_fscore_support(truth, predicted, labels=labels, average="weighted", zero_division=0)
    return {
        "roc_auc": np.mean(areas) if areas else np.nan,
        "accuracy": accuracy_score(truth, predicted),
        **dict(zip(["precision", "recall", "f1"], own)),
        "f1_weighted": f1_score(truth, predicted, average="weighted"),
    }


def like(table: pd.DataFrame, original: pd.DataFrame) -> pd.DataFrame:
    """New rows in the shape of the table that a model started from. Columns that it does not need may be absent."""
    blanks = original.head(0).reindex(table.index)
    return with_columns(
        blanks, {name: column for name, column in table.items() if name in blanks and column.notna().any()}
    )


def cluster_numbers(labels: Any) -> Any:
    """From 1, the largest first. Noise is missing."""
    clusters = pd.Series(labels).mask(labels < 0)
    sizes = clusters.value_counts(sort=False).sort_values(ascending=False, kind="stable")
    return clusters.map({label: at + 1 for at, label in enumerate(sizes.index)}).astype("Int64").array


def cluster_metrics(points: Any, labels: Any) -> dict[str, float]:
    points, labels = points[labels >= 0], labels[labels >= 0]
    found = {"inertia": sum(points[labels == each].var(axis=0).sum() * (labels == each).sum() for each in set(labels))}
    if 1 < len(set(labels)) < len(labels):
        found["silhouette"] = silhouette_score(points, labels, sample_size=2000, random_state=1)
    return found
