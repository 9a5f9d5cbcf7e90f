//! Steps that train and use models.

use super::declare::*;

choice!(Algorithm {
    Auto "auto" "automatic",
    LeastSquares "least_squares" "least squares",
    Ridge "ridge" "ridge regression",
    Lasso "lasso" "lasso",
    ElasticNet "elastic_net" "elastic net",
    Logistic "logistic" "logistic regression",
    Tree "tree" "decision tree",
    Forest "forest" "random forest",
    Boosting "boosting" "gradient boosting",
    NaiveBayes "naive_bayes" "naive Bayes",
    Neighbours "neighbours" "nearest neighbours",
});

impl Algorithm {
    /// What this method is good for.
    pub fn help(self) -> &'static str {
        match self {
            Self::Auto => "A random forest, which is sound on most tables.",
            Self::LeastSquares => {
                "Predicts with a straight line, and keeps some rows back to test that. To report \
                 its effects, use “Explain with a regression”."
            }
            Self::Ridge => "Linear regression that shrinks its coefficients.",
            Self::Lasso => "Linear regression that drops weak features.",
            Self::ElasticNet => "Linear regression with a mix of the ridge and lasso penalties.",
            Self::Logistic => {
                "Predicts a class, with probabilities. To report odds ratios, use “Explain with a \
                 regression”."
            }
            Self::Tree => "A chain of yes-or-no questions that can be drawn.",
            Self::Forest => "The average of many trees; sound on most tables.",
            Self::Boosting => {
                "Trees that mend each other's errors, like XGBoost; often the most accurate."
            }
            Self::NaiveBayes => "A quick classifier that treats features as independent.",
            Self::Neighbours => "Predicts from the k most similar rows (KNN).",
        }
    }

    /// Whether it can predict classes, or else numbers.
    pub fn suits(self, classifying: bool) -> bool {
        match self {
            Self::LeastSquares | Self::Ridge | Self::Lasso | Self::ElasticNet => !classifying,
            Self::Logistic | Self::NaiveBayes => classifying,
            _ => true,
        }
    }
}

choice!(Task {
    Auto "auto" "automatic",
    Regression "regression" "a number",
    Classification "classification" "a class",
});
choice!(HoldOut {
    Auto "auto" "automatic",
    Random "random" "at random",
    Groups "groups" "keeping groups together",
    Repeats "repeats" "keeping repeated rows together",
    Time "time" "by time: the latest rows",
});
choice!(Parameter {
    Depth "depth" "tree depth",
    MinLeaf "min_leaf" "rows in a leaf",
    Trees "trees" "trees",
    LearningRate "learning_rate" "learning rate",
    Alpha "alpha" "alpha",
    L1Ratio "l1_ratio" "L1 ratio",
    C "c" "C",
    Neighbours "neighbours" "neighbours",
});

record!(Search {
    parameter: Parameter = "depth", "Parameter";
    values: Vec<f64> = [], "Values to try";
});

const TREES: &[&str] = &["auto", "tree", "forest", "boosting"];
const CLASSIFIERS: &[&str] = &[
    "auto",
    "logistic",
    "tree",
    "forest",
    "boosting",
    "naive_bayes",
    "neighbours",
];
const LINE: &str = "x,y\n1,3\n2,5\n3,7\n4,9\n5,11\n6,13\n7,15\n8,17\n9,19\n10,21";

step! {
    Model "model" "Train a model", Models, Branch;
    help "Learns to predict one column from the others, and judges itself on rows that it has not \
        seen. To learn what goes with an outcome, and how surely, use “Explain with a regression”.";
    words "predict regression classification classify machine learning fit";
    does |_| Effect::new(Rows::Keeps, Makes::Others).learning(Learns::Model).reading_all();
    fields {
        target: String = "", "Predict".column(Any).usually(Usual::Outcome);
        algorithm: Algorithm = "auto", "Method";
        alpha: f64 = 1, "Penalty (alpha)"
            .range(0.0, 1e15)
            .when("algorithm", &["ridge", "lasso", "elastic_net"]);
        l1_ratio: f64 = 0.5, "L1 ratio".range(0.0, 1.0).when("algorithm", &["elastic_net"]);
        c: f64 = 1, "C (less is simpler)".range(1e-9, 1e9).when("algorithm", &["logistic"]);
        trees: usize = 100, "Trees".range(1.0, 5000.0).when("algorithm", &["forest", "boosting"]);
        depth: Option<usize> = null, "Tree depth"
            .range(1.0, 60.0)
            .hint("automatic")
            .when("algorithm", &["tree", "forest", "boosting"]);
        learning_rate: f64 = 0.1, "Learning rate".range(1e-4, 1.0).when("algorithm", &["boosting"]);
        neighbours: usize = 5, "Neighbours".range(1.0, 1000.0).when("algorithm", &["neighbours"]);
        features: Columns = [], "From".optional().hint("all other columns").on_a_new_line();
        ignore: Columns = [], "But not from".optional().hint("none left out");
        task: Task = "auto", "The target is".advanced();
        split: HoldOut = "auto", "Test rows, with no split above".advanced();
        split_by: String = "", "By column"
            .column(Any)
            .when("split", &["groups", "time"])
            .advanced();
        as_categories: Columns = [], "Numbers that are codes"
            .optional()
            .hint("automatic")
            .advanced();
        as_numbers: Columns = [], "Numbers that are amounts"
            .optional()
            .hint("automatic")
            .advanced();
        min_leaf: Option<usize> = null, "Fewest rows in a leaf"
            .range(1.0, 1e9)
            .hint("automatic")
            .when("algorithm", TREES)
            .advanced();
        positive: String = "", "Positive class"
            .hint("automatic")
            .values_of("target")
            .when("algorithm", CLASSIFIERS)
            .advanced();
        threshold: f64 = 0.5, "Threshold"
            .range(0.0, 1.0)
            .shown_as(Control::Slider)
            .when("algorithm", CLASSIFIERS)
            .advanced();
        balance: bool = false, "Balance the classes".when("algorithm", CLASSIFIERS).advanced();
        standardise: bool = true, "Standardise where the method needs it".advanced();
        folds: Option<usize> = null, "Cross-validation folds"
            .range(2.0, 20.0)
            .hint("none")
            .advanced();
        seed: usize = 1, "Seed".advanced();
        search: Vec<Search> = [], "Search for the best parameters".advanced();
    }
    sentence |s| {
        format!(
            "Predict {}{}",
            or(&s.target, "…"),
            if s.algorithm == Algorithm::Auto {
                String::new()
            } else {
                format!(" by {}", s.algorithm)
            }
        )
    };
    example LINE, {"target": "y", "algorithm": "least_squares"}, "";
}

step! {
    CompareModels "compare_models" "Compare models", Models, Branch;
    help "Ranks methods by cross-validation on the same folds of the training rows. The test rows \
        stay untouched.";
    words "automl best benchmark leaderboard cross validation";
    does |_| Effect::new(Rows::Combines, Makes::Table).learning(Learns::Model).reading_all();
    fields {
        target: String = "", "Predict".column(Any).usually(Usual::Outcome);
        algorithms: Vec<Algorithm> = [], "Methods (none ticked: all that suit)";
        features: Columns = [], "From".optional().hint("all other columns");
        ignore: Columns = [], "But not from".optional().hint("none left out");
        task: Task = "auto", "The target is".advanced();
        split: HoldOut = "auto", "Test rows, with no split above".advanced();
        split_by: String = "", "By column"
            .column(Any)
            .when("split", &["groups", "time"])
            .advanced();
        as_categories: Columns = [], "Numbers that are codes"
            .optional()
            .hint("automatic")
            .advanced();
        as_numbers: Columns = [], "Numbers that are amounts"
            .optional()
            .hint("automatic")
            .advanced();
        folds: usize = 5, "Folds".range(2.0, 20.0).advanced();
        seed: usize = 1, "Seed".advanced();
    }
    sentence |s| format!("Compare models for {}", or(&s.target, "…"));
    example LINE, {"target": "y", "algorithms": ["least_squares", "tree"], "folds": 2}, "";
}

step! {
    Predict "predict" "Predict for new rows", Models, Branch;
    help "Scores a new table with a trained model, first replaying the steps that made the model's \
        columns.";
    words "score apply inference transform";
    does |_| Effect::new(Rows::Keeps, Makes::Others).reading_all();
    fields {
        model: String = "", "Model".shown_as(Control::Model);
    }
    sentence |s| format!("Score the rows with {}", or(&s.model, "…"));
    example LINE,
        {"model": "model"},
        "x,y,predicted\n1,3,3\n2,5,5\n3,7,7\n4,9,9\n5,11,11\n6,13,13\n7,15,15\n8,17,17\n9,19,19\n\
        10,21,21";
}

record!(Supposition {
    column: String = "", "Column".column(Any).owned_by(Owner::Own);
    value: String = "", "Value".values_of("column").hint("typical");
});

step! {
    WhatIf "what_if" "What if", Models, Branch;
    help "Scores one row that you type. Columns that you leave out take a typical value.";
    words "simulate scenario single try";
    does |_| Effect::new(Rows::Brings, Makes::Table);
    fields {
        model: String = "", "Model".shown_as(Control::Model);
        values: Vec<Supposition> = [], "Suppose";
    }
    sentence |s| {
        format!(
            "What if {}",
            or(
                &s.values
                    .iter()
                    .filter(|each| !each.value.is_empty())
                    .map(|each| format!("{} is {}", each.column, each.value))
                    .take(3)
                    .collect::<Vec<_>>()
                    .join(", "),
                "every value is typical"
            )
        )
    };
    example LINE,
        {"model": "model", "values": [{"column": "x", "value": "20"}]},
        "x,predicted\n20,41";
}

step! {
    KMeans "kmeans" "Cluster with k-means", Models, Branch;
    help "Sorts rows into k groups of similar rows, and can compare several values of k by elbow \
        and silhouette.";
    words "kmeans clustering segments elbow silhouette unsupervised";
    does |_| Effect::new(Rows::Keeps, Makes::Others).learning(Learns::Model);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        k: usize = 3, "Clusters (k)".range(1.0, 200.0);
        explore_to: Option<usize> = null, "Compare k from 2 to".range(2.0, 30.0).hint("off");
        standardise: bool = true, "Standardise first";
        restarts: usize = 10, "Restarts".range(1.0, 1000.0).advanced();
        seed: usize = 1, "Seed".advanced();
    }
    sentence |s| format!("Find {} in {}", counted(s.k, "cluster"), s.columns);
    example "x\n1\n2\n3\n50\n51", {"k": 2}, "x,cluster\n1,1\n2,1\n3,1\n50,2\n51,2";
}

step! {
    Dbscan "dbscan" "Cluster by density (DBSCAN)", Models, Branch;
    help "Finds dense groups of any shape, and leaves isolated rows out as noise.";
    words "dbscan clustering noise unsupervised";
    does |_| Effect::new(Rows::LooksAcross, Makes::Others).learning(Learns::Model);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        radius: f64 = 0.5, "Radius (eps)".range(1e-12, 1e15);
        least: usize = 5, "Rows within it to be dense".range(1.0, 1e6);
        standardise: bool = true, "Standardise first";
    }
    sentence |s| format!("Find dense clusters in {}", s.columns);
    example "x\n1\n2\n3\n50",
        {"radius": 1.5, "least": 2, "standardise": false},
        "x,cluster\n1,1\n2,1\n3,1\n50,";
}
