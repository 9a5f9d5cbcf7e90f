//! What only text has at the top of a table: comments, and R's header with no name for its rows.

use crate::layout::{
    Heading, Row, Sample, filled, has_header, is_value, is_words, rows_above, usual_width,
};
use crate::reader::Reader;
use notebook::result::Note;
use notebook::steps::Answer;
use std::collections::HashSet;

/// Passes over comments and blank rows. A comment can be as wide as the table, but `#,name` and
/// `# of items,name` are names.
fn past_comments(rows: &[Row], mut above: usize, reader: &mut Reader) -> usize {
    let (comments, width) = (reader.step.comments, usual_width(rows.iter()));
    while comments != Answer::No && above + 1 < rows.len() {
        let (row, next) = (&rows[above], &rows[above + 1]);
        let is_skipped = if filled(row) == 0 || comments == Answer::Yes && row[0].starts_with('#') {
            true
        } else if row[0].starts_with("# ") && row.len() == width && width > 1 {
            let is_named_below = rows[above + 2..].iter().any(|row| !is_words(row));
            let reads_as_name =
                row[0].starts_with("# of ") || !next[0].starts_with('#') && !is_named_below;
            is_words(next) && !(reads_as_name && reader.improves("take its first line as names"))
        } else {
            row[0].starts_with("# ")
        };
        if !is_skipped {
            break;
        }
        above += 1;
    }
    above
}

/// Whether the comment over a table with no header holds its names, as in `# x y z`.
fn has_names_in_comment(rows: &[Row], above: usize) -> bool {
    let Some(comment) = above.checked_sub(1).map(|at| &rows[at]) else {
        return false;
    };
    comment[0] == "#"
        && comment.len() == rows[above].len() + 1
        && !comment.iter().any(|cell| is_value(cell))
        && !has_header(&rows[above..])
}

/// The table's first row. `titles` counts the lines above it, if finding its columns showed that.
pub fn top_of_table(sample: &mut Sample, titles: Option<usize>, reader: &mut Reader) -> usize {
    let above = match titles {
        _ if reader.step.skip.is_some() => 0,
        Some(titles) => sample
            .lines
            .partition_point(|line| line - sample.lines[0] < titles),
        None => rows_above(&sample.rows, reader),
    };
    let above = past_comments(&sample.rows, above, reader);
    let may_have_names = titles.is_some() && reader.step.header != Answer::No;
    if may_have_names && above < sample.rows.len() && has_names_in_comment(&sample.rows, above) {
        sample.rows[above - 1].remove(0);
        return above - 1;
    }
    above
}

/// Adds a first name, if each row starts with a name of its own that has none above it.
pub fn name_row_names(heading: &mut Heading, sample: &mut Sample, reader: &mut Reader) {
    let (names, rows) = (&heading.names, &sample.rows[heading.data..]);
    let body: Vec<&Row> = rows.iter().filter(|row| filled(row) > 0).collect();
    let has_row_names = heading.data == heading.start + 1
        && body.len() > 1
        && names.iter().all(|name| !name.is_empty())
        && body.iter().all(|row| row.len() == names.len() + 1)
        && body.iter().any(|row| !row[names.len()].is_empty())
        && body.iter().map(|row| &row[0]).collect::<HashSet<_>>().len() == body.len();
    if has_row_names && reader.improves("give its row names a column of their own") {
        heading.names.insert(0, "row name".into());
        sample.rows[heading.start].insert(0, String::new());
        reader.notes.push(Note::plain(
            "The header is one name short, so the first column was taken as row names.",
        ));
    }
}
