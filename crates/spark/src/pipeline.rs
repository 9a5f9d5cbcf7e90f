//! Features and estimators. Parameters are converted from scikit-learn's meaning to Spark's.

use codegen::INPUT;
use codegen::models::{Parameters, parameter};
use codegen::python::{list, text, texts};
use notebook::result::ModelPlan;
use notebook::steps::Algorithm;
use notebook::{Kind, Result, refuse};

/// One-hot families are found again by name, since all the data may have more categories than the
/// sample.
pub fn features(plan: &ModelPlan, standardise: bool) -> String {
    let of = |test: &dyn Fn(&String, Kind) -> bool| {
        plan.features
            .iter()
            .filter(|column| test(&column.name, column.kind))
            .map(|column| column.name.clone())
            .collect::<Vec<_>>()
    };
    let in_family = |name: &String| {
        plan.families
            .iter()
            .any(|family| name.starts_with(&format!("{family}=")))
    };
    let is_scaled = |name: &String| standardise && plan.standardised.contains(name);
    let is_free = |name: &String| plan.free_texts.contains(name);
    let is_text = |name: &String, kind: Kind| {
        (kind == Kind::Text || plan.codes.contains(name)) && !is_free(name)
    };
    let numbers = of(&|name, kind| {
        !is_text(name, kind) && !is_scaled(name) && !in_family(name) && !is_free(name)
    })
    .into_iter()
    .map(|name| text(&name));
    let numbers = list(
        numbers.chain(
            plan.families
                .iter()
                .map(|family| format!("*family({INPUT}, {})", text(family))),
        ),
    );
    let times = of(&|name, kind| plan.likest.is_some() && kind.is_time() && !is_text(name, kind));
    let more = [
        ("gaps", &plan.gaps),
        ("words", &plan.free_texts),
        ("times", &times),
    ];
    let more = more.iter().filter(|(_, names)| !names.is_empty());
    let more = String::from_iter(more.map(|(key, names)| format!(", {key}={}", texts(names))));
    format!(
        "Features(numbers={numbers}, standardised={}, texts={}{more})",
        texts(&of(&|name, _| is_scaled(name))),
        texts(&of(&is_text))
    )
}

/// The estimator's name with its fixed arguments, and the arguments that a search can vary.
pub fn estimator(
    algorithm: Algorithm,
    plan: &ModelPlan,
    parameters: &Parameters,
    train: &str,
    seed: usize,
) -> Result<(String, String)> {
    let value = |name: &str| parameter(parameters, name);
    let (role, columns) = if plan.classes.is_empty() {
        ("Regressor", "**COLUMNS")
    } else {
        ("Classifier", "**CLASS_COLUMNS")
    };
    let alpha = value("alpha");
    let ratio = if algorithm == Algorithm::Lasso {
        1.0
    } else {
        value("l1_ratio")
    };
    let tree = |depth: f64| {
        format!(
            "maxDepth={}, minInstancesPerNode={}",
            value("depth").min(depth),
            value("min_leaf")
        )
    };
    let linear = |l1: String, l2: String| {
        (
            format!("LinearRegression({columns}, standardization=False, maxIter=1000, tol=1e-10"),
            format!("**penalty({train}, l1={l1}, l2={l2})"),
        )
    };
    Ok(match algorithm {
        Algorithm::LeastSquares => (
            format!("LinearRegression({columns}, maxIter=1000"),
            "tol=1e-10".into(),
        ),
        Algorithm::Ridge => linear("0.0".into(), format!("{alpha:?} / {train}.count()")),
        Algorithm::Lasso | Algorithm::ElasticNet => linear(
            format!("{alpha:?} * {ratio:?}"),
            format!("{alpha:?} * (1 - {ratio:?})"),
        ),
        Algorithm::Tree => (
            format!("DecisionTree{role}({columns}, maxBins=256"),
            tree(30.0),
        ),
        Algorithm::Svm if plan.classes.is_empty() => linear(
            "0.0".into(),
            format!("1 / ({:?} * {train}.count())", value("c")),
        ),
        Algorithm::Discriminant => (
            format!("LogisticRegression({columns}, maxIter=500"),
            "regParam=1e-6".into(),
        ),
        Algorithm::Multinomial => (
            format!("NaiveBayes({columns}, modelType=\"multinomial\""),
            format!("smoothing={alpha:?}"),
        ),
        Algorithm::Logistic | Algorithm::Svm => (
            format!("LogisticRegression({columns}, standardization=False, maxIter=500, tol=1e-8"),
            format!("regParam=1 / ({:?} * {train}.count())", value("c")),
        ),
        Algorithm::Auto | Algorithm::Forest | Algorithm::ExtraTrees => {
            let subset = if plan.classes.is_empty() {
                "all"
            } else {
                "sqrt"
            };
            (
                format!(
                    "RandomForest{role}({columns}, featureSubsetStrategy=\"{subset}\", \
                     maxBins=128, seed={seed}"
                ),
                format!("numTrees={}, {}", value("trees"), tree(30.0)),
            )
        }
        Algorithm::Boosting if plan.classes.len() > 2 => {
            refuse!("MLlib's gradient boosting takes only two classes. Use a random forest.")
        }
        Algorithm::Boosting => (
            format!("GBT{role}(**COLUMNS, maxBins=128, seed={seed}"),
            format!(
                "maxIter={}, stepSize={:?}, {}",
                value("trees"),
                value("learning_rate"),
                tree(5.0)
            ),
        ),
        Algorithm::NaiveBayes
            if plan.features.iter().any(|column| column.kind == Kind::Text)
                || [&plan.families, &plan.codes, &plan.gaps]
                    .iter()
                    .any(|names| !names.is_empty()) =>
        {
            refuse!(
                "MLlib's naive Bayes cannot mix numbers with categories. Use logistic regression."
            )
        }
        Algorithm::NaiveBayes => (
            format!("NaiveBayes({columns}"),
            "modelType=\"gaussian\"".into(),
        ),
        Algorithm::Neighbours => {
            refuse!("MLlib has no nearest-neighbours model. Use a random forest.")
        }
    })
}

pub fn pipeline(
    fixed: &str,
    varied: &str,
    features: &str,
    plan: &ModelPlan,
    balance: bool,
) -> String {
    let weights = if balance {
        ", weightCol=\"_quern_weight\""
    } else {
        ""
    };
    // GBTClassifier's constructor does not take these two.
    let setters = if fixed.starts_with("GBT") && !plan.classes.is_empty() {
        ".setProbabilityCol(\"_quern_probability\").setRawPredictionCol(\"_quern_raw_prediction\")"
    } else {
        ""
    };
    format!("Pipeline(stages=[*{features}.stages(), {fixed}{weights}, {varied}){setters}])")
}
