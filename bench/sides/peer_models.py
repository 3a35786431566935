"""Usage: python peer_models.py forest|boosting|scoring|kmeans TRAINING.parquet [SCORED.parquet]"""
import json
import sys
import time

import lightgbm
import numpy
import pyarrow.parquet
from sklearn.cluster import KMeans

TREES = dict(objective="regression", max_depth=5, num_leaves=32, max_bin=32, min_data_in_leaf=1, force_col_wise=True, verbose=-1, seed=1)
# As Spark's forest: about two thirds of the rows for each tree, and a third of the features for each node.
FOREST = dict(TREES, boosting="rf", bagging_freq=1, bagging_fraction=0.632, feature_fraction_bynode=3 / 8)
# Spark's step of 0.1 is along twice the residual.
BOOSTING = dict(TREES, learning_rate=0.2)


def read(path):
    table = pyarrow.parquet.read_table(path).to_pandas()
    return numpy.ascontiguousarray(table.drop(columns="label", errors="ignore"), dtype="float64"), table.get("label")


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def main(work, path, scored=None):
    features, labels = read(path)
    if work == "kmeans":
        fit = lambda: KMeans(8, init="random", n_init=1, max_iter=20, tol=0, random_state=1).fit(features)
        fit()
        seconds, model = timed(fit)
        return seconds, [model.n_iter_, model.inertia_]
    settings, count = (FOREST, 50) if work == "forest" else (BOOSTING, 20)
    fit = lambda: lightgbm.train(settings, lightgbm.Dataset(features, labels), count)
    model = fit()
    if work == "scoring":
        rows, _ = read(scored)
        return timed(lambda: [model.predict(rows).mean()])
    return timed(fit)[0], [float(((model.predict(features) - labels) ** 2).mean() ** 0.5)]


print(json.dumps(dict(zip(["seconds", "answer"], main(*sys.argv[1:])))))
