// Every class here can be saved, loaded and put in a saved pipeline, and is run through the contract tests.

export { DecisionTreeClassificationModel, DecisionTreeClassifier } from "./classification/decision-tree.js";
export { GBTClassificationModel, GBTClassifier } from "./classification/gradient-boosting.js";
export { LogisticRegression, LogisticRegressionModel } from "./classification/logistic-regression.js";
export { NaiveBayes, NaiveBayesModel } from "./classification/naive-bayes.js";
export { RandomForestClassificationModel, RandomForestClassifier } from "./classification/random-forest.js";
export { KMeans, KMeansModel } from "./clustering/k-means.js";
export { BinaryClassificationEvaluator } from "./evaluation/binary-evaluator.js";
export { ClusteringEvaluator } from "./evaluation/clustering-evaluator.js";
export { MulticlassClassificationEvaluator } from "./evaluation/multiclass-evaluator.js";
export { RegressionEvaluator } from "./evaluation/regression-evaluator.js";
export { Binarizer } from "./feature/binarizer.js";
export { Bucketizer, QuantileDiscretizer } from "./feature/bucketizer.js";
export { Imputer, ImputerModel } from "./feature/imputer.js";
export { IndexToString } from "./feature/index-to-string.js";
export { MinMaxScaler, MinMaxScalerModel } from "./feature/min-max-scaler.js";
export { Normalizer } from "./feature/normalizer.js";
export { OneHotEncoder, OneHotEncoderModel } from "./feature/one-hot-encoder.js";
export { PCA, PCAModel } from "./feature/pca.js";
export { RobustScaler, RobustScalerModel } from "./feature/robust-scaler.js";
export { StandardScaler, StandardScalerModel } from "./feature/standard-scaler.js";
export { StringIndexer, StringIndexerModel } from "./feature/string-indexer.js";
export { VectorAssembler } from "./feature/vector-assembler.js";
export {
  MultilayerPerceptronClassificationModel,
  MultilayerPerceptronClassifier,
} from "./neural/perceptron-classifier.js";
export { MultilayerPerceptronRegressionModel, MultilayerPerceptronRegressor } from "./neural/perceptron-regressor.js";
export { TensorFlowEstimator, TensorFlowModel } from "./neural/tensorflow-stage.js";
export { Pipeline, PipelineModel } from "./pipeline.js";
export { DecisionTreeRegressionModel, DecisionTreeRegressor } from "./regression/decision-tree.js";
export { GBTRegressionModel, GBTRegressor } from "./regression/gradient-boosting.js";
export { LinearRegression, LinearRegressionModel } from "./regression/linear-regression.js";
export { RandomForestRegressionModel, RandomForestRegressor } from "./regression/random-forest.js";
export { CrossValidator, CrossValidatorModel } from "./tuning/cross-validator.js";
export { TrainValidationSplit, TrainValidationSplitModel } from "./tuning/train-validation-split.js";
