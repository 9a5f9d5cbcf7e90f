//! A whole notebook as one HTML report.

use notebook::format::{counted, readable, shortened};
use notebook::html::{escaped, grid, markdown};
use notebook::result::{Block, CellResult, Grid, Tone};
use notebook::steps::{Role, Step, or};
use notebook::{Cell, Notebook};
use table::Table;

pub const REPORT_ROWS: usize = 50;
const REPORT_COLUMNS: usize = 12;

fn table_html(table: &Table, result: &CellResult, rows: usize) -> String {
    // Where not all fit, the columns that the cell made take the last places.
    let made: Vec<usize> = (REPORT_COLUMNS..table.columns.len())
        .filter(|at| result.written.contains(&table.columns[*at].name))
        .take(REPORT_COLUMNS / 2)
        .collect();
    let columns: Vec<_> =
        (0..table.columns.len().min(REPORT_COLUMNS - made.len())).chain(made).map(|at| &table.columns[at]).collect();
    let row = |row: usize| {
        columns
            .iter()
            .map(|column| {
                if column.kind.is_numeric() {
                    readable(&column.get(row).to_string())
                } else {
                    shortened(&column.get(row).to_string(), 120)
                }
            })
            .collect()
    };
    let shown =
        Grid::new(&columns.iter().map(|column| &column.name).collect::<Vec<_>>(), (0..table.rows.min(rows)).map(row));
    let is_part = shown.rows.len() < result.rows || columns.len() < table.columns.len();
    let note = format!(
        "<p class=\"note\">{} of {}, and {} of {}.</p>",
        shown.rows.len(),
        counted(result.rows, "row"),
        columns.len(),
        counted(table.columns.len(), "column")
    );
    format!("<div class=\"table\">{}</div>{}", grid(&shown), if is_part { &note } else { "" })
}

fn cell_html(cell: &Cell, result: &CellResult, table: Option<&Table>) -> String {
    if let Ok(Step::Text(text)) = cell.read() {
        return markdown(&text.text);
    }
    let paragraph = |class: &str, text: &str| format!("<p class=\"{class}\">{}</p>", escaped(text));
    let mut html = format!("<h3>{}</h3>", escaped(&cell.heading()));
    html.extend((!cell.title.is_empty()).then(|| paragraph("note", &cell.sentence())));
    html += &result
        .problem
        .as_ref()
        .map_or_else(|| paragraph("summary", &result.summary), |problem| paragraph("warning", &problem.message));
    html.extend(
        result
            .notes
            .iter()
            .filter(|note| note.tone != Tone::Suggestion)
            .map(|note| paragraph(if note.tone == Tone::Warning { "warning" } else { "note" }, &note.text)),
    );
    for section in result.sections.iter().filter(|_| cell.role() != Role::Source) {
        html.extend((result.sections.len() > 1).then(|| format!("<h4>{}</h4>", escaped(&section.title))));
        html.extend(section.blocks.iter().map(|block| match block {
            Block::Sentence(text) => paragraph("", text),
            Block::Grid(rows) => format!("<div class=\"table\">{}</div>", grid(rows)),
            Block::Figure(figure) => format!(
                "<figure>{}<figcaption>{}</figcaption></figure>",
                chart::svg(figure, 780.0, &chart::Theme::LIGHT),
                escaped(&figure.notes.join(" "))
            ),
        }));
    }
    let rows = match cell.role() {
        Role::Source => 5,
        Role::Branch if result.sections.is_empty() || cell.step == "compare_models" => REPORT_ROWS,
        _ => 0,
    };
    html.extend(table.filter(|_| rows > 0).map(|table| table_html(table, result, rows)));
    format!("<section>{html}</section>")
}

/// `tables` holds the first rows of each cell that has a table.
pub fn report(notebook: &Notebook, results: &[CellResult], tables: &[Option<Table>]) -> String {
    let cells = notebook.cells.iter().zip(results).zip(tables).filter(|((cell, _), _)| !cell.off && !cell.unreported);
    let body: Vec<String> = cells.map(|((cell, result), table)| cell_html(cell, result, table.as_ref())).collect();
    let title = escaped(or(&notebook.title, "Untitled"));
    let style = include_str!("report.css");
    let body = body.join("\n");
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         <title>{title}</title><style>{style}</style></head>\n<body><main><h1>{title}</h1>\n{body}\n<footer>Made with Quern</footer></main></body></html>\n"
    )
}
