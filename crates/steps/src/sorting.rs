//! Has the steps that sort or group text do so as a person would.

use notebook::Result;
use notebook::format::shortened;
use notebook::natural::Collation;
use notebook::result::Note;
use notebook::schema::Columns;
use notebook::steps::{Measure, Running, Statistic, Step, Summary};
use recipe::{Input, Made};
use table::collation::{Sequence, in_order};
use table::{Column, Table, rows_where};

/// The longest order that a result spells out.
const LISTED: usize = 500;

/// The columns of plain text that a step puts in order.
fn sorted_by<'a>(step: &Step, table: &'a Table) -> Vec<&'a Column> {
    let chosen = |columns: &Columns| table.chosen(columns).unwrap_or_default();
    let named =
        |names: &[&String]| Vec::from_iter(names.iter().filter_map(|name| table.find(name)));
    let extremes = |measures: &[Measure]| {
        let is_extreme =
            |measure: &&Measure| matches!(measure.statistic, Statistic::Min | Statistic::Max);
        Vec::from_iter(
            measures
                .iter()
                .filter(is_extreme)
                .flat_map(|measure| chosen(&measure.columns)),
        )
    };
    let mut all = match step {
        Step::Pivot(step) if step.summary == Summary::Value => [
            chosen(&step.rows),
            named(&[&step.across]),
            extremes(&step.more),
        ]
        .concat(),
        Step::Sort(step) => named(&Vec::from_iter(step.keys.iter().map(|key| &key.column))),
        Step::Top(step) => [named(&[&step.by]), chosen(&step.per)].concat(),
        Step::GroupBy(step) => [extremes(&step.measures), chosen(&step.by)].concat(),
        Step::ValueCounts(step) => chosen(&step.columns),
        Step::Distinct(step) => chosen(&step.columns),
        Step::Pivot(step) => [
            chosen(&step.rows),
            named(&[&step.across]),
            extremes(&step.measures()),
        ]
        .concat(),
        Step::CrossTable(step) => named(&[&step.rows, &step.across]),
        Step::CompareGroups(step) => named(&[&step.group]),
        Step::Regression(step) => chosen(&step.features),
        Step::Survival(step) => named(&[&step.group]),
        Step::TickAll(step) => named(&[&step.by]),
        Step::Ratings(step) => named(&[&step.by]),
        Step::Window(step) if step.function == Running::Rank => chosen(&step.columns),
        Step::Window(step) => named(&[&step.order]),
        Step::Chart(step) => named(&[&step.x, &step.y, &step.colour, &step.facet]),
        _ => vec![],
    };
    all.retain(|column| column.dictionary().is_some_and(|texts| !texts.ordered));
    all
}

/// For a step that orders only the rows which have all its columns, those rows, unless they
/// are all.
fn complete_rows(step: &Step, table: &Table) -> Option<Vec<u32>> {
    let names = match step {
        Step::CrossTable(step) => [&step.rows, &step.across],
        Step::CompareGroups(step) => [&step.value, &step.group],
        Step::Survival(step) => [&step.time, &step.status],
        _ => return None,
    };
    let columns = names.iter().filter_map(|name| table.find(name));
    let gaps = Vec::from_iter(columns.map(Column::is_missing));
    let rows = rows_where(table.rows, |row| gaps.iter().all(|own| !own[row]));
    (rows.len() < table.rows).then_some(rows)
}

fn collation(column: &Column) -> Collation {
    let texts = column.present_texts();
    match Sequence::of(&texts) {
        None => Collation::Natural,
        Some(_) if texts.len() > LISTED => Collation::Unlisted,
        Some(_) => {
            let (sequence, _) = in_order(&texts);
            Collation::Listed(sequence.into_iter().map(String::from).collect())
        }
    }
}

/// For a cell of format 1, which sorts by code point.
fn offer(column: &Column) -> Option<Note> {
    let texts = Some(column.present_texts()).filter(|texts| texts.len() <= LISTED)?;
    let (sequence, others) = in_order(&texts);
    let all = [&sequence[..], &others].concat();
    let at = all.windows(2).position(|pair| pair[0] > pair[1])?;
    let text = format!(
        "“{}” is sorted letter by letter, which puts “{}” before “{}”.",
        column.name,
        shortened(all[at + 1], 30),
        shortened(all[at], 30)
    );
    let note = if sequence.is_empty() {
        Note::plain(text)
    } else {
        Note::warning(text)
    };
    Some(note.offers_the_newest("Sort as a person would"))
}

/// Runs a step with the order that its cell's format has, and records that order.
pub fn naturally(step: &Step, input: Input, run: &dyn Fn(Input) -> Result<Made>) -> Result<Made> {
    let columns = sorted_by(step, input.table);
    if columns.is_empty() {
        return run(input);
    }
    if input.format == 1 {
        return Ok(run(input)?.noting(columns.into_iter().filter_map(offer)));
    }
    let table = &input.table.sorting_naturally(true);
    let mut made = run(Input { table, ..input })?;
    made.table = made.table.sorting_naturally(false);
    let rows = complete_rows(step, input.table);
    let each = columns.into_iter().map(|column| {
        let used = rows.as_ref().map(|rows| column.take(rows.clone()));
        (
            column.name.clone(),
            collation(used.as_ref().unwrap_or(column)),
        )
    });
    made.result.collations = each.collect();
    Ok(made)
}
