//! A table's rows. They are one piece of HTML, which is much quicker to scroll than a view for each
//! cell.

use super::fetching::Fetched;
use notebook::format::count;
use notebook::html::escaped;
use std::fmt::Write;

/// The class that holds a column in sight, if it is one of the `pins`. The page's security policy
/// forbids inline styles, so the table's own variables say where.
pub fn pin_class(pins: &[usize], column: usize) -> String {
    let place = pins.iter().position(|pin| *pin == column);
    place.map_or(String::new(), |place| format!(" pinned pin{place}"))
}

/// Whether a cell shows what is being looked for, which is in small letters.
fn is_found(shown: &str, wanted: &str, is_numeric: bool) -> bool {
    let bare = |text: &str| {
        if is_numeric {
            text.replace(',', "")
        } else {
            text.to_lowercase()
        }
    };
    !bare(wanted).is_empty() && bare(shown).contains(&bare(wanted))
}

pub fn body(Fetched { of, rows, columns }: &Fetched, pins: &[usize], wanted: &str) -> String {
    let mut html = String::new();
    for (line, row) in rows.clone().enumerate() {
        // Totals have no number, so that the others keep those that notes and later steps give.
        let (class, number) = match of.totals.rows.binary_search(&row) {
            Ok(_) => ("total", "<span class=\"unseen\">Total</span>".into()),
            Err(totals_above) => ("", count(row + 1 - totals_above)),
        };
        _ = write!(
            html,
            "<tr class=\"{class}\" aria-rowindex=\"{}\">\
             <th scope=\"row\" aria-colindex=\"1\">{number}</th>",
            row + 2
        );
        for (at, column) in columns {
            let (Some(value), name) = (
                column.values.get(line),
                of.columns.get(*at).map(|own| &own.name),
            ) else {
                continue;
            };
            let shown = value
                .as_ref()
                .map(|text| column.glance.details.shown(column.kind, text));
            let is_edited = of
                .edited
                .iter()
                .any(|(own, column)| *own == row && Some(column) == name);
            let class = [
                (column.kind.is_measured(), " right"),
                (
                    is_edited || name.is_some_and(|name| of.has_changed(name)),
                    " changed",
                ),
                (is_edited, " edited"),
                (name.is_none(), " total"),
                (value.is_none(), " missing"),
                (
                    shown
                        .as_ref()
                        .is_some_and(|shown| is_found(shown, wanted, column.kind.is_numeric())),
                    " found",
                ),
            ]
            .map(|(applies, name)| if applies { name } else { "" })
            .concat();
            let title = value
                .as_ref()
                .map(|text| format!(" title=\"{}\"", escaped(text)));
            _ = write!(
                html,
                "<td role=\"gridcell\" aria-colindex=\"{}\" class=\"{class}{}\"{}>{}</td>",
                at + 2,
                pin_class(pins, *at),
                title.unwrap_or_default(),
                escaped(shown.as_deref().unwrap_or("missing"))
            );
        }
        html += "</tr>";
    }
    html
}
