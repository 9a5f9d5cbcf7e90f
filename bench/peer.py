"""Times scikit-learn on one thread: `peer.py MODEL FILE RUNS` prints the times in milliseconds and the mean score."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from sklearn import cluster, ensemble, impute, linear_model, metrics, naive_bayes, neighbors, preprocessing, tree

# Each has a regressor and a classifier, where both exist.
MODELS: dict[str, tuple[Any, Any]] = {
    "forest": (ensemble.RandomForestRegressor(max_depth=10), ensemble.RandomForestClassifier(max_depth=10)),
    "boosting": (
        ensemble.HistGradientBoostingRegressor(early_stopping=False),
        ensemble.HistGradientBoostingClassifier(early_stopping=False),
    ),
    "tree": (tree.DecisionTreeRegressor(max_depth=10), tree.DecisionTreeClassifier(max_depth=10)),
    "neighbours": (neighbors.KNeighborsRegressor(), neighbors.KNeighborsClassifier()),
    "logistic": (None, linear_model.LogisticRegression(max_iter=1000)),
    "naive_bayes": (None, naive_bayes.GaussianNB()),
    "least_squares": (linear_model.LinearRegression(), None),
    "ridge": (linear_model.Ridge(), None),
    "lasso": (linear_model.Lasso(0.1), None),
    "elastic_net": (linear_model.ElasticNet(0.1), None),
}


def encoded(table: pd.DataFrame, train: Any) -> Any:
    numbers = table.select_dtypes("number")
    scaled = preprocessing.StandardScaler().fit(numbers[train]).transform(numbers)
    texts = table.select_dtypes("object")
    return np.hstack([scaled, pd.get_dummies(texts).to_numpy(float)]) if texts.shape[1] else scaled


def fit_and_score(name: str, x: Any, y: pd.Series, train: Any) -> float:
    classifies = y.dtype == object
    model = MODELS[name][classifies].fit(x[train], y[train])
    if classifies:
        return metrics.roc_auc_score(y[~train], model.predict_proba(x)[~train, 1])
    return metrics.r2_score(y[~train], model.predict(x)[~train])


def income_study(path: str) -> float:
    table = pd.read_csv(path).rename(columns=lambda name: name.replace(".", "_"))
    table[table.income == ">50K"].occupation.value_counts().head(3)
    for name in ("education", "occupation"):
        pd.crosstab(table[name], table.income)
    train = np.arange(len(table)) % 5 != 4
    x = encoded(table.drop(columns=["income", "fnlwgt"]), train)
    return max(fit_and_score(name, x, table.income, train) for name in ("forest", "logistic"))


def work(name: str, path: str) -> Callable[[], float]:
    """Reading and encoding are done here, and so are not timed."""
    if name == "study":
        return lambda: income_study(path)
    table = pd.read_csv(path)
    train = np.arange(len(table)) % 5 != 4
    if name in MODELS:
        x = encoded(table.drop(columns="y"), train)
        return lambda: fit_and_score(name, x, table.y, train)
    scaled = preprocessing.scale(table)
    others: dict[str, Callable[[], float]] = {
        "kmeans": lambda: cluster.KMeans(8, n_init=10, random_state=1).fit(scaled).inertia_,
        "dbscan": lambda: float(cluster.DBSCAN(0.5).fit(scaled).labels_.max() + 1),
        "fill_missing": lambda: float(impute.KNNImputer().fit_transform(table).mean()),
    }
    return others[name]


def main() -> None:
    run, times, scores = work(sys.argv[1], sys.argv[2]), [], []
    for seed in range(int(sys.argv[3])):
        np.random.seed(seed)
        start = time.perf_counter()
        scores.append(run())
        times.append(1000 * (time.perf_counter() - start))
    print(json.dumps({"times": times, "score": np.mean(scores)}))


if __name__ == "__main__":
    main()
