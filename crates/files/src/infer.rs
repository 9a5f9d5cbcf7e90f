//! Finds a text column's type from every one of its distinct values, and says what it decided.

use crate::centuries::{Century, USUAL_LAST_YEAR, year_of};
use crate::clocks::Clock;
use crate::dotted::Dotted;
use crate::markers::{filled, is_marker};
use crate::raw::Raw;
use crate::reader::Reader;
use crate::respell::{Respeller, stamps};
use crate::shape::{Fit, Shape, date_value, number_value};
use notebook::clock::has_two_parts;
use notebook::format::{counted, listed};
use notebook::result::Note;
use notebook::steps::{DateOrder, DecimalMark, Zones};
use notebook::{Kind, json};
use std::collections::{BTreeMap, BTreeSet};
use table::parse::convert::cells_at;
use table::parse::zones::{Offsets, different_clocks};
use table::parse::{MISSING, boolean, date, number, period};
use table::{Column, Value, rows_where};

const PERIOD: &str = "month or quarter";

fn as_dates(note: Note, name: &str) -> Note {
    note.sets(
        "Read as dates",
        json!({"columns": [{"column": name, "to": "date"}]}),
    )
}

struct Inference<'a, 'r> {
    reader: &'a mut Reader<'r>,
    /// The columns whose times stay on one clock, each with its offset.
    clocks: Vec<(String, i64)>,
    notes: Vec<Note>,
    /// What was done, and to which columns.
    remarks: BTreeMap<String, Vec<String>>,
}

impl Inference<'_, '_> {
    fn is_marker(&self, text: &str) -> bool {
        is_marker(self.reader.step, text)
    }

    fn filled<'c>(&self, column: &'c Column) -> impl Iterator<Item = (u32, &'c str)> {
        filled(self.reader.step, column)
    }

    /// Whether a column of decimals is codes, and so stays text. Says so if it might be.
    fn keeps_codes(&mut self, raw: &Raw) -> bool {
        let name = &raw.column.name;
        let Some(dotted) = Dotted::of(name, &mut self.filled(&raw.column).map(|(_, text)| text))
        else {
            return false;
        };
        let stays_text = dotted.are_codes && self.reader.format > 1;
        self.notes.push(dotted.note(name, stays_text));
        stays_text
    }

    fn clock(&mut self, raw: &mut Raw, clock: Clock) -> Option<Column> {
        let name = &raw.column.name;
        if self.reader.format == 1 {
            let note = Note::plain(format!(
                "“{name}” is text, and could be read as {}s.",
                clock.kind
            ));
            self.notes.push(note.sets(
                &format!("Read as {}s", clock.kind),
                json!({"columns": [{"column": name, "to": clock.kind}]}),
            ));
            return None;
        }
        let short = self
            .filled(&raw.column)
            .find(|(_, text)| has_two_parts(text));
        self.notes
            .extend(short.and_then(|(_, text)| clock.doubt(name, text)));
        raw.reading.unit = Some(clock.first);
        self.typed(raw, |text| clock.value(text))
    }

    fn remark(&mut self, what: impl Into<String>, column: &Column) {
        self.remarks
            .entry(what.into())
            .or_default()
            .push(column.name.clone());
    }

    /// Reads every entry of the dictionary. `None` if the values have no type in common.
    fn typed(
        &self,
        raw: &mut Raw,
        mut read: impl FnMut(&str) -> Option<Value<'static>>,
    ) -> Option<Column> {
        let (codes, dictionary) = raw.column.codes();
        let values = dictionary.texts().map(str::trim).map(|text| {
            if self.is_marker(text) {
                None
            } else {
                read(text)
            }
            .unwrap_or(Value::Missing)
        });
        let entries = Column::of_values(Kind::Text, [Value::Missing].into_iter().chain(values));
        let markers = dictionary
            .texts()
            .map(str::trim)
            .filter(|text| !text.is_empty() && self.is_marker(text));
        raw.reading.add_missing(markers);
        if entries.kind != Kind::Text {
            Some(entries.take(codes).dense().named(&raw.column.name))
        } else {
            None
        }
    }

    fn numbers(&mut self, raw: &mut Raw, comma: bool) -> Option<Column> {
        let mut units = BTreeSet::new();
        let mut grouped = false;
        let mut bracketed = false;
        let mut rounded = false;
        let column = self.typed(raw, |text| {
            let number = number::parse(text, comma)?;
            if !units.contains(number.unit) {
                units.insert(number.unit.to_owned());
            }
            (grouped, bracketed, rounded) = (
                grouped | number.grouped,
                bracketed | number.bracketed,
                rounded | number.rounded,
            );
            Some(number.value)
        })?;
        let name = &column.name;
        let signs: Vec<&String> = units.iter().filter(|unit| !unit.is_empty()).collect();
        let as_text = |text: String| {
            Note::warning(text).sets(
                "Read as text",
                json!({"columns": [{"column": name, "to": "text"}]}),
            )
        };
        if signs.len() > 1 || (units.contains("%") && units.len() > 1) {
            self.notes.push(as_text(format!(
                "“{name}” mixes values with and without {}. They were read as plain numbers, with \
                 no exchange or scaling but for percentages.",
                listed(&signs, 4)
            )));
        }
        if rounded {
            self.notes.push(as_text(format!(
                "“{name}” has more digits than a number holds, and was rounded to about 16."
            )));
        }
        for sign in &signs {
            self.remark(
                if *sign == "%" {
                    "Percentages became shares (12% is 0.12)".into()
                } else {
                    format!("The currency sign {sign} was removed")
                },
                &column,
            );
        }
        let decisions = [
            (
                comma && column.kind == Kind::Number,
                "The comma is the decimal mark",
            ),
            (grouped, "Digit groups were joined"),
            (bracketed, "Brackets or a trailing minus mean negative"),
        ];
        for (_, what) in decisions.into_iter().filter(|(holds, _)| *holds) {
            self.remark(what, &column);
        }
        (raw.reading.decimal_comma, raw.reading.decorated) =
            (comma, grouped || bracketed || !signs.is_empty());
        Some(column)
    }

    /// Says of numbers that have been parsed what [`Self::numbers`] would have.
    fn tell_of_spellings(&mut self, raw: &mut Raw) {
        let (texts, comma) = raw.spellings.take().unwrap_or_default();
        let mut examples = Raw::new(Column::of_labels(texts).named(&raw.column.name), true);
        self.numbers(&mut examples, comma);
        (raw.reading.decimal_comma, raw.reading.decorated) = (comma, examples.reading.decorated);
    }

    fn dates(&mut self, raw: &mut Raw, day_first: bool) -> Option<Column> {
        let (name, chosen) = (&raw.column.name, self.reader.step.zones);
        let offsets = Offsets::of(self.filled(&raw.column).map(|(_, text)| text), day_first);
        let wall_clock = offsets.keep_the_clock(chosen, self.reader.format);
        self.notes
            .extend(offsets.note(name, chosen, self.reader.format));
        if let Some(offset) = offsets
            .shared()
            .filter(|_| chosen == Zones::Auto && self.reader.format > 1)
        {
            self.clocks.push((name.clone(), offset));
        }
        raw.reading.wall_clock = wall_clock;
        let (mut ordered, mut short_years) = (false, BTreeSet::new());
        let value = |moment: date::Moment| {
            if wall_clock {
                moment.as_written()
            } else {
                moment.value
            }
        };
        let mut column = self.typed(raw, |text| {
            let moment = date::parse(text, day_first)?;
            ordered |= moment.needs_order;
            if moment.short_year {
                short_years.extend(year_of(moment.as_written()).map(|year| year % 100));
            }
            Some(value(moment))
        })?;
        if ordered {
            let first = if day_first { "day" } else { "month" };
            self.remark(format!("Dates have the {first} first"), &column);
        }
        let century = Century::settled(&column.name, &short_years, self.reader);
        if !short_years.is_empty() {
            let last = century
                .as_ref()
                .map_or(USUAL_LAST_YEAR, |century| century.last_year);
            self.remark(
                format!("Two-digit years were taken as {} to {last}", last - 99),
                &column,
            );
        }
        if let Some(century) = century {
            column = self.typed(raw, |text| {
                let moment = date::parse(text, day_first)?;
                if moment.short_year {
                    century.moved(value(moment))
                } else {
                    Some(value(moment))
                }
            })?;
        }
        let iso = self.filled(&raw.column).all(|(_, text)| {
            text.get(4..5) == Some("-")
                && text.get(7..8) == Some("-")
                && !text.ends_with(['M', 'm'])
        });
        raw.reading.date_order = if iso {
            "ymd"
        } else if day_first {
            "dmy"
        } else {
            "mdy"
        }
        .into();
        Some(column)
    }

    fn text(&mut self, raw: &mut Raw) -> Column {
        let column = self.without_markers(raw);
        self.explain_text(&column);
        column
    }

    fn without_markers(&self, raw: &mut Raw) -> Column {
        let column = &raw.column;
        let is_code = |text: &str| {
            (2..=4).contains(&text.len()) && text.bytes().all(|c| c.is_ascii_uppercase())
        };
        let filled = self.filled(column).count();
        let among_codes = filled > 0
            && self
                .filled(column)
                .filter(|(_, text)| is_code(text))
                .count()
                * 2
                >= filled;
        let is_marker = |text: &&str| {
            if self.reader.step.missing.is_empty() {
                text.is_empty() || (MISSING.contains(text) && !(among_codes && *text == "NA"))
            } else {
                self.is_marker(text)
            }
        };
        let markers: Vec<String> = column
            .texts()
            .texts()
            .filter(is_marker)
            .map(String::from)
            .collect();
        let cleaned = if markers.is_empty() {
            column.clone()
        } else {
            column
                .map_texts(|text| {
                    if !is_marker(&text) {
                        Some(text.to_owned())
                    } else {
                        None
                    }
                })
                .named(&column.name)
        };

        let markers = markers.iter().filter(|marker| !marker.is_empty());
        raw.reading.add_missing(markers.map(String::as_str));
        cleaned
    }

    /// Says why a column that is nearly numbers or dates stayed text.
    fn explain_text(&mut self, column: &Column) {
        let is_number = |text: &str, comma: bool| number::parse(text, comma).is_some();
        let is_date = |text: &str, day_first: bool| date::parse(text, day_first).is_some();
        let is_period = |text: &str, _| period::parse(text).is_some_and(|span| !span.short_year);
        for (kind, test) in [
            ("number", is_number as fn(&str, bool) -> bool),
            ("date", is_date),
            (PERIOD, is_period),
        ] {
            let passes = |way: bool| {
                self.filled(column)
                    .take(200)
                    .filter(|(_, text)| test(text, way))
                    .count()
            };
            let way = passes(true) > passes(false);
            let is_known = kind != PERIOD || self.reader.format > 1;
            if !is_known || passes(way) * 3 <= self.filled(column).take(200).count() {
                continue;
            }
            let (codes, dictionary) = column.codes();
            let mut fails = vec![false; dictionary.codes()];
            for (code, text) in self.filled(column) {
                fails[code as usize] = !test(text, way);
            }
            let rows = rows_where(codes.len(), |row| fails[codes[row] as usize]);
            let name = &column.name;
            if rows.is_empty() && kind == PERIOD {
                let note = Note::plain(format!(
                    "“{name}” stays text, though it could be months or quarters."
                ));
                self.notes.push(as_dates(note, name));
            } else if rows.is_empty() {
                self.remark(
                    "Codes with leading zeros, or too many digits for a number, stay text",
                    column,
                );
            } else if rows.len()
                <= ((codes.len() - column.missing_count()) / 5).max(usize::from(codes.len() > 2))
            {
                let text = format!(
                    "“{name}” was read as text, because {} not a {kind}: {}.",
                    counted(rows.len(), "cell") + if rows.len() == 1 { " is" } else { " are" },
                    cells_at(column, &rows)
                );
                let (note, label) = (Note::warning(text), format!("Convert to {kind}s"));
                self.notes.push(match kind {
                    PERIOD => as_dates(note, name),
                    _ => note.adds(
                        &label,
                        "change_type",
                        json!({"columns": [name], "to": kind}),
                    ),
                });
            }
            return;
        }
    }

    fn doubt(
        &mut self,
        raw: &Raw,
        code: u32,
        read: fn(&str, bool) -> Option<Value<'static>>,
        way: bool,
        other: notebook::Json,
    ) {
        let text = raw
            .column
            .texts()
            .get(code)
            .unwrap_or_default()
            .trim()
            .to_owned();
        let [taken, passed] = [way, !way].map(|way| read(&text, way).unwrap_or(Value::Missing));
        let note = Note::warning(format!(
            "“{}” is ambiguous: {text} was read as {taken}, but could mean {passed}.",
            raw.column.name
        ));
        self.notes
            .push(note.sets(&format!("Read it as {passed}"), other));
    }
}

/// Gives the open columns their types.
pub fn infer(columns: &mut [Raw], reader: &mut Reader) {
    let (step, usual, mut respeller) = (reader.step, reader.usual, Respeller::default());
    let shape = |raw: &mut Raw| match Shape::of(raw, step) {
        _ if matches!(raw.spellings, Some((_, true))) => Shape::Numbers(Fit::Only(true)),
        Shape::Text if raw.open && respeller.respell(raw, reader) => Shape::of(raw, step),
        shape => shape,
    };
    let shapes: Vec<Shape> = columns.iter_mut().map(shape).collect();
    let mut inference = Inference {
        reader,
        clocks: vec![],
        notes: respeller.notes().collect(),
        remarks: BTreeMap::new(),
    };
    let shown = |shape: fn(Fit) -> Shape, way: bool| shapes.contains(&shape(Fit::Only(way)));
    let agreed = |no: bool, yes: bool| (no != yes).then_some(yes);
    let chosen_comma =
        (step.decimal != DecimalMark::Auto).then_some(step.decimal == DecimalMark::Comma);
    let chosen_order = (step.dates != DateOrder::Auto).then_some(step.dates == DateOrder::DayFirst);
    let shown_comma = agreed(
        shown(Shape::Numbers, false) || columns.iter().any(|raw| raw.proves_point),
        shown(Shape::Numbers, true),
    );
    let comma = chosen_comma.or(shown_comma).unwrap_or(usual.decimal_comma);
    let day_first = chosen_order
        .or(agreed(
            shown(Shape::Dates, false),
            shown(Shape::Dates, true),
        ))
        .unwrap_or(usual.day_first || comma);

    for (raw, shape) in columns.iter_mut().zip(&shapes) {
        let first =
            |raw: &Raw, code: u32| raw.column.texts().get(code).unwrap_or_default().to_owned();
        let typed = match *shape {
            _ if raw.spellings.is_some() => {
                inference.tell_of_spellings(raw);
                None
            }
            Shape::Numbers(_) if inference.keeps_codes(raw) => Some(inference.without_markers(raw)),
            Shape::Clock(clock) => inference.clock(raw, clock),
            Shape::Numbers(Fit::Only(way)) => inference.numbers(raw, way),
            Shape::Numbers(Fit::Either) => inference.numbers(raw, false),
            Shape::Numbers(Fit::Ambiguous(code)) => {
                // 1.234 beside other columns of plain decimals is in no real doubt.
                if chosen_comma.is_none()
                    && (shown_comma != Some(false) || first(raw, code).contains(','))
                {
                    inference.doubt(
                        raw,
                        code,
                        number_value,
                        comma,
                        json!({"decimal": if comma { "point" } else { "comma" }}),
                    );
                }
                inference.numbers(raw, comma)
            }
            Shape::Dates(Fit::Only(way)) => inference.dates(raw, way),
            Shape::Dates(Fit::Either) => inference.dates(raw, day_first),
            Shape::Dates(Fit::Ambiguous(code)) => {
                let day_first = day_first
                    || (chosen_order.is_none()
                        && first(raw, code)
                            .split(' ')
                            .next()
                            .is_some_and(|date| date.matches('.').count() == 2));
                if chosen_order.is_none() {
                    inference.doubt(
                        raw,
                        code,
                        date_value,
                        day_first,
                        json!({"dates": if day_first { "month_first" } else { "day_first" }}),
                    );
                }
                inference.dates(raw, day_first)
            }
            Shape::Booleans => inference.typed(raw, |text| boolean(text).map(Value::Boolean)),
            Shape::Text => None,
        };
        if let Some(column) = typed.or_else(|| {
            if raw.open {
                Some(inference.text(raw))
            } else {
                None
            }
        }) {
            raw.column = column.inheriting(&raw.column.details);
        }
        let may_be_dates = raw.column.kind == Kind::Integer && !raw.is_declared;
        if may_be_dates && inference.reader.override_for(&raw.column.name).is_none() {
            stamps::settle(raw, inference.reader);
        }
        for marker in &raw.reading.missing {
            inference.remark(format!("“{marker}” means missing"), &raw.column);
        }
    }
    inference.notes.extend(different_clocks(&inference.clocks));
    let remarks = inference
        .remarks
        .iter()
        .map(|(what, names)| Note::plain(format!("{what} in {}.", listed(names, 4))));
    let notes = inference.notes.iter().cloned().chain(remarks);
    inference.reader.notes.extend(notes);
}
