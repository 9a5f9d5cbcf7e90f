"""Models: their features, parameters and figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyspark.ml import Pipeline
from pyspark.ml.clustering import KMeans
from pyspark.ml.evaluation import (
    BinaryClassificationEvaluator,
    ClusteringEvaluator,
    MulticlassClassificationEvaluator,
    RegressionEvaluator,
)
from pyspark.ml.feature import PCA, HashingTF, Imputer, OneHotEncoder, StandardScaler, StringIndexer, VectorAssembler
from pyspark.ml.functions import vector_to_array
from pyspark.ml.tuning import CrossValidator
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .features import scaled, words_of
from .job import TEST, col
from .tables import figures, training


def family(table: DataFrame, name: str) -> list[str]:
    """The one-hot columns that were made from a column."""
    return [each for each in table.columns if each.startswith(name + "=")]


class Features:
    """What a model learns from. MLlib cannot take every name, so the columns are copied to plain ones."""

    def __init__(
        self,
        numbers: list[str],
        standardised: list[str],
        texts: list[str],
        gaps: Sequence[str] = (),
        words: Sequence[str] = (),
        times: Sequence[str] = (),
    ) -> None:
        self.numbers = {f"_quern_number{at}": name for at, name in enumerate(numbers)}
        self.standardised = {f"_quern_standard{at}": name for at, name in enumerate(standardised)}
        self.texts = {f"_quern_text{at}": name for at, name in enumerate(texts)}
        self.gaps = {f"_quern_gap{at}": name for at, name in enumerate(gaps)}
        self.words = {f"_quern_words{at}": name for at, name in enumerate(words)}
        parts = [part(col(name)) for name in times for part in (F.month, F.dayofweek, F.hour)]
        self.parts = {f"_quern_part{at}": part.cast("double") for at, part in enumerate(parts)}

    def add_to(self, table: DataFrame) -> DataFrame:
        def as_number(name: str) -> Column:
            is_time = dict(table.dtypes)[name] in ("date", "timestamp")
            return col(name).cast("timestamp").cast("double") / 86400 if is_time else col(name).cast("double")

        numbers = {plain: as_number(name) for plain, name in {**self.numbers, **self.standardised}.items()}
        texts = {plain: F.coalesce(col(name).cast("string"), F.lit("(missing)")) for plain, name in self.texts.items()}
        gaps = {plain: col(name).isNull().cast("string") for plain, name in self.gaps.items()}
        words = {plain: words_of(name) for plain, name in self.words.items()}
        return table.withColumns({**numbers, **texts, **gaps, **words, **self.parts})

    def stages(self) -> list[Any]:
        """Fills gaps with the median, standardises, and one-hot encodes, into the column _features."""
        numbers, categories = [*self.numbers, *self.standardised, *self.parts], [*self.texts, *self.gaps]
        indices, flags = ([name + end for name in categories] for end in "if")
        stages: list[Any] = [Imputer(strategy="median", inputCols=numbers, outputCols=numbers)] if numbers else []
        if self.standardised:
            stages.append(VectorAssembler(inputCols=list(self.standardised), outputCol="_quern_raw"))
            stages.append(StandardScaler(inputCol="_quern_raw", outputCol="_quern_scaled", withMean=True))
        if categories:
            # The index of unseen values is the last, and dropping its column makes them all zeros.
            stages.append(StringIndexer(inputCols=categories, outputCols=indices, handleInvalid="keep"))
            stages.append(OneHotEncoder(inputCols=indices, outputCols=flags))
        bags = {name: name + "b" for name in self.words}
        stages += [HashingTF(inputCol=name, outputCol=bag, numFeatures=4096, binary=True) for name, bag in bags.items()]
        parts = [*self.numbers, *self.parts, *["_quern_scaled"] * bool(self.standardised), *flags, *bags.values()]
        return [*stages, VectorAssembler(inputCols=parts, outputCol="_quern_features")]


COLUMNS: dict[str, Any] = {
    "featuresCol": "_quern_features",
    "labelCol": "_quern_label",
    "predictionCol": "_quern_prediction",
}


CLASS_COLUMNS: dict[str, Any] = {
    **COLUMNS,
    "probabilityCol": "_quern_probability",
    "rawPredictionCol": "_quern_raw_prediction",
}


def labelled(table: DataFrame, target: Column, balance: bool = False) -> tuple[DataFrame, DataFrame]:
    """The training and test rows that have a target."""
    table = table.withColumn("_quern_label", target.cast("double")).where(F.col("_quern_label").isNotNull())
    train = training(table).cache()
    if balance:
        counts = train.groupBy("_quern_label").count().collect()
        each = sum(rows for _, rows in counts) / len(counts)
        weights = F.create_map(*(F.lit(part) for label, rows in counts for part in (label, each / rows)))
        train = train.withColumn("_quern_weight", weights[F.col("_quern_label")])
    return train, table.where(F.col(TEST))


def penalty(train: DataFrame, l1: float, l2: float) -> dict[str, Any]:
    """scikit-learn's penalties as Spark's parameters. Spark divides the L2 part by the target's deviation."""
    total = l1 + l2 * figures(train, F.stddev_pop("_quern_label"))[0]
    return {"regParam": total, "elasticNetParam": l1 / total if total else 0.0}


def evaluator(classes: int) -> Any:
    if classes == 2:
        return BinaryClassificationEvaluator(labelCol="_quern_label", rawPredictionCol="_quern_probability", numBins=0)
    if classes:
        return MulticlassClassificationEvaluator(
            labelCol="_quern_label", predictionCol="_quern_prediction", metricName="accuracy"
        )
    return RegressionEvaluator(labelCol="_quern_label", predictionCol="_quern_prediction", metricName="r2")


def cross_validated(
    pipeline: Pipeline, candidates: list[dict[str, Any]], classes: int, folds: int, seed: int
) -> CrossValidator:
    estimator = pipeline.getStages()[-1]
    grid = [{estimator.getParam(name): value for name, value in each.items()} for each in candidates]
    return CrossValidator(
        estimator=pipeline, estimatorParamMaps=grid, evaluator=evaluator(classes), numFolds=folds, seed=seed
    )


def ranked_models(
    pipelines: dict[str, Pipeline], train: DataFrame, classes: int, folds: int, seed: int
) -> list[tuple[str, float]]:
    scores = {
        name: cross_validated(each, [{}], classes, folds, seed).fit(train).avgMetrics[0]
        for name, each in pipelines.items()
    }
    return sorted(((name, float(score)) for name, score in scores.items()), key=lambda each: -each[1])


def by_k(tried: dict[int, dict[str, float]]) -> dict[str, float]:
    return {f"{name}_k{k}": value for k, metrics in tried.items() for name, value in metrics.items()}


def decided(scored: DataFrame, threshold: float) -> DataFrame:
    return scored.withColumn(
        "_quern_prediction", (vector_to_array(F.col("_quern_probability"))[1] > threshold).cast("double")
    )


def with_margins(scored: DataFrame, tested: DataFrame) -> DataFrame:
    """Adds the ends of an interval that holds 90% of the tested rows."""
    errors = F.percentile_approx(F.col("_quern_label") - F.col("_quern_prediction"), [0.05, 0.95])
    low, high = figures(tested, errors)[0]
    return scored.withColumns(
        {"_quern_low": F.col("_quern_prediction") + low, "_quern_high": F.col("_quern_prediction") + high}
    )


def regression_metrics(scored: DataFrame) -> dict[str, float]:
    return {name: evaluator(0).setMetricName(name).evaluate(scored) for name in ("r2", "rmse", "mae")}


def class_metrics(scored: DataFrame, classes: int) -> dict[str, float]:
    """With two classes, class 1 is the positive one."""
    scored = scored.select("_quern_label", "_quern_prediction", "_quern_probability").cache()
    own = ["precisionByLabel", "recallByLabel", "fMeasureByLabel"]
    own = own if classes == 2 else ["weightedPrecision", "weightedRecall", "f1"]
    names = zip(["accuracy", "precision", "recall", "f1", "f1_weighted"], ["accuracy", *own, "f1"])
    metrics = {ours: evaluator(3).setMetricName(name).setMetricLabel(1.0).evaluate(scored) for ours, name in names}
    chances = vector_to_array(F.col("_quern_probability"))
    areas = [
        evaluator(2).evaluate(
            scored.select(
                (F.col("_quern_label") == at).cast("double").alias("_quern_label"),
                chances[at].alias("_quern_probability"),
            )
        )
        for at in range(int(classes == 2), classes)
    ]
    return {"roc_auc": sum(areas) / len(areas), **metrics}


def predictions(names: list[str], classes: list[Any]) -> list[Column]:
    """The predicted value, then the positive class's probability or that of each class."""
    if not classes:
        return [F.col(own).alias(name) for own, name in zip(["_quern_prediction", "_quern_low", "_quern_high"], names)]
    chances = [vector_to_array(F.col("_quern_probability"))[at] for at in range(int(len(classes) == 2), len(classes))]
    return [
        value.alias(name)
        for name, value in zip(names, [F.array(*classes)[F.col("_quern_prediction").cast("int")], *chances])
    ]


def best_k_means(rows: DataFrame, k: int, restarts: int, seed: int) -> Any:
    """Spark starts k-means only once, so the restarts are made here."""
    fits = [
        KMeans(featuresCol="_quern_features", predictionCol="_quern_cluster", k=k, seed=seed + n, maxIter=300).fit(rows)
        for n in range(restarts)
    ]
    return min(fits, key=lambda fit: fit.summary.trainingCost)


def cluster_number(model: Any) -> Column:
    """From 1, largest first."""
    sizes = model.summary.clusterSizes
    order = sorted(range(len(sizes)), key=lambda at: -sizes[at])
    return F.lit([order.index(at) + 1 for at in range(len(sizes))])[F.col("_quern_cluster")].cast("long")


def cluster_metrics(model: Any) -> dict[str, float]:
    rows = model.summary.predictions
    silhouette = ClusteringEvaluator(featuresCol="_quern_features", predictionCol="_quern_cluster").evaluate(rows)
    return {"inertia": model.summary.trainingCost, "silhouette_squared": silhouette}


def principal_components(table: DataFrame, names: list[str], count: int, standardise: bool) -> list[Column]:
    """Centred, and each pointing the way of its largest loading, unlike Spark's own."""
    table = table.where(F.array_size(F.array_compact(F.array(*map(col, names)))) == len(names))
    means = figures(table, *(F.mean(col(name)) for name in names))
    inputs = (
        list(scaled(table, names, "standard").values()) if standardise else [col(n) - m for n, m in zip(names, means)]
    )
    plain = table.select(*(value.alias(f"_{at}") for at, value in enumerate(inputs)))
    vectors = VectorAssembler(inputCols=plain.columns, outputCol="_quern_features").transform(plain)
    loadings = PCA(k=count, inputCol="_quern_features").fit(vectors).pc.toArray().T
    oriented = [each * np.sign(each[np.argmax(np.round(np.abs(each), 12))]) for each in loadings]
    return [sum((value * float(weight) for value, weight in zip(inputs, each)), F.lit(0.0)) for each in oriented]
