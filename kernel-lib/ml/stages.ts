// Every class here can be saved, loaded and put in a saved pipeline, and is run through the contract tests.

export { KMeans, KMeansModel } from "./clustering/k-means.js";
export { ClusteringEvaluator } from "./evaluation/clustering-evaluator.js";
export { RegressionEvaluator } from "./evaluation/regression-evaluator.js";
export { Binarizer } from "./feature/binarizer.js";
export { MinMaxScaler, MinMaxScalerModel } from "./feature/min-max-scaler.js";
export { OneHotEncoder, OneHotEncoderModel } from "./feature/one-hot-encoder.js";
export { StandardScaler, StandardScalerModel } from "./feature/standard-scaler.js";
export { StringIndexer, StringIndexerModel } from "./feature/string-indexer.js";
export { VectorAssembler } from "./feature/vector-assembler.js";
export { Pipeline, PipelineModel } from "./pipeline.js";
export { DecisionTreeRegressionModel, DecisionTreeRegressor } from "./regression/decision-tree.js";
export { GBTRegressionModel, GBTRegressor } from "./regression/gradient-boosting.js";
export { LinearRegression, LinearRegressionModel } from "./regression/linear-regression.js";
export { RandomForestRegressionModel, RandomForestRegressor } from "./regression/random-forest.js";
