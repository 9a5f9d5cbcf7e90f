//! Categories as numbers.

use crate::steps::Made;
use notebook::format::{count, listed};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::{Any, Textual};
use notebook::steps::{CategoryIndex, OneHot, Ordinal};
use notebook::{Kind, Result};
use table::ops::categories::Categories;
use table::ops::groups::look_up;
use table::{Buffer, Column, Family, NO_ROW, NO_WHOLE, Table};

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
    table::limits::table_fits(
        0.0,
        all.iter().map(|each| each.labels.len()).sum(),
        "The table",
        "Lower “Most categories”.",
    )?;
    let report = category_report(&all);
    let capped: Vec<&String> = all.iter().filter(|each| each.has_merged()).map(|each| &each.name).collect();
    let note = (!capped.is_empty())
        .then(|| Note::plain(format!("The rarest values of {} share the column “(other)”.", listed(&capped, 4))));
    let made = Made::transformed(table, move |table| {
        let mut encoded = table.with_columns(
            table.columns.iter().filter(|column| all.iter().all(|each| each.name != column.name)).cloned().collect(),
        );
        for each in &all {
            // Every 0/1 column is the same selection from a short list of its own, so it takes almost no memory.
            let column = table.column(&each.name)?;
            let family = std::rc::Rc::<str>::from(each.name.as_str());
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
