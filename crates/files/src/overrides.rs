//! Columns whose type the settings give.

use crate::centuries::{Century, short_years};
use crate::raw::Raw;
use crate::reader::Reader;
use crate::respell::Respeller;
use notebook::result::Tone;
use notebook::steps::ColumnOverride;
use notebook::{Kind, Result};
use table::Column;
use table::naming::unit_of_time;
use table::parse::convert::{Style, converted, failures, widened};
use table::parse::date;
use table::parse::zones::Offsets;

/// Writes two-digit years out, unless they are in the usual century.
fn settle_century(column: &mut Column, day_first: bool, reader: &mut Reader) {
    let Some(century) = Century::settled(&column.name, &short_years(column, day_first), reader)
    else {
        return;
    };
    let in_full = |text: &str| {
        let short = date::parse(text.trim(), day_first).filter(|moment| moment.short_year);
        let moved = short.and_then(|moment| century.moved(moment.as_written()));
        Some(moved.map_or_else(|| text.to_owned(), |value| value.to_string()))
    };
    *column = column
        .map_texts(in_full)
        .named(&column.name)
        .inheriting(&column.details);
}

/// Gives a column the type that the settings ask for.
pub fn convert(raw: &mut Raw, wanted: &ColumnOverride, reader: &mut Reader) -> Result<()> {
    let kind = Kind::named(wanted.to.id()).unwrap_or(Kind::Text);
    let mut written = Raw::new(raw.column.clone(), true);
    if kind.is_time() && raw.column.kind.is_numeric() {
        written.column = widened(&raw.column, Kind::Text);
    }
    let mut respeller = Respeller::default();
    if (kind.is_numeric() || kind.is_time()) && respeller.respell(&mut written, reader) {
        reader
            .notes
            .extend(respeller.notes().filter(|note| note.tone == Tone::Warning));
        (*raw, reader.reading.needs_copy) = (written, true);
    }
    let mut style = Style::for_column(&raw.column, wanted.decimal, wanted.dates);
    style.unit = wanted
        .unit
        .micros()
        .or_else(|| unit_of_time(&raw.column.name));
    if kind.is_time() || kind == Kind::Time {
        let offsets = Offsets::of(raw.column.present_texts().into_iter(), style.day_first);
        style.wall_clock = offsets.keep_the_clock(reader.step.zones, reader.format);
        reader
            .notes
            .extend(offsets.note(&raw.column.name, reader.step.zones, reader.format));
    }
    if kind.is_time() {
        settle_century(&mut raw.column, style.day_first, reader);
    }
    let changed = converted(&raw.column, kind, style, false)?;
    reader.notes.extend(failures(&raw.column, &changed));
    *raw = Raw {
        reading: style.reading(),
        ..Raw::new(changed, false)
    };
    Ok(())
}
