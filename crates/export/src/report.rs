//! A whole notebook as one HTML report.

use notebook::figure::Figure;
use notebook::html::{self, escaped, paragraph};
use notebook::readers::{ROW, Tile};
use notebook::result::{Block, CellResult, Grid};
use notebook::steps::{Role, or};
use notebook::{Cell, Notebook};

/// As the styles have them: the page, the gap between tiles, and a tile's padding and border.
const PAGE_WIDTH: f64 = 940.0;
const GAP: f64 = 16.0;
const MARGINS: f64 = 34.0;
const PHONE_WIDTH: f64 = 340.0;
/// A larger picture is not drawn a second time for phones.
const MOST_DOUBLED_BYTES: usize = 100_000;

fn figure_html(figure: &Figure, width: f64) -> String {
    let svg = |width: f64| chart::svg(figure, width, &chart::Theme::LIGHT);
    let mut pictures = svg(width);
    if width > 1.3 * PHONE_WIDTH && pictures.len() <= MOST_DOUBLED_BYTES {
        pictures = format!(
            "<div class=\"wide\">{pictures}</div><div class=\"narrow\">{}</div>",
            svg(PHONE_WIDTH)
        );
    }
    format!(
        "<figure>{pictures}<figcaption>{}</figcaption></figure>",
        escaped(&figure.notes.join(" "))
    )
}

fn grid_html(grid: &Grid) -> String {
    format!("<div class=\"grid\">{}</div>", html::grid(grid))
}

fn result_html(cell: &Cell, result: &CellResult, excerpt: Option<&Grid>, width: f64) -> String {
    let mut all = Vec::from_iter(
        cell.tile_heading()
            .map(|heading| format!("<h2>{}</h2>", escaped(&heading))),
    );
    all.extend(
        result
            .finding
            .iter()
            .map(|finding| paragraph("finding", &finding.plain)),
    );
    all.extend(
        cell.tells_its_summary()
            .then(|| paragraph("summary", &result.summary)),
    );
    all.extend(result.troubles().map(|text| paragraph("warning", text)));
    for section in result
        .sections
        .iter()
        .filter(|_| cell.role() != Role::Source)
    {
        if result.sections.len() > 1 {
            all.push(format!("<h3>{}</h3>", escaped(&section.title)));
        }
        all.extend(section.blocks.iter().map(|block| match block {
            Block::Sentence(text) => paragraph("sentence", text),
            Block::Grid(grid) => grid_html(grid),
            Block::Figure(figure) => figure_html(figure, width),
            Block::Headline(headline) => html::headline(headline),
        }));
    }
    all.extend(
        result
            .finding
            .iter()
            .map(|finding| paragraph("note", &finding.formal)),
    );
    if let Some(excerpt) = excerpt {
        all.push(grid_html(excerpt));
        all.extend(html::extent(excerpt, result).map(|text| paragraph("note", &text)));
    }
    all.concat()
}

/// `excerpts` has an entry for each cell.
pub fn report(notebook: &Notebook, results: &[CellResult], excerpts: &[Option<Grid>]) -> String {
    let result_at = |at: usize| results.get(at);
    let control = |at: usize| {
        let (control, result) = (notebook.cells[at].control()?, &results[at]);
        let warnings: String = result
            .troubles()
            .map(|text| paragraph("warning", text))
            .collect();
        Some(format!(
            "<div><span>{}</span> <b>{}</b>{warnings}</div>",
            escaped(control.caption()),
            escaped(&result.summary)
        ))
    };
    let tile = |Tile { at, width }: Tile| {
        let cell = &notebook.cells[at];
        let (class, inside) = if cell.role() == Role::Note {
            (
                "prose",
                html::markdown_quoting(cell.text(), &mut |inside| {
                    notebook.figure(inside, &result_at)
                }),
            )
        } else {
            let pixels = (PAGE_WIDTH + GAP) * width as f64 / ROW as f64 - GAP - MARGINS;
            (
                "card",
                result_html(cell, &results[at], excerpts[at].as_ref(), pixels.floor()),
            )
        };
        format!(
            "<section class=\"tile {class} span-{width}\" data-cell=\"{}\">{inside}</section>\n",
            escaped(&cell.id)
        )
    };
    let controls: String = notebook
        .shown_controls()
        .into_iter()
        .filter_map(control)
        .collect();
    let tiles: String = notebook.tiles().into_iter().map(tile).collect();
    let method = html::method(&notebook.method(&result_at));
    let title = escaped(or(&notebook.title, "Untitled"));
    let style = concat!(include_str!("report.css"), include_str!("tiles.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         <title>{title}</title><style>{style}</style></head>\n\
         <body><main class=\"readers\"><h1>{title}</h1><div class=\"controls\">{controls}</div>\n\
         <div class=\"tiles\">{tiles}</div><details class=\"method\">{method}</details>\n\
         <footer>Made with Quern</footer></main></body></html>\n"
    )
}
