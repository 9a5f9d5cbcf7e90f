//! A table's rows. They are one piece of HTML, which is much quicker to scroll than a view for each
//! cell.

use crate::state::Shared;
use notebook::format::count;
use notebook::html::escaped;
use notebook::result::Window;
use std::fmt::Write;

pub fn body(window: &Window, result: &Shared) -> String {
    let mut html = String::new();
    let infos = result
        .columns
        .iter()
        .skip(window.first_column)
        .take(window.columns.len());
    let infos: Vec<_> = infos
        .map(|info| (info, result.details_of(&info.name)))
        .collect();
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
        for (column, (info, details)) in window.columns.iter().zip(&infos) {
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
                    escaped(&details.shown(column.kind, text))
                ),
            };
        }
        html += "</tr>";
    }
    html
}
