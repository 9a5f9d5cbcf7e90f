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
    Svm "svm" "support vector machine",
    ExtraTrees "extra_trees" "extra trees",
    Discriminant "discriminant" "discriminant analysis",
    Multinomial "multinomial_bayes" "multinomial naive Bayes",
});

impl Algorithm {
    /// Those that a comparison tries if none is chosen.
    pub const USUAL: [Self; 10] = [
        Self::LeastSquares,
        Self::Ridge,
        Self::Lasso,
        Self::ElasticNet,
        Self::Logistic,
        Self::Tree,
        Self::Forest,
        Self::Boosting,
        Self::NaiveBayes,
        Self::Neighbours,
    ];

    /// What it means in a cell of some format. In the first, automatic is a forest.
    pub fn in_format(self, format: u64) -> Self {
        if self == Self::Auto && format == 1 {
            Self::Forest
        } else {
            self
        }
    }

    /// What this method is good for.
    pub fn help(self) -> &'static str {
        match self {
            Self::Auto => "A blend of boosting, a linear model and a forest.",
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
            Self::Svm => "Fits a smooth curved boundary (SVM). For a few thousand rows at most.",
            Self::ExtraTrees => "A forest whose questions are drawn at random, and so is smoother.",
            Self::Discriminant => "Parts the classes by straight lines between their means (LDA).",
            Self::Multinomial => "A quick classifier for counts, such as those of words.",
        }
    }

    /// Whether it can predict classes, or else numbers.
    pub fn suits(self, classifying: bool) -> bool {
        match self {
            Self::LeastSquares | Self::Ridge | Self::Lasso | Self::ElasticNet => !classifying,
            Self::Logistic | Self::NaiveBayes | Self::Discriminant | Self::Multinomial => {
                classifying
            }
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

choice!(Reading {
    Amount "amount" "an amount",
    Category "category" "a category",
    Words "words" "free text",
    Nothing "nothing" "nothing: leave it out",
});

record!(ColumnRole {
    column: String = "", "Take".column(Any);
    taken_as: Reading = "category", "As";
});

choice!(TargetScale {
    Auto "auto" "automatic",
    Plain "plain" "as it is",
    Log "log" "by its logarithm",
});

const TREES: &[&str] = &["auto", "tree", "forest", "boosting", "extra_trees"];
const CLASSIFIERS: &[&str] = &[
    "auto",
    "svm",
    "extra_trees",
    "discriminant",
    "multinomial_bayes",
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
            .when("algorithm", &["ridge", "lasso", "elastic_net", "multinomial_bayes"]);
        l1_ratio: f64 = 0.5, "Lasso's share (L1 ratio)"
            .range(0.0, 1.0)
            .when("algorithm", &["elastic_net"]);
        c: f64 = 1, "C (less is simpler)"
            .range(1e-9, 1e9)
            .when("algorithm", &["logistic", "svm"]);
        trees: usize = 100, "Trees"
            .range(1.0, 5000.0)
            .when("algorithm", &["forest", "boosting", "extra_trees"]);
        depth: Option<usize> = null, "Tree depth"
            .range(1.0, 60.0)
            .hint("automatic")
            .when("algorithm", &["tree", "forest", "boosting", "extra_trees"]);
        learning_rate: f64 = 0.1, "Learning rate".range(1e-4, 1.0).when("algorithm", &["boosting"]);
        neighbours: usize = 5, "Neighbours".range(1.0, 1000.0).when("algorithm", &["neighbours"]);
        features: Columns = [], "From".optional().hint("all other columns").on_a_new_line();
        ignore: Columns = [], "But not from".optional().hint("none left out");
        task: Task = "auto", "Which is".advanced();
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
        positive: String = "", "Count as yes"
            .hint("automatic")
            .values_of("target")
            .when("algorithm", CLASSIFIERS)
            .advanced();
        threshold: f64 = 0.5, "Threshold"
            .range(0.0, 1.0)
            .shown_as(Control::Slider)
            .when("algorithm", CLASSIFIERS)
            .advanced();
        false_alarm_cost: Option<f64> = null, "A false alarm costs"
            .range(0.0, 1e15)
            .when("algorithm", CLASSIFIERS)
            .advanced();
        miss_cost: Option<f64> = null, "A miss costs"
            .range(0.0, 1e15)
            .when("algorithm", CLASSIFIERS)
            .advanced();
        target_scale: TargetScale = "auto", "Learn a number"
            .when("algorithm", &["auto"])
            .advanced();
        out_of_fold: bool = false, "Score training rows by folds (automatic always does)"
            .advanced();
        balance: bool = false, "Balance the classes".when("algorithm", CLASSIFIERS).advanced();
        standardise: bool = true, "Standardise where the method needs it".advanced();
        folds: Option<usize> = null, "Cross-validation folds"
            .range(2.0, 20.0)
            .hint("none")
            .advanced();
        seed: usize = 1, "Random seed".advanced();
        roles: Vec<ColumnRole> = [], "Take a column in another way"
            .when("algorithm", &["auto"])
            .advanced();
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
        algorithms: Vec<Algorithm> = [], "Methods (none ticked: the usual ones)";
        features: Columns = [], "From".optional().hint("all other columns");
        ignore: Columns = [], "But not from".optional().hint("none left out");
        task: Task = "auto", "Which is".advanced();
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
        seed: usize = 1, "Random seed".advanced();
    }
    sentence |s| format!("Compare models for {}", or(&s.target, "…"));
    example LINE, {"target": "y", "algorithms": ["least_squares", "tree"], "folds": 2}, "";
}

choice!(ModelFrom { Cell "cell" "a step above", File "file" "a saved model", });

step! {
    Predict "predict" "Predict for new rows", Models, Branch;
    help "Scores a new table with a trained model, first replaying the steps that made the model's \
        columns.";
    words "score apply inference transform";
    does |_| Effect::new(Rows::Keeps, Makes::Others).reading_all();
    fields {
        from: ModelFrom = "cell", "With";
        model: String = "", "Model".shown_as(Control::Model).when("from", &["cell"]);
        file: String = "", "File".shown_as(Control::File).when("from", &["file"]);
    }
    sentence |s| {
        let model = if s.from == ModelFrom::File { &s.file } else { &s.model };
        format!("Score the rows with {}", or(model, "…"))
    };
    example LINE,
        {"model": "model"},
        "x,y,predicted\n1,3,3\n2,5,5\n3,7,7\n4,9,9\n5,11,11\n6,13,13\n7,15,15\n8,17,17\n9,19,19\n\
        10,21,21";
}

step! {
    Reasons "reasons" "Reasons for predictions", Models, Branch;
    help "Says what pushed each row's prediction up and down, and can rank the rows by it.";
    words "why explain shap shapley contributions drivers rank likely risk";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        model: String = "", "Model".shown_as(Control::Model);
        top: Option<usize> = null, "Keep the highest".range(1.0, 1e9).hint("all, in order");
        row: usize = 1, "Chart the row".range(1.0, 1e9);
        count: usize = 3, "Reasons for each row".range(0.0, 20.0).advanced();
        class: String = "", "For the class".hint("automatic").advanced();
        pushes: bool = false, "Add every column's push (SHAP value)".advanced();
    }
    sentence |s| match s.top {
        Some(top) => format!("The highest {}, with reasons", counted(top, "prediction")),
        None => format!("Reasons for the predictions of {}", or(&s.model, "…")),
    };
    example LINE, {"model": "model", "top": 1}, "";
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
        standardise: bool = true, "Scale the columns first";
        restarts: usize = 10, "Restarts".range(1.0, 1000.0).advanced();
        seed: usize = 1, "Random seed".advanced();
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
        standardise: bool = true, "Scale the columns first";
    }
    sentence |s| format!("Find dense clusters in {}", s.columns);
    example "x\n1\n2\n3\n50",
        {"radius": 1.5, "least": 2, "standardise": false},
        "x,cluster\n1,1\n2,1\n3,1\n50,";
}

choice!(Linkage {
    Ward "ward" "the most compact (Ward)",
    Single "single" "the closest (single)",
});

step! {
    Agglomerative "agglomerative" "Cluster by merging (hierarchical)", Models, Branch;
    help "Starts with each row alone, and merges groups until k are left.";
    words "joining agglomerative hierarchical clustering ward linkage unsupervised";
    does |_| Effect::new(Rows::LooksAcross, Makes::Others).learning(Learns::Model);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        k: usize = 3, "Clusters (k)".range(1.0, 200.0);
        linkage: Linkage = "ward", "Merge";
        standardise: bool = true, "Scale the columns first";
    }
    sentence |s| format!("Merge the rows into {} by {}", counted(s.k, "cluster"), s.columns);
    example "x\n1\n2\n3\n50\n51", {"k": 2}, "x,cluster\n1,1\n2,1\n3,1\n50,2\n51,2";
}
