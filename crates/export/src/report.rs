//! A whole notebook as one HTML report.

use notebook::format::counted;
use notebook::html::{escaped, grid, markdown};
use notebook::result::{Block, CellResult, Grid, Tone};
use notebook::steps::{Role, Step, or};
use notebook::{Cell, Notebook};

const FIGURE_WIDTH: f64 = 780.0;

fn table_html(shown: &Grid, result: &CellResult) -> String {
    let mut html = format!("<div class=\"table\">{}</div>", grid(shown));
    let (rows, columns) = (result.shown_rows(), result.shown_columns().count());
    if shown.rows.len() < rows || shown.names.len() < columns {
        html += &format!(
            "<p class=\"note\">{} of {}, and {} of {}.</p>",
            shown.rows.len(),
            counted(rows, "row"),
            shown.names.len(),
            counted(columns, "column")
        );
    }
    html
}

fn cell_html(cell: &Cell, result: &CellResult, excerpt: Option<&Grid>) -> String {
    if let Ok(Step::Text(text)) = cell.read() {
        return markdown(&text.text);
    }
    let paragraph = |class: &str, text: &str| format!("<p class=\"{class}\">{}</p>", escaped(text));
    let mut html = format!("<h3>{}</h3>", escaped(&cell.heading()));
    if !cell.title.is_empty() {
        html += &paragraph("note", &cell.sentence());
    }
    html += &result.problem.as_ref().map_or_else(
        || paragraph("summary", &result.summary),
        |problem| paragraph("warning", &problem.message),
    );
    html.extend(
        result
            .finding
            .iter()
            .map(|finding| paragraph("finding", &finding.plain)),
    );
    html.extend(
        result
            .notes
            .iter()
            .filter(|note| note.tone != Tone::Suggestion)
            .map(|note| {
                paragraph(
                    if note.tone == Tone::Warning {
                        "warning"
                    } else {
                        "note"
                    },
                    &note.text,
                )
            }),
    );
    for section in result
        .sections
        .iter()
        .filter(|_| cell.role() != Role::Source)
    {
        if result.sections.len() > 1 {
            html += &format!("<h4>{}</h4>", escaped(&section.title));
        }
        html.extend(section.blocks.iter().map(|block| match block {
            Block::Sentence(text) => paragraph("", text),
            Block::Grid(rows) => format!("<div class=\"table\">{}</div>", grid(rows)),
            Block::Figure(figure) => format!(
                "<figure>{}<figcaption>{}</figcaption></figure>",
                chart::svg(figure, FIGURE_WIDTH, &chart::Theme::LIGHT),
                escaped(&figure.notes.join(" "))
            ),
        }));
    }
    html.extend(
        result
            .finding
            .iter()
            .map(|finding| paragraph("note", &finding.formal)),
    );
    html.extend(excerpt.map(|excerpt| table_html(excerpt, result)));
    format!("<section>{html}</section>")
}

/// `excerpts` has an entry for each cell.
pub fn report(notebook: &Notebook, results: &[CellResult], excerpts: &[Option<Grid>]) -> String {
    let cells = notebook
        .cells
        .iter()
        .zip(results)
        .zip(excerpts)
        .filter(|((cell, _), _)| !cell.off && !cell.unreported);
    let body: Vec<String> = cells
        .map(|((cell, result), excerpt)| cell_html(cell, result, excerpt.as_ref()))
        .collect();
    let title = escaped(or(&notebook.title, "Untitled"));
    let style = include_str!("report.css");
    let body = body.join("\n");
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" \
         content=\"width=device-width\"><meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src \
         'unsafe-inline'\"><title>{title}</title><style>{style}</style></head>\\
         n<body><main><h1>{title}</h1>\n{body}\n<footer>Made with \
         Quern</footer></main></body></html>\n"
    )
}
