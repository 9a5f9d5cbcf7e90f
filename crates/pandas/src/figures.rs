//! One figure from many values, and the groups that have some of them.

use crate::spelling::{assigned, dtype, grouping, keywords, of};
use codegen::python::{dict, text};
use notebook::Kind;
use notebook::steps::Statistic;

/// Stands for the values in a figure's code.
pub const VALUES: &str = "\u{3}";

/// Where a figure's values are.
#[derive(Clone)]
pub enum Values {
    Column(String),
    /// The code of a Series.
    Computed(String),
}

/// One statistic of some values.
#[derive(Clone)]
pub struct Figure {
    pub name: String,
    pub values: Values,
    /// An expression of [`VALUES`].
    pub code: String,
    pub kind: Kind,
}

/// The code of a statistic that takes no other argument.
pub fn statistic(statistic: Statistic, of: Option<Kind>) -> String {
    match statistic {
        // pandas cuts microseconds off, and its median of a group counts missing lengths in.
        Statistic::Mean | Statistic::Median | Statistic::Deviation
            if of.is_some_and(Kind::is_clock) =>
        {
            format!("of_lengths({VALUES}, {})", text(statistic.id()))
        }
        Statistic::Rows | Statistic::Share => format!("{VALUES}.size"),
        Statistic::Distinct => format!("{VALUES}.nunique()"),
        Statistic::Variance => format!("{VALUES}.var()"),
        Statistic::Sum => format!("{VALUES}.sum(min_count=1)"),
        Statistic::Skewness => format!("moment_of({VALUES}, 3)"),
        Statistic::Kurtosis => format!("moment_of({VALUES}, 4) - 3"),
        other => format!("{VALUES}.{}()", other.id()),
    }
}

impl Figure {
    /// The name that pandas knows it by, if it has one.
    fn method(&self) -> Option<&str> {
        let name = self
            .code
            .strip_prefix(VALUES)?
            .strip_prefix('.')?
            .trim_end_matches("()");
        name.chars().all(|c| c.is_ascii_lowercase()).then_some(name)
    }

    /// Its value over all of a table.
    pub fn over(&self, rows: &str) -> String {
        match &self.values {
            Values::Column(name) => self.code.replace(VALUES, &of(rows, name)),
            Values::Computed(code) => self.code.replace(VALUES, code),
        }
    }
}

/// A row for each group, in the keys' plain order. With no keys, there is one row.
pub fn summary(rows: &str, keys: &[(String, Values)], figures: &[Figure]) -> String {
    let types =
        |all: &[&Figure]| dict(all.iter().map(|each| (&each.name, dtype(each.kind).into())));
    if keys.is_empty() {
        let one = |each: &Figure| format!("pd.array([{}], {})", each.over(rows), dtype(each.kind));
        let values = dict(figures.iter().map(|each| (&each.name, one(each))));
        return format!("pd.DataFrame({values}, index=[0]).pipe(tidy)");
    }
    let (mut added, mut measures) = (vec![], vec![]);
    for figure in figures {
        let column = match &figure.values {
            Values::Column(name)
                if keys
                    .iter()
                    .all(|(key, own)| key != name || matches!(own, Values::Column(_))) =>
            {
                name.clone()
            }
            values => {
                let name = format!("_quern_{}", added.len());
                added.push((name.clone(), values.code(rows)));
                name
            }
        };
        let how = figure.method().map(text);
        let how = how.unwrap_or(format!("lambda x: {}", figure.code.replace(VALUES, "x")));
        measures.push((&figure.name, format!("({}, {how})", text(&column))));
    }
    for (name, values) in keys {
        if let Values::Computed(code) = values {
            added.push((name.clone(), code.clone()));
        }
    }
    let table = assigned(rows, added.iter().map(|(name, code)| (name, code.clone())));
    let groups = table + &grouping(&Vec::from_iter(keys.iter().map(|(name, _)| name.clone())));
    if figures.is_empty() {
        return format!("{groups}.size().index.to_frame().pipe(tidy)");
    }
    // pandas gives what a function returns the type of the column that it read, if it can.
    let is_loose = |each: &&Figure| each.method().is_none() || each.kind.is_clock();
    let typing = match &Vec::from_iter(figures.iter().filter(is_loose))[..] {
        [] => String::new(),
        loose => format!(".astype({})", types(loose)),
    };
    format!(
        "{groups}.agg({}){typing}.reset_index().pipe(tidy)",
        keywords(measures)
    )
}

impl Values {
    /// As a Series.
    pub fn code(&self, rows: &str) -> String {
        match self {
            Self::Column(name) => of(rows, name),
            Self::Computed(code) => code.clone(),
        }
    }
}
