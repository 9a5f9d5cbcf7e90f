//! Reads a typed value as the user means it, who sees the column's values.

use notebook::decimal::{noise, round};
use notebook::details::Display;
use notebook::expr::{Expr, Operator};
use notebook::format::{counted, exact, listed, readable, shortened};
use notebook::functions::Function;
use notebook::lower::{Meaning, Purpose};
use notebook::result::Note;
use notebook::sorting::arrange;
use notebook::steps::{DateOrder, DecimalMark};
use notebook::{ColumnInfo, Kind, Result, natural, refuse};
use std::cell::RefCell;
use table::collation::Sequence;
use table::parse::convert::{Style, cells_at, failed_rows};
use table::parse::{date, number};
use table::{Column, Table};

/// The most values that a test lists.
const LISTED: usize = 1000;
/// Near misses are sought among no more distinct texts than this.
const SEARCHED: usize = 100_000;

/// Interprets the values of one step, and keeps what there is to tell of that.
pub struct Meanings<'a> {
    table: &'a Table,
    format: u64,
    notes: RefCell<Vec<Note>>,
}

fn own(column: &Column) -> Expr {
    Expr::column(&column.name)
}

fn replaced(text: Expr, pattern: &str, with: &str) -> Expr {
    Function::RegexpReplace.of([text, Expr::text(pattern), Expr::text(with)])
}

/// The values that a table rounds to this number, though they are not it.
fn shown_as(column: &Column, typed: f64) -> Vec<f64> {
    let reach = match typed.abs() {
        size @ 1e-5..1e6 => size * 1e-6,
        1e6..1e15 => 0.5,
        size => size * 0.01,
    };
    let is_near =
        |value: &f64| (noise(typed)..=reach).contains(&(value - typed).abs()) && *value != typed;
    let mut near: Vec<f64> = column.floats().iter().copied().filter(is_near).collect();
    arrange(&mut near, f64::total_cmp);
    near.dedup();
    near.retain(|value| readable(&exact(*value)).replace(',', "").parse() == Ok(typed));
    near
}

/// The places that a column is shown to, if a number is in no row but some rows show it.
fn rounding_to(column: &Column, typed: f64) -> Option<usize> {
    let values = column.floats();
    let is_it = |value: &f64| (value - typed).abs() <= noise(typed);
    if values.iter().any(is_it) || typed == 0.0 {
        return None;
    }
    let places = column.display()?.places;
    let shows_it = |value: &f64| round(*value, places as i32) == typed;
    values.iter().any(shows_it).then_some(places)
}

/// Tests the place of each text in a list.
fn by_place(column: &Column, places: &[(&str, usize)], typed: usize) -> Meaning {
    let arm = |(text, place): &(&str, usize)| {
        [
            Operator::Equal.of([own(column), Expr::text(text)]),
            Expr::count(*place),
        ]
    };
    Meaning::exactly(
        Operator::Case.of(places.iter().flat_map(arm).chain([Expr::MISSING])),
        Expr::count(typed),
    )
}

impl<'a> Meanings<'a> {
    pub fn new(table: &'a Table, format: u64) -> Self {
        Self {
            table,
            format,
            notes: RefCell::default(),
        }
    }

    pub fn notes(self) -> Vec<Note> {
        self.notes.into_inner()
    }

    fn tell(&self, note: Note) {
        let mut notes = self.notes.borrow_mut();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// What a value that is typed against a column means.
    pub fn of(&self, info: &ColumnInfo, typed: &str, purpose: Purpose) -> Result<Meaning> {
        let column = self.table.column(&info.name)?;
        match (info.kind, purpose) {
            (Kind::Integer | Kind::Number, _) => self.number(column, typed, purpose),
            (Kind::Text, Purpose::Order) => self.place_of_text(column, typed),
            (Kind::Text, Purpose::Equality) => {
                self.near_misses(column, typed);
                Meaning::of(info, typed)
            }
            _ => Meaning::of(info, typed),
        }
    }

    fn number(&self, column: &Column, typed: &str, purpose: Purpose) -> Result<Meaning> {
        let display = column.details.display.as_ref();
        let bare = display.map_or(typed, |display| {
            let rest = typed.trim().strip_prefix(&display.prefix).unwrap_or(typed);
            rest.strip_suffix(display.suffix.trim()).unwrap_or(rest)
        });
        let with_sign = number::parse(bare, false).filter(|number| !number.unit.is_empty());
        let plain = with_sign.map_or(bare.trim().replace('−', "-"), |number| {
            number.value.to_string()
        });
        let mut meaning = Meaning::of(&column.info(), &plain)?;
        let (Kind::Number, Ok(value)) = (column.kind, plain.replace(',', "").parse::<f64>()) else {
            return Ok(meaning);
        };
        if let Some(display) = display
            && display.percent
            && with_sign.is_none()
            && value.abs() > 1.0
        {
            self.tell(Note::warning(format!(
                "In “{}”, {typed} means {}. For {typed}%, type the sign too.",
                column.name,
                display.text(value)
            )));
        }
        let is_copied = purpose == Purpose::Equality && self.format > 1;
        let rounding = match display {
            None if is_copied => rounding_to(column, value),
            chosen => chosen.map(Display::places_of_the_value),
        };
        if let Some(places) = rounding.filter(|places| round(value, *places as i32) == value) {
            self.tell(Note::plain(format!(
                "“{}” is compared as it is shown.",
                column.name
            )));
            return Ok(Meaning::exactly(
                Function::Round.of([own(column), Expr::count(places)]),
                Meaning::constant(value),
            ));
        }
        match &shown_as(column, value)[..] {
            all @ [low, .., high] if all.len() > LISTED => {
                [meaning.low, meaning.high] =
                    [low.min(value), high.max(value)].map(Meaning::constant)
            }
            few => meaning.also = few.iter().copied().map(Meaning::constant).collect(),
        }
        Ok(meaning)
    }

    fn near_misses(&self, column: &Column, typed: &str) {
        if column.texts().codes() > SEARCHED {
            return;
        }
        let letters = |text: &'_ str| text.trim().to_lowercase();
        let wanted = letters(typed);
        let is_near = |text: &&str| {
            *text != typed
                && text.trim().len().abs_diff(wanted.len()) < 3
                && letters(text) == wanted
        };
        if !column.texts().texts().any(|text| is_near(&text)) {
            return;
        }
        let near: Vec<String> = column
            .present_texts()
            .into_iter()
            .filter(is_near)
            .map(|text| format!("“{text}”"))
            .collect();
        if !near.is_empty() {
            self.tell(Note::warning(format!(
                "“{typed}” does not match {} in “{}”, because case \
                 and spaces count. Merge the spellings above, if they are one \
                 value.",
                listed(&near, 3),
                column.name
            )));
        }
    }

    /// Tells of the texts that a test of order cannot place, given the formula that places them.
    fn tell_unplaced(&self, column: &Column, meaning: &Meaning, how: &str) -> Result<()> {
        let placed = query::evaluate(&meaning.subject.clone().into(), self.table)?;
        let rows = failed_rows(column, &placed);
        let compared = format!("“{}” is text, and was compared {how}.", column.name);
        self.tell(if rows.is_empty() {
            Note::plain(compared)
        } else {
            Note::warning(format!(
                "{compared} {} could not be, and counted as missing: {}.",
                counted(rows.len(), "cell"),
                cells_at(column, &rows)
            ))
        });
        Ok(())
    }

    fn place_of_text(&self, column: &Column, typed: &str) -> Result<Meaning> {
        let texts = column.present_texts();
        if let Some(order) = column.own_order()
            && let Some(at) = order.iter().position(|text| text == typed)
        {
            return Ok(by_place(
                column,
                &Vec::from_iter(order.iter().map(String::as_str).zip(0..)),
                at,
            ));
        }
        let (meaning, how) = if let Some(meaning) = as_dates(column, &texts, typed)? {
            (meaning, "as dates")
        } else if let Some(meaning) = as_numbers(column, &texts, typed)? {
            (meaning, "as numbers")
        } else if let Some(meaning) = in_sequence(column, &texts, typed)? {
            (meaning, "in its natural order")
        } else {
            return self.by_letters(column, &texts, typed);
        };
        self.tell_unplaced(column, &meaning, how)?;
        Ok(meaning)
    }

    fn by_letters(&self, column: &Column, texts: &[&str], typed: &str) -> Result<Meaning> {
        if let Some(order) = column.own_order() {
            refuse!(
                "“{typed}” is not one of the ordered values of “{}”. Choose among {}.",
                column.name,
                listed(&order, 8)
            );
        }
        if number::parse(typed, false).is_some()
            && !texts.is_empty()
            && !table::collation::are_dotted_codes(texts)
        {
            self.tell(Note::warning(format!(
                "“{}” holds text such as “{}”, so it was not compared \
                 with {typed} as a number. Extract its numbers \
                 above.",
                column.name,
                shortened(texts[0], 30)
            )));
        }
        Ok(match self.format {
            1 => Meaning::exactly(own(column), Expr::text(typed)),
            _ => Meaning::exactly(
                Function::SortKey.of([own(column)]),
                Expr::text(&natural::key(typed)),
            ),
        })
    }
}

fn as_dates(column: &Column, texts: &[&str], typed: &str) -> Result<Option<Meaning>> {
    let info = ColumnInfo {
        kind: Kind::Datetime,
        ..column.info()
    };
    let Ok(meaning) = Meaning::against(Operator::Cast(info.kind).of([own(column)]), &info, typed)
    else {
        return Ok(None);
    };
    let read =
        |text: &&str| date::parse(text.trim(), false).or_else(|| date::parse(text.trim(), true));
    let dates: Vec<_> = texts.iter().take(LISTED).filter_map(read).collect();
    if dates.len() * 2 < texts.len().clamp(1, LISTED) {
        return Ok(None);
    }
    if dates.iter().any(|date| date.needs_order || date.zoned) {
        refuse!(
            "“{}” holds dates as text, which read in more than one way. Add “Change type” above.",
            column.name
        );
    }
    Ok(Some(meaning))
}

fn as_numbers(column: &Column, texts: &[&str], typed: &str) -> Result<Option<Meaning>> {
    let comma = Style::for_column(column, DecimalMark::Auto, DateOrder::MonthFirst).decimal_comma;
    let Some(value) = number::parse(typed, comma).or_else(|| number::parse(typed, false)) else {
        return Ok(None);
    };
    let numbers = texts
        .iter()
        .filter(|text| number::parse(text.trim(), comma).is_some())
        .count();
    if numbers == 0 || table::collation::are_dotted_codes(texts) {
        return Ok(None);
    }
    // Spark's CAST reads only bare numbers.
    let text = match comma {
        true => replaced(
            replaced(own(column), r"\p{Sc}|[. ]([0-9]{3})", "$1"),
            ",",
            ".",
        ),
        false
            if texts
                .iter()
                .any(|text| text.contains([',', '$', '€', '£', '¥', '₹'])) =>
        {
            replaced(own(column), r"\p{Sc}|,([0-9]{3})", "$1")
        }
        false => own(column),
    };
    let info = ColumnInfo {
        kind: Kind::Number,
        ..column.info()
    };
    Meaning::against(
        Operator::Cast(Kind::Number).of([text]),
        &info,
        &value.value.to_string(),
    )
    .map(Some)
}

fn in_sequence(column: &Column, texts: &[&str], typed: &str) -> Result<Option<Meaning>> {
    let Some(sequence) = Sequence::of(texts) else {
        return Ok(None);
    };
    let side = |text: &&'_ str| Some((sequence.compare(text, typed)? as isize + 1) as usize);
    let places: Vec<(&str, usize)> = texts
        .iter()
        .filter_map(|text| Some((*text, side(text)?)))
        .collect();
    if places.is_empty() {
        let (examples, _) = table::collation::in_order(texts);
        refuse!(
            "“{typed}” has no place among the values of “{}”, such as {}. Type one like them, or \
             extract their numbers above.",
            column.name,
            listed(&examples, 3)
        );
    }
    Ok((places.len() <= LISTED).then(|| by_place(column, &places, 1)))
}
