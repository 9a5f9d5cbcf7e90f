//! A table's rows. They are one piece of HTML, which is much quicker to scroll than a view for each
//! cell.

use crate::state::Shared;
use notebook::format::{count, readable};
use notebook::html::escaped;
use notebook::result::Window;
use std::fmt::Write;

pub fn body(window: &Window, result: &Shared) -> String {
    let mut html = String::new();
    for row in 0..window
        .columns
        .first()
        .map_or(0, |column| column.values.len())
    {
        _ = write!(
            html,
            "<tr><th scope=\"row\">{}</th>",
            count(window.first_row + row + 1)
        );
        for (column, info) in window
            .columns
            .iter()
            .zip(result.columns.iter().skip(window.first_column))
        {
            let class = [
                (column.kind.is_measured(), " right"),
                (result.has_changed(&info.name), " changed"),
            ]
            .map(|(applies, name)| if applies { name } else { "" })
            .concat();
            _ = match &column.values[row] {
                None => write!(html, "<td class=\"missing{class}\">missing</td>"),
                Some(text) => write!(
                    html,
                    "<td class=\"{class}\" title=\"{}\">{}</td>",
                    escaped(text),
                    escaped(&if column.kind.is_numeric() {
                        readable(text)
                    } else {
                        text.clone()
                    })
                ),
            };
        }
        html += "</tr>";
    }
    html
}
