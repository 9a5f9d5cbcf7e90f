//! Puts an analysis's result together.

use inference::{Estimate, Test};
use notebook::details::Display;
use notebook::result::{AnalysisPlan, Decisions, Finding, Note};
use recipe::Made;
use table::Column;

/// What a cell of these steps adds to its table.
pub trait Report {
    fn finding(self, finding: Finding) -> Self;
    fn planned(self, plan: AnalysisPlan) -> Self;
    /// Those that are NaN are left out.
    fn measuring(self, metrics: &[(&str, f64)]) -> Self;
    /// Adds a test's statistic, p-value and degrees of freedom to the metrics.
    fn testing(self, test: &Test) -> Self;
}

impl Report for Made {
    fn finding(mut self, finding: Finding) -> Self {
        self.result.finding = Some(finding);
        self
    }

    fn planned(mut self, plan: AnalysisPlan) -> Self {
        self.result.decisions = Decisions::Analysis(plan);
        self
    }

    fn measuring(mut self, metrics: &[(&str, f64)]) -> Self {
        let known = metrics.iter().filter(|(_, value)| value.is_finite());
        self.result
            .metrics
            .extend(known.map(|(name, value)| ((*name).into(), *value)));
        self
    }

    fn testing(self, test: &Test) -> Self {
        let names = ["degrees_of_freedom", "residual_degrees_of_freedom"];
        let freedom = Vec::from_iter(names.into_iter().zip(test.freedom.iter().copied()));
        self.measuring(&[("statistic", test.statistic), ("p_value", test.p)])
            .measuring(&freedom)
    }
}

/// A column with a figure of each item.
pub fn numbers<T>(name: &str, items: &[T], figure: impl Fn(&T) -> f64) -> Column {
    Column::of_numbers(items.iter().map(figure).collect()).named(name)
}

/// A column with a count for each item.
pub fn counts<T>(name: &str, items: &[T], count: impl Fn(&T) -> usize) -> Column {
    Column::of_counts(items.iter().map(count)).named(name)
}

/// A column of shares that shows as percentages.
pub fn as_percent(mut column: Column) -> Column {
    column.details.display = Some(Display {
        places: 1,
        percent: true,
        ..Display::default()
    });
    column
}

/// The columns `low` and `high`.
pub fn ends<T>(items: &[T], estimate: impl Fn(&T) -> Estimate) -> [Column; 2] {
    [
        numbers("low", items, |item| estimate(item).low),
        numbers("high", items, |item| estimate(item).high),
    ]
}

/// For a pattern that is beyond chance.
pub fn no_cause() -> Note {
    Note::plain("This shows a link and not its cause, unless the rows were assigned at random.")
}
