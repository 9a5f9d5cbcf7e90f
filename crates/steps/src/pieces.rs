//! Steps that take pieces out of a text, and tell of what they leave behind.

use crate::formulas::lowered;
use notebook::expr::Expr;
use notebook::format::counted;
use notebook::functions::Function;
use notebook::lower::FIRST_NUMBER_DOUBTS;
use notebook::result::Note;
use notebook::schema::Accepts::Textual;
use notebook::steps::{DecimalMark, ExtractText, Piece, SplitText};
use notebook::{Result, json};
use recipe::Made;
use table::parse::convert::cells_at;
use table::{Table, rows_where};

const MOST_PARTS: usize = 100;
/// First numbers that only a decimal comma explains, and those that only a point does.
const SHOWS_A_COMMA: &str = concat!(
    r"^[^0-9]*(?:[0-9]+(?:\.[0-9]{3})*,(?:[0-9]{1,2}|[0-9]{4,})(?:$|[^0-9,]|,[^0-9])",
    r"|0,[0-9]|[0-9]{1,3}(?:\.[0-9]{3}){2})"
);
const SHOWS_A_POINT: &str = concat!(
    r"^[^0-9]*(?:[0-9]+(?:,[0-9]{3})*\.(?:[0-9]{1,2}|[0-9]{4,})(?:$|[^0-9])",
    r"|0\.[0-9]|[0-9]{1,3}(?:,[0-9]{3}){2})"
);

/// Cuts a text into columns.
pub fn split(step: &SplitText, table: &Table) -> Result<Made> {
    let made = lowered(step, table)?;
    let column = table.column(&step.column)?;
    let last_piece = |text: &str| {
        text.split(&step.marker)
            .zip(1..)
            .filter(|(piece, _)| !piece.trim().is_empty())
            .last()
            .map_or(0, |(_, n)| n)
    };
    let pieces: Vec<usize> = [0]
        .into_iter()
        .chain(column.texts().texts().map(last_piece))
        .collect();
    let of_row = stats::pick(&pieces, &column.text_codes());
    let rows = rows_where(table.rows, |row| of_row[row] > step.parts);
    let Some(most) = stats::pick(&of_row, &rows).into_iter().max() else {
        return Ok(made);
    };
    let note = Note::warning(format!(
        "{} of “{}” had more than {}, and the rest are in no new column: {}.",
        counted(rows.len(), "cell"),
        column.name,
        counted(step.parts, "piece"),
        cells_at(column, &rows)
    ));
    Ok(made.noting([if most > MOST_PARTS {
        note
    } else {
        note.sets(&format!("Make {most} columns"), json!({ "parts": most }))
    }]))
}

/// Copies a piece of a text. A number's decimal mark is the one that more of the rows show.
pub fn extract(step: &ExtractText, table: &Table) -> Result<Made> {
    if step.piece != Piece::Number {
        return lowered(step, table);
    }
    let column = table.typed(&step.column, Textual)?;
    let matching = |pattern: &str| {
        query::rows_meeting(
            Function::RegexpLike.of([Expr::column(&column.name), Expr::text(pattern)]),
            table,
        )
    };
    let (commas, points) = (matching(SHOWS_A_COMMA)?, matching(SHOWS_A_POINT)?);
    let decimal = match step.decimal {
        DecimalMark::Auto if commas.len() > points.len() => DecimalMark::Comma,
        chosen => chosen,
    };
    let mut made = lowered(
        &ExtractText {
            decimal,
            ..step.clone()
        },
        table,
    )?;
    let (mark, against) = if decimal == DecimalMark::Comma {
        ("comma", points)
    } else {
        ("point", commas)
    };
    if !against.is_empty() {
        made.warn(format!(
            "The decimal mark in “{}” was taken to be the {mark}, which does not suit {}.",
            column.name,
            cells_at(column, &against)
        ));
    } else if decimal != step.decimal {
        let note = Note::plain(format!(
            "The comma is the decimal mark in “{}”.",
            column.name
        ));
        made.result
            .notes
            .push(note.sets("Use the point", json!({"decimal": "point"})));
    }
    let doubtful = matching(FIRST_NUMBER_DOUBTS)?;
    if !doubtful.is_empty() {
        made.warn(format!(
            "In “{}”, the first number may not be the whole amount: {}.",
            column.name,
            cells_at(column, &doubtful)
        ));
    }
    Ok(made)
}
