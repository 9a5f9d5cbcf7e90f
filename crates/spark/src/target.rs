//! PySpark, as a target of exports.

use crate::translate;
use codegen::python::{dict, list, text, texts};
use codegen::{Block, Cells, Context, Runtime, Target};
use notebook::Result;
use notebook::protocol::Library;
use notebook::result::CellResult;
use notebook::steps::{Step, or};
use std::collections::BTreeSet;

/// Spells steps for PySpark 3.5 and 4.
pub struct Spark;

fn has_names_that_differ_only_in_case(result: &CellResult) -> bool {
    let small = result.columns.iter().map(|each| each.name.to_lowercase());
    BTreeSet::from_iter(small).len() < result.columns.len()
}

impl Target for Spark {
    fn library(&self) -> Library {
        Library::Spark
    }

    fn runtime(&self) -> Runtime {
        Runtime {
            files: &[
                include_str!("../runtime/job.py"),
                include_str!("../runtime/files.py"),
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
            ],
            imports: &[
                "from pyspark.ml.classification import DecisionTreeClassifier, GBTClassifier",
                "from pyspark.ml.classification import LogisticRegression, NaiveBayes",
                "from pyspark.ml.classification import RandomForestClassifier",
                "from pyspark.ml.regression import DecisionTreeRegressor, GBTRegressor",
                "from pyspark.ml.regression import LinearRegression, RandomForestRegressor",
            ],
        }
    }

    fn block(&self, step: &Step, context: Context) -> Result<Block> {
        translate::block(step, context)
    }

    fn start(&self, cells: &Cells, arguments: &str) -> Vec<String> {
        let in_use = || cells.notebook.cells.iter().filter(|cell| !cell.off);
        let tables = in_use().filter(|cell| cell.gives_table());
        let mut all = vec![
            text(or(&cells.notebook.title, "Quern")),
            list(tables.map(|cell| text(&cell.id))),
        ];
        if !arguments.is_empty() {
            all.push(arguments.into());
        }
        if cells.results.iter().any(has_names_that_differ_only_in_case) {
            all.push("exact_case=True".into());
        }
        let controls = in_use().filter(|cell| cell.control().is_some());
        let controls = Vec::from_iter(controls.map(|cell| cell.control_name().to_lowercase()));
        if !controls.is_empty() {
            all.push(format!("controls={}", texts(&controls)));
        }
        vec![
            format!("job = Job({})", all.join(", ")),
            "spark = job.spark".into(),
        ]
    }

    fn types_to_show(&self, result: &CellResult) -> String {
        let clocks = result.columns.iter().filter(|each| each.kind.is_clock());
        let clocks = Vec::from_iter(clocks.map(|each| (&each.name, text(each.kind.name()))));
        if clocks.is_empty() {
            return String::new();
        }
        format!(", clocks={}", dict(clocks))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_helpers_share_a_name() {
        assert_eq!(Spark.runtime().repeated_name(), None);
    }
}
