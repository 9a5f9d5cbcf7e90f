//! A fitted regression, with the names of its parts.

use inference::regression::{Design, Errors, Family, Findings};
use notebook::Kind;
use notebook::format::abridged;

/// A column that explains.
pub struct Feature {
    pub name: String,
    pub kind: Kind,
    /// The reference and then the others. Empty for a number.
    pub levels: Vec<String>,
}

/// The estimates, and the names that go with them.
pub struct Model {
    pub findings: Findings,
    /// What sentences call the outcome.
    pub target: String,
    /// For a logistic one, the value whose odds it explains.
    pub event: Option<String>,
    pub features: Vec<Feature>,
    /// What its errors allow for, in words. Empty for the usual ones.
    pub errors: String,
}

impl Model {
    pub fn design(&self) -> &Design {
        &self.findings.problem.design
    }

    pub fn family(&self) -> Family {
        self.findings.problem.family
    }

    /// The number of rows that it was fitted on.
    pub fn rows(&self) -> usize {
        self.findings.problem.outcomes.len()
    }

    pub fn has_usual_errors(&self) -> bool {
        self.findings.errors == Errors::Usual
    }

    /// The kind of regression, in words.
    pub fn title(&self) -> &'static str {
        ["Linear", "Logistic", "Poisson"][self.family() as usize]
    }

    /// What the exponential of an estimate is called, unless the model is linear.
    pub fn ratio(&self) -> Option<&'static str> {
        [None, Some("Odds ratio"), Some("Rate ratio")][self.family() as usize]
    }

    fn joined(parts: impl Iterator<Item = String>) -> String {
        let name = Vec::from_iter(parts).join(" × ");
        if name.is_empty() {
            "(intercept)".into()
        } else {
            name
        }
    }

    fn spelled(&self, column: usize, name: fn(&str) -> String) -> String {
        Self::joined(self.design().factors(column).into_iter().map(|(at, own)| {
            let feature = &self.features[at];
            feature
                .levels
                .get(own + 1)
                .map_or(name(&feature.name), |level| {
                    format!("{} = {level}", name(&feature.name))
                })
        }))
    }

    /// `size`, `town = Ely`, or `size × town = Ely`.
    pub fn column_name(&self, column: usize) -> String {
        self.spelled(column, str::to_owned)
    }

    /// The same for a sentence.
    pub fn column_label(&self, column: usize) -> String {
        self.spelled(column, abridged)
    }

    /// `town`, or `size × town`.
    pub fn term_name(&self, term: usize) -> String {
        Self::joined(
            self.design().terms[term]
                .iter()
                .map(|at| self.features[*at].name.clone()),
        )
    }

    /// The level that a column is set against, if it is of one category alone.
    pub fn reference(&self, column: usize) -> Option<&String> {
        let [(at, _)] = self.design().factors(column)[..] else {
            return None;
        };
        self.features[at].levels.first()
    }
}
