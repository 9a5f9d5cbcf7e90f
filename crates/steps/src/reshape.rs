//! Steps that give a table another shape, and queries.

use notebook::clock;
use notebook::details::Period;
use notebook::format::{count, counted};
use notebook::result::{Decisions, Note};
use notebook::schema::Accepts::{Any, Textual};
use notebook::steps::{
    CountOrder, Distinct, SplitRows, Sql, Statistic, Transpose, Unpivot, ValueCounts, or,
};
use notebook::{Kind, Result, json};
use recipe::{Input, Made};
use table::limits::table_fits;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::ops::join::{stack, stack_or_text};
use table::ops::order::{Key, order};
use table::ops::weights::{share_errors, weighable};
use table::parse::convert::widened;
use table::parse::{date, period};
use table::{Column, FREQUENCY, Interner, Table, Value, days_of};

fn condensed(before: &Table, columns: Vec<Column>) -> Made {
    let made = Made::of_columns(columns);
    let summary = format!(
        "{} → {}",
        count(before.stands_for()),
        counted(made.table.rows, "row")
    );
    made.says(summary)
}

/// Counts the rows of each value.
pub fn value_counts(step: &ValueCounts, table: &Table) -> Result<Made> {
    let (table, notes) = weighable(table, &step.weight)?;
    let (keys, weights) = (
        table.several(&step.columns, Any)?,
        table.optional(&step.weight)?,
    );
    let groups = Groups::sorted(&keys, table.rows);
    let mut columns = groups.keys(&keys);
    let weighted = |statistic: Statistic| {
        Aggregate {
            weights: weights.or(table.find(FREQUENCY)),
            ..Aggregate::new(statistic, None)
        }
        .of(&groups)
    };
    let sizes = match table.find(FREQUENCY) {
        Some(counts) => Aggregate::new(Statistic::Sum, Some(counts)).of(&groups)?,
        None => Column::of_counts(groups.sizes()),
    };
    let counts = weights
        .map_or(Ok(sizes.clone()), |_| weighted(Statistic::Rows))?
        .named("count");
    let sort_keys = match step.order {
        CountOrder::Count => vec![Key::descending(&counts)],
        CountOrder::Ascending => vec![],
        CountOrder::Descending => columns.iter().map(Key::descending).collect(),
    };
    let sequence = order(&sort_keys, groups.len());
    columns.push(counts);
    if step.share {
        columns.push(weighted(Statistic::Share)?.named("share"));
        columns.extend(
            weights.map(|weights| share_errors(&weights.floats(), &groups).named("share_error")),
        );
    }
    columns.extend(weights.map(|_| sizes.named("n")));
    let counted_values = Table::new(columns)
        .take(sequence)
        .head(step.top.unwrap_or(usize::MAX));
    Ok(Made::of_columns(counted_values.columns)
        .noting(notes)
        .says(format!(
            "{} in {}",
            counted(groups.len(), "distinct value"),
            counted(table.stands_for(), "row")
        )))
}

/// Lists each combination of values once.
pub fn distinct(step: &Distinct, table: &Table) -> Result<Made> {
    let keys = table.several(&step.columns, Any)?;
    Ok(condensed(
        table,
        Groups::sorted(&keys, table.rows).keys(&keys),
    ))
}

/// The columns' names as dates, if all are years, all quarters, all months or all days.
fn names_as_dates(columns: &[Column]) -> Option<Column> {
    let read = |column: &Column| {
        let name = column.name.trim();
        if let Some(year) = clock::year_named(name) {
            return Some((days_of(year, 1, 1)?, Some(Period::Year)));
        }
        if let Some(span) = period::parse(name).filter(|span| !span.short_year) {
            return Some((span.first_day(span.year)?, Some(span.period)));
        }
        match date::parse(name, false)
            .filter(|date| !date.needs_order)?
            .value
        {
            Value::Date(day) => Some((day, None)),
            _ => None,
        }
    };
    let (days, periods): (Vec<i64>, Vec<_>) = columns.iter().map(read).collect::<Option<_>>()?;
    let mut dates = Column::of_wholes(Kind::Date, days);
    dates.details.period = periods[0];
    periods
        .iter()
        .all(|period| *period == periods[0])
        .then_some(dates)
}

/// The items of a list. One that is in square brackets loses those, and its items' quotes.
fn items<'a>(text: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    let is_bracketed = text.trim().starts_with('[') && text.trim().ends_with(']');
    let is_padding = move |c: char| c.is_whitespace() || (is_bracketed && "[]'\"".contains(c));
    let trimmed = text
        .split(marker)
        .map(move |item| item.trim_matches(is_padding));
    trimmed.filter(|item| !item.is_empty())
}

/// Gives each item of a list a row. A row with none stays, with a missing value.
pub fn split_rows(step: &SplitRows, table: &Table) -> Result<Made> {
    let column = table.typed(&step.column, Textual)?;
    if step.marker.is_empty() {
        notebook::ask!("Type the marker to split at, such as a comma or a semicolon.");
    }
    let ((codes, texts), mut interner) = (column.codes(), Interner::default());
    let mut lists = vec![vec![0]];
    for text in texts.texts() {
        let list = Vec::from_iter(items(text, &step.marker).map(|item| interner.code(item)));
        lists.push(if list.is_empty() { vec![0] } else { list });
    }
    let of_rows = || codes.iter().map(|code| &lists[*code as usize]);
    let size: f64 = of_rows().map(|list| list.len() as f64).sum();
    table_fits(size, 2, "The split table", "Filter the rows first.")?;
    let rows = of_rows()
        .zip(0..)
        .flat_map(|(list, row)| list.iter().map(move |_| row));
    let pieces = Column::of_codes(of_rows().flatten().copied().collect(), interner.dictionary);
    let mut long = table.take(rows.collect());
    let place = long
        .columns
        .iter_mut()
        .find(|each| each.name == column.name);
    *place.expect("it was found above") = pieces.replacing(column).inheriting(&column.details);
    let mut made = Made::rows(table, long);
    made.result.written = vec![column.name.clone()];
    if made.table.rows > table.rows && table.columns.iter().any(|each| each.kind.is_measured()) {
        made.note(
            "The other columns repeat for each item, so a sum of one counts a row several times.",
        );
    }
    Ok(made)
}

/// Turns rows into columns.
pub fn transpose(step: &Transpose, table: &Table) -> Result<Made> {
    let names = table.optional(&step.names)?.map(Column::formatted);
    let mut turned = table.columns.clone();
    turned.retain(|column| column.name != step.names);
    if turned.is_empty() {
        notebook::refuse!(
            "The table has only the column of names. Name the new columns after the row numbers."
        );
    }
    table_fits(
        turned.len() as f64,
        table.rows + 1,
        "The transposed table",
        "Summarise or filter the rows first.",
    )?;
    let (mut values, is_mixed) = stack_or_text(&turned);
    values.details.label.clear();
    if turned
        .iter()
        .any(|column| column.details.display != turned[0].details.display)
    {
        values.details.display = None;
    }
    let column = |row: usize| {
        let places = (0..turned.len()).map(|column| (column * table.rows + row) as u32);
        let name = match &names {
            Some(names) if names.kind == Kind::Date => names.shown(row),
            Some(names) => names.get(row).to_string(),
            None => format!("row_{}", row + 1),
        };
        values
            .take(Vec::from_iter(places))
            .dense()
            .named(or(&name, "(missing)"))
    };
    let columns = Vec::from_iter(
        [crate::names::names(&turned)]
            .into_iter()
            .chain((0..table.rows).map(column)),
    );
    let wanted = Vec::from_iter(columns.iter().map(|column| column.name.clone()));
    let mut made = Made::table(Table::new(with_distinct_names(columns)));
    if let Some((name, _)) = wanted
        .iter()
        .zip(&made.table.columns)
        .find(|(name, column)| **name != column.name)
    {
        made.warn(format!(
            "Names such as “{name}” repeat, so the later ones were numbered."
        ));
    }
    if is_mixed {
        made.warn("The columns have different types, so their values became text.");
    }
    Ok(made)
}

/// As [`Made::of_columns`] names them, but quickly where thousands have one name.
fn with_distinct_names(columns: Vec<Column>) -> Vec<Column> {
    let mut uses = std::collections::HashMap::<String, usize>::new();
    let named = |column: Column| {
        let mut name = column.name.clone();
        while uses.contains_key(&name) {
            let number = uses
                .entry(column.name.clone())
                .and_modify(|uses| *uses += 1)
                .or_insert(2);
            name = format!("{}_{number}", column.name);
        }
        uses.insert(name.clone(), 1);
        column.named(&name)
    };
    columns.into_iter().map(named).collect()
}

/// Stacks several columns into one.
pub fn unpivot(step: &Unpivot, table: &Table) -> Result<Made> {
    let stacked: Vec<Column> = table
        .several(&step.columns, Any)?
        .into_iter()
        .cloned()
        .collect();
    let kept = table.with_columns(
        table
            .columns
            .iter()
            .filter(|column| stacked.iter().all(|other| other.name != column.name))
            .cloned()
            .collect(),
    );
    table_fits(
        table.rows as f64 * stacked.len() as f64,
        kept.columns.len() + 2,
        "The stacked table",
        "Choose fewer columns, or filter the rows first.",
    )?;
    let cells = || {
        (0..table.rows as u32)
            .flat_map(|row| (0..stacked.len() as u32).map(move |column| (row, column)))
    };
    let shared = stack(&stacked);
    let are_mixed = shared.is_none();
    let values = shared.unwrap_or_else(|| {
        Column::stacked(
            &stacked
                .iter()
                .map(|column| widened(column, Kind::Text))
                .collect::<Vec<_>>(),
        )
    });
    let mut long = kept.take(cells().map(|(row, _)| row).collect());
    let dates = names_as_dates(&stacked);
    let names = dates.clone().filter(|_| step.dates);
    long.columns.push(
        names
            .unwrap_or_else(|| crate::names::names(&stacked))
            .take(cells().map(|(_, column)| column).collect::<Vec<_>>())
            .dense()
            .named(&step.names),
    );
    long.columns.push(
        values
            .take(
                cells()
                    .map(|(row, column)| column * table.rows as u32 + row)
                    .collect::<Vec<_>>(),
            )
            .dense()
            .named(&step.values),
    );
    table::require_distinct(
        &long
            .columns
            .iter()
            .map(|column| column.name.clone())
            .collect::<Vec<_>>(),
    )?;
    let mut made = Made::rows(table, long);
    made.result.written = vec![step.names.clone(), step.values.clone()];
    if let Some(dates) = dates.as_ref().filter(|_| step.dates) {
        let pairs = stacked.iter().zip(dates.values());
        let pairs = pairs.map(|(column, date)| (column.name.clone(), date.to_string()));
        made.result.decisions = Decisions::Spellings(vec![(step.names.clone(), pairs.collect())]);
    } else if dates.is_some() {
        let note = Note::plain(format!("“{}” holds dates as text.", step.names));
        made.result
            .notes
            .push(note.sets("Make them dates", json!({"dates": true})));
    }
    if are_mixed {
        made.warn("The stacked columns have different types, so their values became text.");
    }
    Ok(made)
}

/// Runs a query over the cell's input and the other tables that it names.
pub fn sql(step: &Sql, input: Input) -> Result<Made> {
    let others = input
        .others
        .iter()
        .map(|other| (other.id.as_str(), &other.table));
    let (offered, tables): (Vec<_>, Vec<_>) = [("input", input.table)]
        .into_iter()
        .chain(others)
        .map(|(name, table)| (executor::offered(name, table), table))
        .unzip();
    let plan = input.parser.query(&step.query, input.controls, offered)?;
    let remarks = query::Remarks::default();
    let mut table = executor::run(&plan, &step.query, &tables, &remarks)?;
    if input.format == 1 {
        table.is_test = None;
        for column in &mut table.columns {
            column.traits.marks_split = false;
        }
    }
    Ok(Made {
        query: Some(plan.into()),
        ..Made::table(table)
    }
    .noting(remarks.notes()))
}
