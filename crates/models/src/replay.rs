//! Takes new rows through the steps that made a model's columns.

use crate::features::quoted;
use crate::novelty::{Novelties, Strictness};
use learn::Data;
use notebook::format::listed;
use notebook::result::Note;
use notebook::sorting::distinct;
use notebook::steps::{DateOrder, DecimalMark, Rows};
use notebook::{ColumnInfo, Kind, Problem, Result, refuse};
use recipe::encoder::Encoder;
use recipe::fitted::Fitted;
use recipe::lineage::{Key, Lineage, Node, Replay, Trees};
use recipe::{Input, Kept, Outcome, Trained};
use std::collections::BTreeSet;
use std::rc::Rc;
use table::ops::split::split_marker;
use table::parse::convert::{Style, cells_at, converted, failed_rows};
use table::{Column, Table};

pub fn model_of(input: Input) -> Result<Rc<Trained>> {
    input.model.cloned().ok_or_else(|| {
        Problem::new("That cell is not a trained model. Choose a “Train a model” cell.")
    })
}

/// Each step that made a feature or something that one comes from, with the columns that it read
/// for that.
fn readings<'a>(lineage: &'a Lineage, encoder: &'a Encoder) -> BTreeSet<(Key, &'a str)> {
    let mut all = BTreeSet::new();
    for (node, name) in encoder
        .columns()
        .into_iter()
        .flat_map(|name| lineage.trace(name, |_, _| true))
    {
        all.extend(
            node.columns[name]
                .from
                .iter()
                .map(|edge| (node.key, &*edge.column)),
        );
    }
    all
}

/// The last step of the path that makes a feature from the order of the rows.
fn last_in_order<'a>(lineage: &'a Lineage, kept: &Kept, encoder: &Encoder) -> Option<&'a Node> {
    let mut ordered = lineage.path().split_off(1);
    ordered.retain(|node| {
        kept.stage(node.key)
            .fitted
            .as_ref()
            .is_some_and(Fitted::depends_on_order)
    });
    if ordered.is_empty() {
        return None;
    }
    let readings = readings(lineage, encoder);
    ordered
        .into_iter()
        .rfind(|node| readings.iter().any(|(key, _)| *key == node.key))
}

/// The sorts that a feature depends on.
pub fn sorts<'a>(lineage: &'a Lineage, kept: &Kept, encoder: &Encoder) -> Vec<&'a Node> {
    let Some(last) = last_in_order(lineage, kept, encoder) else {
        return vec![];
    };
    let before = lineage
        .path()
        .into_iter()
        .take_while(|node| node.key != last.key);
    before
        .filter(|node| node.replay == Replay::Skip && node.effect.rows == Rows::Reorders)
        .collect()
}

/// The columns at the start of the path that the features, and their sorts, are made from.
pub fn needs(lineage: &Lineage, kept: &Kept, encoder: &Encoder) -> Vec<String> {
    let sources = encoder
        .columns()
        .into_iter()
        .flat_map(|name| lineage.sources(name));
    let mut needs = distinct(sources.map(String::from));
    for sort in sorts(lineage, kept, encoder) {
        let there = lineage.at(sort);
        needs.extend(
            sort.reads
                .iter()
                .flat_map(|key| there.sources(key))
                .map(String::from),
        );
    }
    needs.into_iter().collect()
}

/// What a column at the start of the path is called after every renaming.
pub fn latest_name<'a>(kept: &'a Kept, first: &'a str) -> &'a str {
    let mut name = first;
    for stage in &kept.stages {
        if let Some(Fitted::Rename(renames)) = &stage.fitted {
            name = renames
                .iter()
                .find(|rename| rename.old == name)
                .map_or(name, |rename| &rename.new);
        }
    }
    name
}

/// The columns that a model needs, by their latest names unless two would share one.
pub fn asked_columns(trained: &Trained) -> Vec<ColumnInfo> {
    let raw = trained.raw_columns();
    let names: Vec<&str> = raw
        .iter()
        .map(|column| latest_name(&trained.kept, &column.name))
        .collect();
    let are_distinct = distinct(names.iter()).len() == names.len();
    let asked = |(column, name): (&&Column, &&str)| ColumnInfo {
        name: if are_distinct {
            (*name).into()
        } else {
            column.name.clone()
        },
        kind: column.kind,
    };
    raw.iter().zip(&names).map(asked).collect()
}

/// A new column in the type that training had.
pub fn like(column: &Column, kind: Kind) -> Result<Column> {
    let kind = if kind == Kind::Integer && column.kind != kind {
        Kind::Number
    } else {
        kind
    };
    let made = converted(
        column,
        kind,
        Style::for_column(column, DecimalMark::Auto, DateOrder::Auto),
        false,
    )?;
    match &failed_rows(column, &made)[..] {
        [] => Ok(made),
        rows => refuse!(
            "The model learned “{}” as {kind}, which these are not: {}. Mend them, or treat them \
             as missing.",
            column.name,
            cells_at(column, rows)
        ),
    }
}

/// Rows from elsewhere, with the columns and types of the table that the model's path starts from.
fn like_the_start(trained: &Trained, table: &Table) -> Result<Table> {
    // A table may have its columns renamed already.
    let find = |name: &str| {
        table
            .find(name)
            .or_else(|| table.find(latest_name(&trained.kept, name)))
    };
    let absent = trained
        .raw_columns()
        .into_iter()
        .filter(|column| find(&column.name).is_none());
    let absent: Vec<String> = absent.map(|column| format!("“{}”", column.name)).collect();
    if !absent.is_empty() {
        refuse!(
            "The model needs {}, which this table lacks. Rename its columns to match, or choose \
             another table.",
            listed(&absent, 20)
        );
    }
    // Columns that the features do not need, such as the target, only have to exist.
    let column = |raw: &Column| match find(&raw.name).filter(|_| trained.needs.contains(&raw.name))
    {
        Some(given) => Ok(like(given, raw.kind)?.named(&raw.name)),
        None => Ok(Column::missing(raw.kind, table.rows).named(&raw.name)),
    };
    Ok(Table::new(
        trained
            .kept
            .start
            .columns
            .iter()
            .map(column)
            .collect::<Result<_>>()?,
    ))
}

/// New rows, ready for the model.
pub struct CaughtUp {
    pub data: Data,
    /// How many steps they went through.
    pub replayed: usize,
    pub notes: Vec<Note>,
}

/// Runs a sort again. `origins` holds each row's first place, and is sorted with them.
fn sorted(
    input: Input,
    trained: &Trained,
    node: &Node,
    table: &Table,
    origins: &mut Vec<u32>,
) -> Result<Table> {
    let mut numbered = table.clone();
    let name = numbered.add(Column::of_counts(0..table.rows).named("row"));
    let input = Input {
        table: &numbered,
        above: None,
        others: &[],
        model: None,
        ..input
    };
    let Outcome::Done(made) = (input.run)(&trained.kept.stage(node.key).step, input)? else {
        unreachable!("a sort trains nothing")
    };
    let rows: Vec<u32> = made
        .table
        .column(&name)?
        .wholes()
        .iter()
        .map(|row| *row as u32)
        .collect();
    *origins = stats::pick(origins, &rows);
    Ok(table.take(rows))
}

/// What is not replayed because it comes before the path's start, and may be needed.
fn before_the_start(trained: &Trained, theirs: Option<&Lineage>) -> Vec<Note> {
    let start = trained.lineage.path()[0];
    // Rows that went through the same kind of step are taken to be ready.
    if start.tables.is_empty() || theirs.is_none_or(|theirs| theirs.path()[0].step == start.step) {
        return vec![];
    }
    let mut notes = vec![];
    let is_remade = |name: &&String| {
        let derivation = &start.columns[*name];
        !derivation.is_copy && derivation.from.iter().any(|edge| *edge.column == **name)
    };
    let remade: Vec<&String> = trained.needs.iter().filter(is_remade).collect();
    if matches!(start.trees, Trees::Query(_)) && !remade.is_empty() {
        notes.push(Note::warning(format!(
            "The model learned {} as “{}” changed it, and a query is not replayed. Run the same \
             query on these rows first.",
            quoted(&remade),
            start.heading
        )));
    }
    let Trained {
        lineage,
        kept,
        encoder,
        ..
    } = trained;
    if let Some(node) =
        last_in_order(lineage, kept, encoder).filter(|_| sorts(lineage, kept, encoder).is_empty())
    {
        notes.push(Note::warning(format!(
            "“{}” takes the rows in their order, which in training came from “{}”. Sort these rows \
             in the same way first.",
            node.heading, start.heading
        )));
    }
    notes
}

/// Replays the steps that `table`, whose lineage is `theirs`, has not been through.
pub fn catch_up(
    input: Input,
    trained: &Trained,
    table: &Table,
    theirs: Option<&Lineage>,
    strictness: Strictness,
) -> Result<CaughtUp> {
    let Trained {
        lineage,
        kept,
        encoder,
        ..
    } = trained;
    let remaining = lineage.catch_up(theirs);
    let (readings, sorts) = (readings(lineage, encoder), sorts(lineage, kept, encoder));
    let mut novelties = Novelties::new(strictness);
    let (mut table, mut notes) = (table.clone(), vec![]);
    if !remaining.is_shared {
        table = like_the_start(trained, &table)?;
        notes = before_the_start(trained, theirs);
        for known in trained.raw_columns() {
            novelties.beside(
                latest_name(kept, &known.name),
                table.column(&known.name)?,
                known,
            );
        }
    }
    let mut origins: Vec<u32> = (0..table.rows as u32).collect();
    let mut replayed = 0;
    for node in remaining.steps {
        let failed =
            |problem| Problem::new(format!("Replaying “{}” failed. {problem}", node.heading));
        if let Some(fitted) = &kept.stage(node.key).fitted {
            let matters = |name: &str| readings.contains(&(node.key, name));
            novelties.before(node, fitted, &table, &kept.start, &matters);
            table = fitted.apply(&table).map_err(failed)?;
            replayed += 1;
        } else if sorts.iter().any(|sort| sort.key == node.key) {
            table = sorted(input, trained, node, &table, &mut origins).map_err(failed)?;
            replayed += 1;
        } else if node.splits {
            // Later steps may name the split's column.
            table.add(split_marker(&Column::of_booleans(vec![
                Some(true);
                table.rows
            ])));
        }
    }
    if !origins.is_sorted() {
        let mut places = vec![0; origins.len()];
        for (origin, place) in origins.iter().zip(0..) {
            places[*origin as usize] = place;
        }
        table = table.take(places);
    }
    let data = encoder.encode(&table)?;
    novelties.among_features(encoder, &table, &data)?;
    notes.extend(novelties.notes());
    Ok(CaughtUp {
        data,
        replayed,
        notes,
    })
}
