use super::Made;
use crate::ops::groups::{Groups, Tally, look_up};
use crate::ops::order::{Key, order};
use crate::parse::convert::widened;
use crate::table::{Buffer, Column, Family, NO_ROW, NO_WHOLE, Table};
use learn::stats::{Moments, extent, quantiles};
use learn::{Data, Feature};
use notebook::format::{count, counted, listed, number, percent};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::{Any, Numeric, Textual};
use notebook::steps::{CategoryIndex, OneHot, Ordinal, Pca, Scale, Scaling, Split, Splitting};
use notebook::{Kind, Problem, Result, refuse};

/// Sets aside a share of each stratum, at random.
pub fn test_rows(strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
    let rows = strata.of_row.len();
    let (mut is_test, mut owed) = (vec![false; rows], 0.0);
    for members in strata.bucket(learn::shuffled(rows, rows, seed).iter().copied()).iter() {
        // Rounding is carried over, so that many small strata still give the right total.
        owed += members.len() as f64 * share;
        let taken = (owed.round() as usize).min(members.len().saturating_sub(1));
        members[..taken].iter().for_each(|row| is_test[*row as usize] = true);
        owed -= taken as f64;
    }
    is_test
}

/// The visible column that says which rows are for training.
pub fn split_marker(is_test: &Column) -> Column {
    let mut marker = Column::of_labels(["train", "test"])
        .take(is_test.wholes().iter().map(|flag| u32::from(*flag == 1)).collect::<Vec<_>>())
        .dense()
        .named("split");
    marker.traits.marks_split = true;
    marker
}

pub fn split(step: &Split, table: &Table) -> Result<Made> {
    let share = step.percent / 100.0;
    let is_test: Vec<bool> = match step.method {
        Splitting::EveryNth => (1..=table.rows).map(|n| n.is_multiple_of(step.every)).collect(),
        Splitting::Random => test_rows(&Groups::of(&[], table.rows), share, step.seed as u64),
        Splitting::Stratified => {
            test_rows(&Groups::sorted(&[table.column(&step.column)?], table.rows), share, step.seed as u64)
        }
        Splitting::Time => {
            let key = Key { missing_first: true, ..Key::ascending(table.column(&step.column)?) };
            let mut is_test = vec![false; table.rows];
            order(&[key], table.rows)
                .iter()
                .rev()
                .take((table.rows as f64 * share).round() as usize)
                .for_each(|row| is_test[*row as usize] = true);
            is_test
        }
    };
    let tested = is_test.iter().filter(|is_test| **is_test).count();
    let is_test = Column::of_booleans(is_test.into_iter().map(Some));
    let mut marked =
        table.with_columns(table.columns.iter().filter(|column| !column.traits.marks_split).cloned().collect());
    let name = marked.add(split_marker(&is_test));
    marked.is_test = Some(is_test);
    let mut made = Made::rows(table, marked).says(format!(
        "{} for training, {} for testing",
        counted(table.rows - tested, "row"),
        count(tested)
    ));
    made.result.written = vec![name];
    Ok(made.noting(
        table.is_test.is_some().then(|| Note::warning("The table was already split. This split replaces that one.")),
    ))
}

/// The categories of a column, as learned from training rows. Missing is one of them if it occurs.
#[derive(Clone)]
pub struct Categories {
    pub name: String,
    pub labels: Vec<String>,
    known: Column,
    /// For each known value, its place in `labels`.
    places: Vec<u32>,
}

impl Categories {
    /// In sorted order. Past `most`, the rarest share a last category.
    pub fn sorted(column: &Column, most: usize) -> Self {
        let known = Tally::of(column).values;
        let common = if known.len() > most { most - 1 } else { known.len() };
        let sequence = order(&[Key::ascending(&known.take((0..common as u32).collect::<Vec<_>>()))], common);
        let mut places = vec![common as u32; known.len()];
        sequence.iter().zip(0..).for_each(|(at, place)| places[*at as usize] = place);
        let labels = sequence
            .iter()
            .map(|at| known.get(*at as usize).label())
            .chain((common < known.len()).then(|| "(other)".into()))
            .collect();
        Self { name: column.name.clone(), labels, known, places }
    }

    fn by_frequency(column: &Column) -> Self {
        let known = Tally::of(column).values;
        Self {
            name: column.name.clone(),
            labels: known.values().map(|value| value.label()).collect(),
            places: (0..known.len() as u32).collect(),
            known,
        }
    }

    /// The values in the order of `labels`, if none were merged.
    pub fn values(&self) -> Column {
        let mut order = vec![0; self.labels.len()];
        self.places.iter().zip(0..).for_each(|(place, at)| order[*place as usize] = at);
        self.known.take(order).dense()
    }

    /// Each row's place in `labels`. A value that training never saw is one past the end.
    pub fn places(&self, column: &Column) -> Vec<u32> {
        let found = look_up(&[&widened(column, self.known.kind)], &[&self.known]);
        found
            .into_iter()
            .map(|at| if at == NO_ROW { self.labels.len() as u32 } else { self.places[at as usize] })
            .collect()
    }
}

fn category_report(all: &[Categories]) -> Vec<Block> {
    let row = |each: &Categories| vec![each.name.clone(), count(each.labels.len()), listed(&each.labels, 12)];
    vec![Block::Grid(Grid::new(&["Column", "Categories", "In order"], all.iter().map(row)))]
}

pub fn one_hot(step: &OneHot, table: &Table) -> Result<Made> {
    let all: Vec<Categories> = table
        .training()
        .several(&step.columns, Any)?
        .iter()
        .map(|column| Categories::sorted(column, step.most))
        .collect();
    crate::limits::table_fits(
        0.0,
        all.iter().map(|each| each.labels.len()).sum(),
        "The table",
        "Lower “Most categories”.",
    )?;
    let report = category_report(&all);
    let capped: Vec<&String> =
        all.iter().filter(|each| each.known.len() > each.labels.len()).map(|each| &each.name).collect();
    let note = (!capped.is_empty())
        .then(|| Note::plain(format!("The rarest values of {} share the column “(other)”.", listed(&capped, 4))));
    let made = Made::transformed(table, move |table| {
        let mut encoded = table.with_columns(
            table.columns.iter().filter(|column| all.iter().all(|each| each.name != column.name)).cloned().collect(),
        );
        for each in &all {
            // Every 0/1 column is the same selection from a short list of its own, so it takes almost no memory.
            let (column, family) = (table.column(&each.name)?, std::rc::Rc::<str>::from(each.name.as_str()));
            let places = Buffer::from(each.places(column));
            for (place, label) in each.labels.iter().enumerate() {
                let mut indicator = Column::of_counts((0..=each.labels.len()).map(|at| usize::from(at == place)))
                    .take(places.clone())
                    .replacing(column);
                indicator.traits.family = Some(Family { column: family.clone(), category: label.clone() });
                encoded.add(indicator.named(&format!("{}={label}", each.name)));
            }
        }
        Ok(encoded)
    })?;
    Ok(made.learning(true).noting(note).showing("Categories", report))
}

pub fn category_index(step: &CategoryIndex, table: &Table) -> Result<Made> {
    let all: Vec<Categories> =
        table.training().several(&step.columns, Any)?.into_iter().map(Categories::by_frequency).collect();
    let report = category_report(&all);
    let number = move |table: &Table| {
        all.iter()
            .map(|each| {
                table.column(&each.name).map(|column| {
                    Column::of_counts(each.places(column).into_iter().map(|place| place as usize)).replacing(column)
                })
            })
            .collect()
    };
    Ok(Made::assigned(table, number)?.learning(true).showing("Categories", report))
}

pub fn ordinal(step: &Ordinal, table: &Table) -> Result<Made> {
    let levels = |column: &&Column| match column.dictionary().filter(|texts| texts.ordered) {
        _ if !step.order.is_empty() => Ok((column.name.clone(), Column::of_labels(&step.order))),
        Some(texts) => Ok((column.name.clone(), Column::of_labels(texts.texts()))),
        None => notebook::ask!("“{}” has no order of its own. List its values, lowest first.", column.name),
    };
    let all: Vec<(String, Column)> =
        table.several(&step.columns, Textual)?.iter().map(levels).collect::<Result<_>>()?;
    Made::assigned(table, move |table| {
        let number = |(name, levels): &(String, Column)| {
            let column = table.typed(name, Textual)?;
            Ok(Column::of_wholes(
                Kind::Integer,
                look_up(&[column], &[levels])
                    .into_iter()
                    .map(|at| if at == NO_ROW { NO_WHOLE } else { at.into() })
                    .collect(),
            )
            .replacing(column))
        };
        all.iter().map(number).collect()
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaler {
    pub centre: f64,
    pub spread: f64,
}

impl Scaler {
    pub const NONE: Self = Self { centre: 0.0, spread: 1.0 };

    pub fn learn(values: &[f64], method: Scaling) -> Self {
        let (centre, spread) = match method {
            Scaling::Standard => {
                let moments = Moments::of(values);
                (moments.mean, moments.population_variance().sqrt())
            }
            Scaling::MinMax => {
                let (low, high) = extent(values.iter().copied());
                (low, high - low)
            }
            Scaling::Robust => {
                let [low, median, high] = quantiles(values, [0.25, 0.5, 0.75]);
                (median, high - low)
            }
        };
        Self { centre, spread: if spread > 0.0 { spread } else { 1.0 } }
    }

    /// This scaling followed by another.
    fn then(self, next: Self) -> Self {
        Self { centre: self.undo(next.centre), spread: self.spread * next.spread }
    }

    pub fn undo(self, value: f64) -> f64 {
        value * self.spread + self.centre
    }

    pub fn apply(self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|value| (value - self.centre) / self.spread).collect()
    }
}

pub fn scale(step: &Scale, table: &Table) -> Result<Made> {
    let training = table.training();
    let mut chosen = training.several(&step.columns, Numeric)?;
    // "All numeric columns" is not meant to reach 0/1 columns.
    chosen
        .retain(|column| column.traits.family.is_none() || matches!(step.columns, notebook::schema::Columns::Named(_)));
    let scalers: Vec<(String, Scaler)> =
        chosen.iter().map(|column| (column.name.clone(), Scaler::learn(&column.floats(), step.method))).collect();
    let report = Grid::new(
        &["Column", "Subtracted", "Divided by"],
        scalers.iter().map(|(name, scaler)| vec![name.clone(), number(scaler.centre), number(scaler.spread)]),
    );
    let made = Made::assigned(table, move |table| {
        let scaled = |(name, scaler): &(String, Scaler)| {
            let column = table.typed(name, Numeric)?;
            let mut scaled = Column::of_numbers(scaler.apply(&column.floats())).replacing(column);
            scaled.traits.scaled = Some(column.traits.scaled.map_or(*scaler, |earlier| earlier.then(*scaler)));
            Ok(scaled)
        };
        scalers.iter().map(scaled).collect()
    })?;
    Ok(made
        .says(format!("{} scaled, as learned from {}", counted(chosen.len(), "column"), counted(training.rows, "row")))
        .learning(true)
        .showing("Learned", vec![Block::Grid(report)]))
}

pub fn pca(step: &Pca, table: &Table) -> Result<Made> {
    let training = table.training();
    let chosen = training.several(&step.columns, Numeric)?;
    if step.components > chosen.len() || chosen.len() > 1000 {
        refuse!(
            "{} can give at most as many components, and the limit is 1,000 columns.",
            counted(chosen.len(), "column")
        );
    }
    let gaps: Vec<Vec<bool>> = chosen.iter().map(|column| column.is_missing()).collect();
    let complete = training.keep(|row| gaps.iter().all(|missing| !missing[row]));
    if complete.rows < 2 {
        refuse!("Components need at least 2 rows that have every chosen column. Fill the missing values first.");
    }
    let learn = |column: &&Column| {
        Ok((
            column.name.clone(),
            if step.standardise {
                Scaler::learn(&complete.column(&column.name)?.floats(), Scaling::Standard)
            } else {
                Scaler::NONE
            },
        ))
    };
    let scalers: Vec<(String, Scaler)> = chosen.iter().map(learn).collect::<Result<_>>()?;
    let data = |table: &Table, scalers: &[(String, Scaler)]| -> Result<Data> {
        Ok(Data {
            rows: table.rows,
            features: scalers
                .iter()
                .map(|(name, scaler)| Ok(Feature::Number(scaler.apply(&table.typed(name, Numeric)?.floats()))))
                .collect::<Result<_>>()?,
        })
    };
    let fitted = learn::pca::Pca::fit(&data(&complete, &scalers)?, step.components).map_err(Problem::new)?;
    let titles: Vec<String> = (1..=step.components).map(|n| format!("PC{n}")).collect();
    let loadings = chosen.iter().enumerate().map(|(at, column)| {
        [column.name.clone()].into_iter().chain(fitted.components.iter().map(|weights| number(weights[at]))).collect()
    });
    let shares = ["Share of the variance".to_owned()]
        .into_iter()
        .chain(fitted.shares.iter().map(|share| percent(*share)))
        .collect();
    let report = Grid::new(&[&["Column".to_owned()], &titles[..]].concat(), [shares].into_iter().chain(loadings));
    let (summary, keep) = (
        format!(
            "{} keep {} of the variance",
            counted(step.components, "component"),
            percent(fitted.shares.iter().sum())
        ),
        step.keep,
    );
    let made = Made::transformed(table, move |table| {
        let (used, rest): (Vec<Column>, Vec<Column>) =
            table.columns.iter().cloned().partition(|column| scalers.iter().any(|(name, _)| *name == column.name));
        let mut condensed = if keep { table.clone() } else { table.with_columns(rest) };
        for (values, title) in fitted.project(&data(table, &scalers)?).into_iter().zip(&titles) {
            condensed.add(Column::of_numbers(values).named(title).made_from(&used));
        }
        Ok(condensed)
    })?;
    let note = (complete.rows < training.rows)
        .then(|| Note::warning("Rows with a missing value get no components. Fill the gaps first to keep them."));
    Ok(made.says(summary).learning(true).noting(note).showing("Loadings", vec![Block::Grid(report)]))
}
