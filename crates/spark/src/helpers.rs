//! Picks the Python helpers, and the imports, that a script uses.

use crate::python::bare_characters;
use std::collections::{BTreeMap, BTreeSet};

const RUNTIME: [&str; 16] = [
    include_str!("../runtime/job.py"),
    include_str!("../runtime/reading.py"),
    include_str!("../runtime/tables.py"),
    include_str!("../runtime/reshaping.py"),
    include_str!("../runtime/filling.py"),
    include_str!("../runtime/features.py"),
    include_str!("../runtime/summaries.py"),
    include_str!("../runtime/weighting.py"),
    include_str!("../runtime/crossing.py"),
    include_str!("../runtime/comparing.py"),
    include_str!("../runtime/explaining.py"),
    include_str!("../runtime/surveys.py"),
    include_str!("../runtime/models.py"),
    include_str!("../runtime/forecasting.py"),
    include_str!("../runtime/charts.py"),
    include_str!("../runtime/readers.py"),
];

/// What only the generated code imports.
const ESTIMATORS: &str = "\
from pyspark.ml.classification import DecisionTreeClassifier, GBTClassifier, LogisticRegression, \
                          NaiveBayes, RandomForestClassifier
from pyspark.ml.regression import DecisionTreeRegressor, GBTRegressor, LinearRegression, \
                          RandomForestRegressor";

fn words(code: &str) -> impl Iterator<Item = String> {
    let mut bare = vec![b' '; code.len()];
    for (at, c) in bare_characters(code).filter(|(_, c)| c.is_ascii()) {
        bare[at] = c as u8;
    }
    let bare = String::from_utf8_lossy(&bare).into_owned();
    let names = bare
        .split(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c))
        .filter_map(|path| path.split('.').next());
    names.map(String::from).collect::<Vec<_>>().into_iter()
}

/// The name that a piece defines, and its text.
fn pieces(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let last_import = file.rfind("\nfrom ").map_or(0, |at| at + 1);
    let body = file[last_import..]
        .split_once("\n\n")
        .map_or("", |(_, body)| body);
    body.split("\n\n\n").map(str::trim).map(|piece| {
        (
            piece
                .trim_start_matches("def ")
                .trim_start_matches("class ")
                .split(['(', ':', ' '])
                .next()
                .unwrap_or_default(),
            piece,
        )
    })
}

pub fn is_helper(name: &str) -> bool {
    RUNTIME
        .into_iter()
        .flat_map(pieces)
        .any(|(defined, _)| defined == name)
}

pub fn needed_by(code: &str) -> String {
    let all: Vec<(&str, &str)> = RUNTIME.into_iter().flat_map(pieces).collect();
    let mut used: BTreeSet<String> = words(code).collect();
    let mut taken = vec![false; all.len()];
    while let Some(at) = all
        .iter()
        .zip(&taken)
        .position(|((name, _), is_taken)| !is_taken && used.contains(*name))
    {
        taken[at] = true;
        // Line by line, so that a quote inside single quotes cannot hide the rest.
        let (_, definition) = all[at];
        used.extend(definition.lines().flat_map(words));
    }
    // By whether it is outside the standard library, then by module.
    let mut imports: BTreeMap<(bool, bool, &str), BTreeSet<&str>> = BTreeMap::new();
    let files = RUNTIME.map(|file| {
        file.replace("(\n    ", "")
            .replace(",\n    ", ", ")
            .replace(",\n)", "\n")
    });
    for line in files
        .iter()
        .flat_map(|file| file.lines())
        .chain(ESTIMATORS.lines())
        .filter(|line| {
            line.starts_with("import ") || line.starts_with("from ") && !line.starts_with("from .")
        })
    {
        let (from, names) = line.split_once("import ").unwrap_or_default();
        for name in names.split(", ").filter(|name| {
            name.rsplit(' ')
                .next()
                .is_some_and(|bound| used.contains(bound))
        }) {
            imports
                .entry((
                    ["pyspark", "numpy", "scipy", "matplotlib"]
                        .iter()
                        .any(|package| line.contains(package)),
                    !from.is_empty(),
                    if from.is_empty() { line } else { from },
                ))
                .or_default()
                .insert(name);
        }
    }
    let line = |((_, has_from, start), names): (&(bool, bool, &str), &BTreeSet<&str>)| {
        if *has_from {
            format!(
                "{start}import {}",
                Vec::from_iter(names.iter().copied()).join(", ")
            )
        } else {
            (*start).into()
        }
    };
    let groups = [false, true].map(|outside| {
        imports
            .iter()
            .filter(|((is_outside, ..), _)| *is_outside == outside)
            .map(line)
            .collect::<Vec<_>>()
            .join("\n")
    });
    let helpers = all
        .iter()
        .zip(taken)
        .filter(|(_, taken)| *taken)
        .map(|((_, piece), _)| *piece);
    format!(
        "{}\n\n{}",
        groups.join("\n\n"),
        helpers.collect::<Vec<_>>().join("\n\n\n")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_helpers_share_a_name() {
        let mut names = BTreeSet::new();
        for (name, _) in RUNTIME.into_iter().flat_map(pieces) {
            assert!(
                name.is_empty() || name.starts_with('#') || names.insert(name),
                "{name}"
            );
        }
    }
}
