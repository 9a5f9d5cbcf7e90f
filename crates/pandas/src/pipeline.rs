//! Features and estimators, in scikit-learn.

use codegen::INPUT;
use codegen::models::{Parameters, parameter};
use codegen::python::{joined, list, text, texts};
use notebook::Kind;
use notebook::result::ModelPlan;
use notebook::steps::Algorithm;

/// The transformer that prepares a model's columns. One-hot families are found again by name,
/// since other data may have other categories.
pub fn features(plan: &ModelPlan) -> String {
    let (mut numbers, mut standardised, mut categories) = (vec![], vec![], vec![]);
    for column in &plan.features {
        let name = &column.name;
        let is_in_family = plan
            .families
            .iter()
            .any(|own| name.starts_with(&format!("{own}=")));
        if plan.free_texts.contains(name) || is_in_family {
            continue;
        }
        if column.kind == Kind::Text || plan.codes.contains(name) {
            categories.push(text(name));
        } else if plan.standardised.contains(name) {
            standardised.push(text(name));
        } else {
            numbers.push(text(name));
        }
    }
    numbers.extend(
        plan.families
            .iter()
            .map(|own| format!("*family({INPUT}, {})", text(own))),
    );
    let times = plan
        .features
        .iter()
        .filter(|own| own.kind.is_time() && plan.likest.is_some());
    let all = [
        ("numbers", list(numbers)),
        ("standardised", list(standardised)),
        ("categories", list(categories)),
        ("gaps", texts(&plan.gaps)),
        ("times", list(times.map(|own| text(&own.name)))),
        ("words", texts(&plan.free_texts)),
    ];
    let given = all.iter().filter(|(_, names)| names != "[]");
    format!(
        "features({})",
        joined(given.map(|(key, names)| format!("{key}={names}")))
    )
}

/// What training needs besides the parameters.
#[derive(Clone, Copy)]
pub struct Training {
    pub classifies: bool,
    pub balances: bool,
    pub seed: usize,
}

/// A method, in scikit-learn.
pub fn estimator(algorithm: Algorithm, parameters: &Parameters, how: Training) -> String {
    let value = |name: &str| parameter(parameters, name);
    let role = if how.classifies {
        "Classifier"
    } else {
        "Regressor"
    };
    let weights = if how.balances && how.classifies {
        ", class_weight=\"balanced\""
    } else {
        ""
    };
    let depth = Some(value("depth")).filter(|depth| (1.0..1e3).contains(depth));
    let tree = format!(
        "max_depth={}, min_samples_leaf={}, random_state={}{weights}",
        depth.map_or("None".into(), |depth| depth.to_string()),
        value("min_leaf").max(1.0),
        how.seed
    );
    let (alpha, c, trees) = (value("alpha"), value("c"), value("trees").max(1.0));
    let exactly = "max_iter=100_000, tol=1e-8";
    match algorithm {
        Algorithm::LeastSquares => "LinearRegression()".into(),
        Algorithm::Ridge => format!("Ridge(alpha={alpha:?})"),
        Algorithm::Lasso => format!("Lasso(alpha={alpha:?}, {exactly})"),
        Algorithm::ElasticNet => {
            format!(
                "ElasticNet(alpha={alpha:?}, l1_ratio={:?}, {exactly})",
                value("l1_ratio")
            )
        }
        Algorithm::Logistic => format!("LogisticRegression(C={c:?}, {exactly}{weights})"),
        Algorithm::Tree => format!("DecisionTree{role}({tree})"),
        Algorithm::Auto | Algorithm::Forest => format!("RandomForest{role}({trees}, {tree})"),
        Algorithm::ExtraTrees => format!("ExtraTrees{role}({trees}, max_features=None, {tree})"),
        Algorithm::Boosting => format!(
            "HistGradientBoosting{role}(max_iter={trees}, learning_rate={:?}, \
             early_stopping=False, {tree})",
            value("learning_rate")
        ),
        Algorithm::NaiveBayes => "GaussianNB()".into(),
        Algorithm::Multinomial => format!("MultinomialNB(alpha={alpha:?})"),
        Algorithm::Neighbours => format!("KNeighbors{role}({})", value("neighbours")),
        Algorithm::Discriminant => "LinearDiscriminantAnalysis()".into(),
        Algorithm::Svm if how.classifies => {
            format!("CalibratedClassifierCV(SVC(C={c:?}{weights}), cv=2, ensemble=False)")
        }
        Algorithm::Svm => {
            format!("TransformedTargetRegressor(SVR(C={c:?}), transformer=StandardScaler())")
        }
    }
}

/// How a method's answers differ from those of Quern's own.
pub fn difference(algorithm: Algorithm, plan: &ModelPlan, how: Training) -> Option<&'static str> {
    use Algorithm::*;
    let has_categories = plan.features.iter().any(|column| column.kind == Kind::Text)
        || [&plan.families, &plan.codes, &plan.gaps]
            .iter()
            .any(|names| !names.is_empty());
    Some(match algorithm {
        NaiveBayes | Multinomial | Neighbours | Discriminant if how.balances && how.classifies => {
            "scikit-learn does not balance the classes for this method."
        }
        Auto | Tree | Forest | ExtraTrees | Boosting => {
            "scikit-learn grows other trees, so the figures differ a little."
        }
        NaiveBayes if has_categories => "scikit-learn takes the categories for normal numbers.",
        Neighbours => "Of rows that are equally near, scikit-learn may take others.",
        Svm => {
            "scikit-learn's support vector machine is fitted in another way, so the figures differ."
        }
        _ => return None,
    })
}
