//! One row for each group, and one column for each value of another column.

use super::figures::{Condensed, Figure, Figures, shares, taken_or_zero};
use super::lines::{Calendar, Lines, same_in};
use super::totals::{Level, summary};
use notebook::format::counted;
use notebook::result::Note;
use notebook::schema::Accepts::Any;
use notebook::steps::{Pivot, PivotShare, Statistic, Summary, Totalling, or};
use notebook::{Kind, Result, refuse};
use recipe::{Input, Made};
use table::format::automatic;
use table::limits::table_fits;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, NO_ROW, Reach, Table, rows_where};

/// The pairs of a line and a column that have rows.
fn cells(down: &Groups, across: &Groups) -> Groups {
    let ids =
        |groups: &Groups| Column::of_counts(groups.of_row.iter().map(|group| *group as usize));
    Groups::of(&[&ids(down), &ids(across)], down.of_row.len())
}

/// A figure's column for each value across.
fn spread(figure: &Figure, down: &Groups, across: &Lines) -> Result<Vec<Column>> {
    let cells = cells(down, &across.groups);
    let mut places = vec![vec![NO_ROW; down.len()]; across.len()];
    for (row, cell) in cells.first.iter().zip(0..) {
        let [line, column] = [down, &across.groups].map(|each| each.of_row[*row as usize] as usize);
        places[column][line] = cell;
    }
    // Taken all at once, since each taking costs a pass over the values.
    let (values, all) = (figure.of(&cells)?, places.concat());
    let all = match figure.starts_at_zero() {
        true => taken_or_zero(&values, all.into_iter()),
        false => values.take_or_missing(&all),
    };
    let column = |at: usize| {
        let rows = Vec::from_iter((at * down.len()) as u32..((at + 1) * down.len()) as u32);
        all.take(rows)
            .dense()
            .made_from([&values, &across.keys[0]])
            .reaching(Reach::All)
    };
    Ok((0..across.len()).map(column).collect())
}

fn fits(lines: &Lines, columns: usize) -> Result<()> {
    let cure = "Spread a column with fewer values, or merge its rare values first.";
    table_fits(lines.len() as f64, columns, "The table", cure)
}

fn heading(across: &Lines, at: usize, is_by_period: bool) -> String {
    let (key, value) = (&across.keys[0], across.keys[0].get(at));
    let label = if is_by_period && !value.is_missing() {
        key.shown(at)
    } else {
        value.label()
    };
    or(&label, "(blank)").into()
}

/// For each row, the first value that its group has.
fn first_of_each(column: &Column, groups: &Groups) -> Column {
    let mut firsts = vec![NO_ROW; groups.len()];
    for (row, _) in column
        .is_missing()
        .into_iter()
        .enumerate()
        .rev()
        .filter(|(_, missing)| !missing)
    {
        firsts[groups.of_row[row] as usize] = row as u32;
    }
    column.take_or_missing(&stats::pick(&firsts, &groups.of_row))
}

/// A warning if a cell had several values, of which it shows one.
fn crowding(step: &Pivot, table: &Table, down: &Lines, across: &Lines) -> Result<Option<Note>> {
    let kept = match (step.summary, table.optional(&step.value)?) {
        (Summary::Value, _) => "first".into(),
        (Summary::Min | Summary::Max, Some(value)) if value.kind == Kind::Text => {
            step.summary.to_string()
        }
        _ => return Ok(None),
    };
    let (value, cells) = (
        table.column(&step.value)?,
        cells(&down.groups, &across.groups),
    );
    let distinct = Aggregate::new(Statistic::Distinct, Some(value))
        .of(&cells)?
        .wholes();
    let crowded = rows_where(cells.len(), |cell| distinct[cell] > 1);
    Ok(crowded.first().map(|cell| {
        let row = cells.first[*cell as usize] as usize;
        let [line, column] =
            [down, across].map(|each| each.keys[0].get(each.groups.of_row[row] as usize).label());
        Note::warning(format!(
            "{} had several values of “{}”, such as that for {line} and {column}, and only the \
             {kept} is kept. Add a column that tells the rows apart.",
            counted(crowded.len(), "cell"),
            value.name,
        ))
    }))
}

/// A figure's column for each value across and, if asked, its total, as the step shows them.
fn block(
    step: &Pivot,
    figure: &Figure,
    down: &Groups,
    across: &Lines,
    with_total: bool,
) -> Result<Vec<Column>> {
    let percent = if figure.adds_up() {
        step.percent
    } else {
        PivotShare::None
    };
    let mut columns = spread(figure, down, across)?;
    if with_total {
        columns.push(figure.of(down)?);
    }
    let all = || figure.of(&Groups::of(&[], down.of_row.len()));
    let wholes = match percent {
        PivotShare::None => return Ok(columns),
        PivotShare::Row => figure.of(down)?.floats().to_vec(),
        PivotShare::Column => [&figure.of(&across.groups)?.floats()[..], &all()?.floats()].concat(),
        PivotShare::Total => all()?.floats().to_vec(),
    };
    let as_shares = |(at, column): (usize, &Column)| {
        shares(column, &|line| match percent {
            PivotShare::Row => wholes[line],
            PivotShare::Column => wholes[at],
            _ => wholes[0],
        })
    };
    Ok(columns.iter().enumerate().map(as_shares).collect())
}

/// A statistic looks the same in all its columns.
fn share_a_format(mut columns: Vec<&mut Column>) {
    columns.retain(|column| column.kind.is_numeric() && column.details.display.is_none());
    let values = Vec::from_iter(columns.iter().flat_map(|column| column.floats().to_vec()));
    let shared = automatic("total", &values);
    for column in columns {
        column.details.display.clone_from(&shared);
    }
}

/// Spreads one column's values across, for the input's rows or else those that it is a sample of.
pub fn pivot(
    step: &Pivot,
    Input { table, format, .. }: Input,
    condensed: Option<&Condensed>,
) -> Result<Made> {
    let rows = condensed.map_or(table, |condensed| &condensed.keys);
    let (keys, by) = (
        same_in(rows, &table.several(&step.rows, Any)?)?,
        rows.column(&step.across)?,
    );
    let calendar = Calendar {
        grain: step.period,
        shows_empty: step.empty,
    };
    let has_periods = keys.iter().chain([&by]).any(|key| calendar.applies_to(key));
    let Figures {
        mut each,
        tests,
        mut notes,
    } = Figures::of(&step.measures(), table, format, has_periods)?.over(condensed);
    let down = Lines::of(&keys, rows.rows, calendar, &mut notes)?;
    let across = Lines::of(&[by], rows.rows, calendar, &mut notes)?;
    fits(&down, across.len() * each.len())?;
    if step.percent != PivotShare::None && !each.iter().any(Figure::adds_up) {
        refuse!(
            "Only a sum or a count is a percent of its total. Choose one, or show the values as \
             they are."
        );
    }
    notes.extend(crowding(step, table, &down, &across)?);

    let firsts = (step.summary == Summary::Value).then(|| cells(&down.groups, &across.groups));
    let firsts = firsts
        .zip(each[0].aggregate.column)
        .map(|(cells, value)| first_of_each(value, &cells));
    if let Some(firsts) = &firsts {
        each[0].name.clone_from(&step.value);
        each[0].aggregate.column = Some(firsts);
    }
    // Values that are only spread have no total.
    let totalling = if firsts.is_some() || rows.rows == 0 {
        Totalling::None
    } else {
        step.totals
    };
    let with_total = totalling != Totalling::None;

    let figures = |groups: &Groups, _: Option<&Level>| {
        let blocks = each
            .iter()
            .map(|figure| block(step, figure, groups, &across, with_total));
        let (blocks, mut columns) = (blocks.collect::<Result<Vec<_>>>()?, vec![]);
        for at in 0..across.len() + usize::from(with_total) {
            let heading = if at < across.len() {
                heading(&across, at, calendar.applies_to(by))
            } else {
                "Total".into()
            };
            for (figure, block) in each.iter().zip(&blocks) {
                let name = if each.len() > 1 {
                    format!("{heading} {}", figure.name)
                } else {
                    heading.clone()
                };
                columns.push(block[at].clone().named(&name));
            }
        }
        Ok(columns)
    };
    let mut made = summary(
        &down,
        totalling,
        if with_total { each.len() } else { 0 },
        &figures,
    )?;
    let shown = made.shown.get_or_insert_with(|| made.table.clone());
    for first in 0..each.len() {
        share_a_format(
            shown.columns[keys.len()..]
                .iter_mut()
                .skip(first)
                .step_by(each.len())
                .collect(),
        );
    }
    Ok(Made { tests, ..made }.noting(notes))
}
