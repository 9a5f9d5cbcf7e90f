//! Categories and words as numbers.

use notebook::format::{count, counted, listed};
use notebook::natural::Collation;
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::{Any, Textual};
use notebook::steps::{CategoryIndex, OneHot, Ordinal, WordColumns, WordValue};
use notebook::{Result, ask};
use recipe::Made;
use recipe::fitted::{Assign, Fitted, Levels};
use recipe::words::Index;
use table::collation::in_order;
use table::ops::categories::Categories;
use table::parse::convert::{cells_at, failed_rows};
use table::{Column, Table};

fn category_report(all: &[Categories]) -> Vec<Block> {
    let row = |each: &Categories| {
        vec![
            each.name.clone(),
            count(each.labels.len()),
            listed(&each.labels, 12),
        ]
    };
    vec![Block::Grid(Grid::new(
        &["Column", "Categories", "In order"],
        all.iter().map(row),
    ))]
}

/// Replaces columns with a 0/1 column for each category of the training rows.
pub fn one_hot(step: &OneHot, table: &Table) -> Result<Made> {
    let training = table.training();
    let chosen = training.several(&step.columns, Any)?;
    let all: Vec<Categories> = chosen
        .iter()
        .map(|column| Categories::sorted(column, step.most))
        .collect();
    table::limits::table_fits(
        0.0,
        all.iter().map(|each| each.labels.len()).sum(),
        "The table",
        "Lower “Most categories”.",
    )?;
    let report = category_report(&all);
    let capped: Vec<String> = all
        .iter()
        .filter(|each| each.has_merged())
        .map(|each| each.name.clone())
        .collect();
    let mut made = Made::transformed(table, Fitted::OneHot(all))?;
    if !capped.is_empty() {
        made.note(format!(
            "The rarest values of {} share the column “(other)”.",
            listed(&capped, 4)
        ));
    }
    Ok(made.showing("Categories", report))
}

/// Adds a column for each of the words that most training rows have.
pub fn word_columns(step: &WordColumns, table: &Table) -> Result<Made> {
    let training = table.training();
    let index = Index::of(training.typed(&step.column, Textual)?, step.skips_common);
    let vocabulary = index.vocabulary(&step.column, step.most, step.value == WordValue::TfIdf);
    let kept = vocabulary.words.len();
    table::limits::table_fits(
        table.rows as f64,
        table.columns.len() + kept,
        "The table",
        "Lower “Words”.",
    )?;
    let mut blocks = vec![Block::Grid(index.frequent())];
    if let Some(other) = training.optional(&step.against)? {
        let telling = index.telling(other);
        blocks.push(match telling.rows[..] {
            [] => Block::Sentence(format!("No word clearly goes with “{}”.", other.name)),
            _ => Block::Grid(telling),
        });
    }
    let summary = format!(
        "Added the {} most frequent of {}",
        count(kept),
        counted(index.count(), "word")
    );
    let mut made = Made::assigned(table, Assign::Words(vocabulary))?.says(summary);
    let new = made.result.written.iter();
    let lost = Vec::from_iter(new.filter(|name| table.find(name).is_some()).cloned());
    if !lost.is_empty() {
        made.warn(format!(
            "The table already had {}, which this step replaced. To keep both, rename one.",
            listed(&lost, 4)
        ));
    }
    Ok(made.showing("Words", blocks))
}

/// Numbers each column's categories, learned from the training rows.
pub fn category_index(step: &CategoryIndex, table: &Table) -> Result<Made> {
    let all: Vec<Categories> = table
        .training()
        .several(&step.columns, Any)?
        .into_iter()
        .map(Categories::by_frequency)
        .collect();
    let report = category_report(&all);
    Ok(Made::assigned(table, Assign::CategoryIndex(all))?.showing("Categories", report))
}

/// Numbers categories in the order given, or in their own.
pub fn ordinal(step: &Ordinal, table: &Table) -> Result<Made> {
    let (mut all, mut collations, mut notes) = (vec![], vec![], vec![]);
    for column in table.several(&step.columns, Textual)? {
        let (sequence, _) = in_order(&column.present_texts());
        let values = match column.own_order() {
            _ if !step.order.is_empty() => Column::of_labels(&step.order),
            Some(order) => Column::of_labels(order),
            _ if !sequence.is_empty() => {
                collations.push((
                    column.name.clone(),
                    Collation::Listed(sequence.iter().map(|text| text.to_string()).collect()),
                ));
                notes.push(Note::plain(format!(
                    "“{}” is numbered in the order {}.",
                    column.name,
                    listed(&sequence, 12)
                )));
                Column::of_labels(sequence)
            }
            _ => ask!(
                "“{}” has no order of its own. List its values, lowest first.",
                column.name
            ),
        };
        all.push(Levels {
            column: column.name.clone(),
            values,
        });
    }
    let mut made = Made::assigned(table, Assign::Ordinal(all))?;
    made.result.collations = collations;
    for old in table.several(&step.columns, Textual)? {
        let rows = failed_rows(old, made.table.column(&old.name)?);
        if !rows.is_empty() {
            notes.push(Note::warning(format!(
                "{} of “{}” had no place in the order, and became missing: {}.",
                counted(rows.len(), "cell"),
                old.name,
                cells_at(old, &rows)
            )));
        }
    }
    Ok(made.noting(notes))
}
