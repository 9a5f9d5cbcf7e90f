//! The rows of a summary, or the columns of a pivot: one for each group, and each empty period.

use notebook::format::counted;
use notebook::result::Note;
use notebook::steps::Grain;
use notebook::{Kind, Result, json};
use table::limits::table_fits;
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::periods::{first_day, number_of};
use table::{Column, NO_WHOLE, Table, Value};

/// Past this, a stray date such as 9999-12-31 is likelier than so long a silence.
const MOST_EMPTY: usize = 2000;
const MOST_EMPTY_FOR_EACH_FILLED: usize = 20;

/// Groups in the order of their keys. Some may have no rows, so `groups.first` means nothing.
pub struct Lines {
    pub keys: Vec<Column>,
    pub groups: Groups,
}

/// How dates are grouped.
#[derive(Clone, Copy)]
pub struct Calendar {
    pub grain: Grain,
    pub shows_empty: bool,
}

impl Calendar {
    /// Whether it gathers a column's values into periods.
    pub fn applies_to(self, column: &Column) -> bool {
        self.grain != Grain::Own && column.kind.is_time()
    }

    /// Each date as the first day of its period, which is never shorter than the column's own.
    fn gathered(self, column: &Column) -> Column {
        if !self.applies_to(column) {
            return column.clone();
        }
        let both = [self.grain.period(), column.details.period];
        let period = both
            .into_iter()
            .flatten()
            .max_by_key(|period| *period as usize);
        let start = |day: &i64| {
            period.map_or(Some(*day), |period| {
                first_day(period, number_of(period, *day)?)
            })
        };
        let days = widened(column, Kind::Date).wholes();
        let starts = days.iter().map(|day| start(day).unwrap_or(NO_WHOLE));
        let mut starts = Column::of_wholes(Kind::Date, starts.collect()).replacing(column);
        starts.details.label.clone_from(&column.details.label);
        starts.details.period = period;
        starts
    }
}

/// The columns of a table that have the names of these.
pub fn same_in<'a>(table: &'a Table, columns: &[&Column]) -> Result<Vec<&'a Column>> {
    columns
        .iter()
        .map(|column| table.column(&column.name))
        .collect()
}

/// The start of every period from a column's first to its last, and how many of them it has.
fn span(starts: &Column) -> Option<(Vec<i64>, usize)> {
    let (days, period) = (starts.wholes(), starts.details.period);
    let number = |day: &i64| period.map_or(Some(*day), |period| number_of(period, *day));
    let present = || days.iter().filter(|day| **day != NO_WHOLE);
    let numbers = number(present().min()?)?..=number(present().max()?)?;
    let all = numbers
        .filter_map(|number| period.map_or(Some(number), |period| first_day(period, number)));
    Some((all.collect(), table::ops::groups::distinct_count(starts)))
}

impl Lines {
    /// Groups rows by some columns, and tells of the periods that have none.
    pub fn of(
        columns: &[&Column],
        rows: usize,
        calendar: Calendar,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let gathered = Vec::from_iter(columns.iter().map(|column| calendar.gathered(column)));
        let gathered = Vec::from_iter(&gathered);
        let groups = Groups::sorted(&gathered, rows);
        let lines = Self {
            keys: groups.keys(&gathered),
            groups,
        };
        let Some(at) = columns
            .iter()
            .position(|column| calendar.applies_to(column))
        else {
            notes.extend(lines.keys.iter().find_map(absent_periods));
            return Ok(lines);
        };
        let Some((periods, filled)) = span(&lines.keys[at]).filter(|_| calendar.shows_empty) else {
            return Ok(lines);
        };
        let (empty, name) = (periods.len() - filled, &columns[at].name);
        if empty > MOST_EMPTY.max(filled * MOST_EMPTY_FOR_EACH_FILLED) {
            let [first, last] = [periods[0], periods[periods.len() - 1]].map(Value::Date);
            notes.push(Note::warning(format!(
                "“{name}” runs from {first} to {last}, so its {} are not shown. Look for a stray \
                 date.",
                counted(empty, "empty period")
            )));
            return Ok(lines);
        }
        if empty > 0 {
            notes.push(Note::plain(format!(
                "{} of “{name}” had no rows.",
                counted(empty, "period")
            )));
        }
        lines.with_every(&periods, at)
    }

    /// The number of lines.
    pub fn len(&self) -> usize {
        self.groups.len()
    }

    /// Gives each combination of the other keys a line for every period of the key at `at`.
    fn with_every(self, periods: &[i64], at: usize) -> Result<Self> {
        let mut others = Vec::from_iter(&self.keys);
        others.remove(at);
        let series = Groups::of(&others, self.len()).first;
        let cure = "Choose a longer period, or hide the empty ones under “More options”.";
        let size = series.len() as f64 * periods.len() as f64;
        table_fits(size, 4 * self.keys.len(), "The summary", cure)?;

        let repeated = series
            .iter()
            .flat_map(|line| periods.iter().map(move |_| *line));
        let rows = Vec::from_iter((0..self.len() as u32).chain(repeated));
        let mut keys = Vec::from_iter(self.keys.iter().map(|key| key.take(rows.clone())));
        let days = [&self.keys[at].wholes()[..], &periods.repeat(series.len())].concat();
        keys[at] = Column::of_wholes(Kind::Date, days).replacing(&self.keys[at]);
        keys[at].details.clone_from(&self.keys[at].details);
        let keys = Vec::from_iter(&keys);
        let all = Groups::sorted(&keys, rows.len());
        Ok(Self {
            keys: all.keys(&keys),
            groups: Groups {
                of_row: stats::pick(&all.of_row, &self.groups.of_row),
                first: all.first,
            },
        })
    }
}

/// For dates that came as periods, if some in between are absent.
fn absent_periods(key: &Column) -> Option<Note> {
    let period = key.details.period.filter(|_| key.kind == Kind::Date)?;
    let (periods, filled) = span(key).filter(|(periods, filled)| periods.len() > *filled)?;
    let absent = counted(periods.len() - filled, period.id());
    let note = Note::plain(format!(
        "Left out of “{}”: {absent} with no rows.",
        key.name
    ));
    Some(note.sets("Show empty periods", json!({"period": period.id()})))
}
