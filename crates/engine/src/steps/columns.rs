use super::Made;
use notebook::format::{counted, listed};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::Any;
use notebook::steps::{
    ChangeType, DropColumns, DropUseless, KeepColumns, Place, RenameByRule, RenameColumns, ReorderColumns,
};
use notebook::{Kind, Result, refuse};
use table::ids::is_id_like;
use table::ops::groups::distinct_count;
use table::parse::convert::{Style, converted, failures};
use table::{Column, Table, require_distinct};

fn names<'a>(columns: impl IntoIterator<Item = &'a Column>) -> Vec<String> {
    columns.into_iter().map(|column| column.name.clone()).collect()
}

fn select(table: &Table, kept: Vec<String>) -> Result<Made> {
    if kept.is_empty() {
        refuse!("That would leave no column. Keep at least one.");
    }
    Made::transformed(table, move |table| {
        Ok(table.with_columns(kept.iter().map(|name| table.column(name).cloned()).collect::<Result<_>>()?))
    })
}

fn others(table: &Table, chosen: &[String]) -> Vec<String> {
    names(table.columns.iter().filter(|column| !chosen.contains(&column.name)))
}

pub fn keep(step: &KeepColumns, table: &Table) -> Result<Made> {
    select(table, names(table.several(&step.columns, Any)?))
}

pub fn drop(step: &DropColumns, table: &Table) -> Result<Made> {
    select(table, others(table, &names(table.chosen(&step.columns)?)))
}

pub fn reorder(step: &ReorderColumns, table: &Table) -> Result<Made> {
    let moved = names(table.several(&step.columns, Any)?);
    let mut all = others(table, &moved);
    let at = match step.place {
        Place::Start => 0,
        Place::End => all.len(),
        Place::After => match table.column(&step.after).map(|after| all.iter().position(|name| *name == after.name))? {
            Some(at) => at + 1,
            None => refuse!("“{}” is among the columns that move. Choose one that stays.", step.after),
        },
    };
    let summary = format!("{} moved", counted(moved.len(), "column"));
    all.splice(at..at, moved);
    Ok(select(table, all)?.says(summary))
}

fn renamed(table: &Table, new_names: Vec<String>) -> Result<Made> {
    require_distinct(&new_names)?;
    let renames: Vec<(String, String)> =
        names(&table.columns).into_iter().zip(new_names).filter(|(old, new)| old != new).collect();
    let changed: Vec<String> = renames.iter().map(|(_, new)| new.clone()).collect();
    let mut made = Made::transformed(table, move |table| {
        let rename = |column: &Column| {
            column
                .clone()
                .named(renames.iter().find(|(old, _)| *old == column.name).map_or(&column.name, |(_, new)| new))
        };
        Ok(table.with_columns(table.columns.iter().map(rename).collect()))
    })?;
    (made.result.summary, made.result.written) = (format!("{} renamed", counted(changed.len(), "column")), changed);
    Ok(made)
}

pub fn rename(step: &RenameColumns, table: &Table) -> Result<Made> {
    step.renames.iter().try_for_each(|each| table.column(&each.column).map(|_| ()))?;
    renamed(table, step.new_names(&table.schema()))
}

pub fn rename_by_rule(step: &RenameByRule, table: &Table) -> Result<Made> {
    table.chosen(&step.columns)?;
    renamed(table, step.new_names(&table.schema()))
}

pub fn change_type(step: &ChangeType, table: &Table) -> Result<Made> {
    let to = Kind::named(step.to.id()).expect("the choices are type names");
    let chosen = table.several(&step.columns, Any)?;
    let styles: Vec<(String, Style)> = chosen
        .iter()
        .map(|column| (column.name.clone(), Style::for_column(column, step.decimal, step.dates)))
        .collect();
    let readings = styles.iter().map(|(_, style)| style.reading()).collect();
    let mut made = Made::assigned(table, move |table| {
        styles.iter().map(|(name, style)| converted(table.column(name)?, to, *style, false)).collect()
    })?;
    made.result.decisions = notebook::result::Decisions::Conversions(readings);
    let notes: Vec<_> = chosen.iter().filter_map(|old| failures(old, made.table.find(&old.name)?)).collect();
    Ok(made.says(format!("{} changed to {to}", listed(&names(chosen), 4))).noting(notes))
}

pub fn drop_useless(step: &DropUseless, table: &Table) -> Result<Made> {
    let training = table.training();
    let reason = |column: &Column| {
        let missing = column.missing_count();
        match () {
            () if column.traits.marks_split || training.rows < 2 => None,
            () if missing == training.rows => (step.empty || step.missing_over.is_some()).then_some("empty"),
            () if step.constant && missing == 0 && distinct_count(column) == 1 => Some("constant"),
            () if step.missing_over.is_some_and(|most| missing as f64 * 100.0 > most * training.rows as f64) => {
                Some("mostly missing")
            }
            () => (step.ids && is_id_like(column)).then_some("different in every row"),
        }
    };
    let dropped: Vec<Vec<String>> =
        training.columns.iter().filter_map(|column| Some(vec![column.name.clone(), reason(column)?.into()])).collect();
    let gone: Vec<String> = dropped.iter().map(|row| row[0].clone()).collect();
    if gone.len() == table.columns.len() {
        return Ok(select(table, gone)?.noting([Note::warning("Every column looks useless, so none was dropped.")]));
    }
    let made = select(table, others(table, &gone))?;
    Ok(if gone.is_empty() {
        made.says("No column dropped")
    } else {
        made.says(format!("Dropped {}", listed(&gone, 8)))
            .showing("Why", vec![Block::Grid(Grid::new(&["Column", "Reason"], dropped))])
    })
}
