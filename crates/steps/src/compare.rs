//! What differs between two versions of a table.

use notebook::decimal::noise;
use notebook::format::{count, counted, listed};
use notebook::result::Note;
use notebook::steps::Compare;
use notebook::{Result, ask};
use recipe::Made;
use table::limits::table_fits;
use table::ops::groups::Groups;
use table::ops::join::stack_or_text;
use table::{Column, NO_ROW, Table, Value};

/// One line of the result. Rows count through the new table, and on through the old.
#[derive(Clone, Copy)]
enum Difference {
    Added(u32),
    Removed(u32),
    Changed { new: u32, old: u32, column: usize },
}

fn differs(column: &Column, new: u32, old: u32) -> bool {
    match (column.get(new as usize), column.get(old as usize)) {
        (Value::Number(new), Value::Number(old)) => (new - old).abs() > noise(new),
        (new, old) => new != old,
    }
}

/// For each new row, the old one with its key. Rows that share a key pair off in their order.
fn partners(groups: &Groups, new_rows: usize) -> Vec<u32> {
    let mut partners = vec![NO_ROW; new_rows];
    for rows in groups.members().iter() {
        let (new, old) = rows.split_at(rows.partition_point(|row| (*row as usize) < new_rows));
        for (new, old) in new.iter().zip(old) {
            partners[*new as usize] = *old;
        }
    }
    partners
}

fn repeated_keys(groups: &Groups, new_rows: usize, key: &Column) -> Option<Note> {
    let members = groups.members();
    let repeats = |rows: &&[u32]| {
        let new = rows.partition_point(|row| (*row as usize) < new_rows);
        new > 1 || rows.len() - new > 1
    };
    let first = members.iter().find(repeats)?[0];
    Some(Note::warning(format!(
        "{} stood for several rows, such as “{}”, and those were paired in their order. Match by \
         more columns.",
        counted(members.iter().filter(repeats).count(), "key"),
        key.get(first as usize).label()
    )))
}

fn lone_columns(own: &Table, other: &Table, which: &str) -> Option<Note> {
    let names = own.columns.iter().map(|column| &column.name);
    let lone = Vec::from_iter(names.filter(|name| other.find(name).is_none()));
    lone.first()?;
    Some(Note::warning(format!(
        "Only {which} has {}, which was not compared.",
        listed(&lone, 6)
    )))
}

fn described(differences: &[Difference], keys: &[Column], values: &[Column]) -> Vec<Column> {
    use Difference::{Added, Changed, Removed};
    let row = |each: &Difference| match *each {
        Added(row) | Removed(row) | Changed { new: row, .. } => row,
    };
    let change = |each: &Difference| match each {
        Added(_) => "added",
        Removed(_) => "removed",
        Changed { .. } => "changed",
    };
    let of_changes = |text: fn(&Column, u32, u32) -> Option<String>| {
        Column::of_texts(differences.iter().map(|each| match *each {
            Changed { new, old, column } => text(&values[column], new, old),
            _ => None,
        }))
    };
    let rows = Vec::from_iter(differences.iter().map(row));
    let mut columns = Vec::from_iter(keys.iter().map(|key| key.take(rows.clone()).dense()));
    columns.extend([
        Column::of_labels(differences.iter().map(change)).named("change"),
        of_changes(|column, _, _| Some(column.name.clone())).named("column"),
        of_changes(|column, _, old| column.get(old as usize).text()).named("before"),
        of_changes(|column, new, _| column.get(new as usize).text()).named("after"),
    ]);
    columns
}

/// Lists the rows that were added or removed, and each value that changed.
pub fn run(step: &Compare, new: &Table, old: &Table) -> Result<Made> {
    let chosen = new.chosen(&step.keys)?;
    if chosen.is_empty() {
        ask!("Choose the columns that tell one row from another.");
    }
    let mut notes = vec![];
    let mut both = |column: &Column| {
        let (stacked, is_mixed) =
            stack_or_text(&[column.clone(), old.column(&column.name)?.clone()]);
        if is_mixed {
            notes.push(Note::warning(format!(
                "The versions disagree on the type of “{}”, so it was compared as text.",
                column.name
            )));
        }
        Ok(stacked.named(&column.name))
    };
    let keys: Vec<Column> = chosen
        .iter()
        .copied()
        .map(&mut both)
        .collect::<Result<_>>()?;
    let is_compared = |column: &&Column| {
        old.find(&column.name).is_some() && keys.iter().all(|key| key.name != column.name)
    };
    let values: Vec<Column> = new
        .columns
        .iter()
        .filter(is_compared)
        .map(both)
        .collect::<Result<_>>()?;

    let groups = Groups::of(&Vec::from_iter(&keys), new.rows + old.rows);
    let partners = partners(&groups, new.rows);
    let (mut differences, mut is_kept) = (vec![], vec![false; old.rows]);
    let (mut added, mut changed) = (0, 0);
    for (old, row) in partners.into_iter().zip(0..) {
        if old == NO_ROW {
            differences.push(Difference::Added(row));
            added += 1;
            continue;
        }
        is_kept[old as usize - new.rows] = true;
        let before = differences.len();
        let columns = (0..values.len()).filter(|column| differs(&values[*column], row, old));
        differences.extend(columns.map(|column| Difference::Changed {
            new: row,
            old,
            column,
        }));
        changed += usize::from(differences.len() > before);
        if differences.len() > new.rows + 1_000_000 && row % 4096 == 0 {
            table_fits(
                differences.len() as f64,
                keys.len() + 8,
                "The comparison",
                "Check the key, or compare fewer columns.",
            )?;
        }
    }
    let removed = (0..old.rows).filter(|row| !is_kept[*row]);
    differences.extend(removed.map(|row| Difference::Removed((new.rows + row) as u32)));

    notes.extend(repeated_keys(&groups, new.rows, &keys[0]));
    notes.extend(lone_columns(new, old, "this version"));
    notes.extend(lone_columns(old, new, "the earlier version"));
    let paired = new.rows - added;
    let [added, removed, changed, same] =
        [added, old.rows - paired, changed, paired - changed].map(count);
    Ok(Made::of_columns(described(&differences, &keys, &values))
        .says(format!(
            "Rows: {added} added, {removed} removed, {changed} changed, {same} the same"
        ))
        .noting(notes))
}
