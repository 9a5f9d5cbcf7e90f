//! Users' text as inert HTML.

use crate::format::counted;
use crate::quoting;
use crate::readers::Method;
use crate::result::{CellResult, Fill, Grid, Headline};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, TextMergeStream};

/// Text that stays text in an element or an attribute.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Raw HTML stays text, images become their captions so that nothing is fetched, and only web and
/// mail links work.
pub fn markdown(source: &str) -> String {
    markdown_quoting(source, &mut |_| None)
}

/// As [`markdown`], with [figures](crate::quoting) in their places. They too stay text.
pub fn markdown_quoting(source: &str, figure: &mut dyn FnMut(&str) -> Option<String>) -> String {
    let mut in_link = false;
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let events = TextMergeStream::new(Parser::new_ext(source, options)).filter_map(|event| {
        Some(match event {
            Event::Text(text) => Event::Text(quoting::replaced(&text, figure).into()),
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
            Event::Start(Tag::Link { dest_url, .. }) => {
                in_link = ["https://", "http://", "mailto:"]
                    .iter()
                    .any(|scheme| dest_url.starts_with(scheme));
                let anchor = format!(
                    "<a href=\"{}\" target=\"_blank\" rel=\"noopener noreferrer\">",
                    escaped(&dest_url)
                );
                Event::InlineHtml(in_link.then_some(anchor)?.into())
            }
            Event::End(TagEnd::Link) => in_link.then_some(Event::InlineHtml("</a>".into()))?,
            other => other,
        })
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    // The page's security policy forbids inline styles.
    ["left", "center", "right"].iter().fold(html, |html, side| {
        html.replace(&format!(" style=\"text-align: {side}\">"), ">")
    })
}

/// A bar or a shade for one row. It is SVG, since the page's security policy forbids inline styles.
fn filling(fill: &Fill, row: usize) -> String {
    let Some(share) = fill.shares.get(row).filter(|share| !share.is_nan()) else {
        return String::new();
    };
    let (class, x, width, opacity) = if fill.is_bar {
        (
            if *share < fill.zero {
                "bar below"
            } else {
                "bar"
            },
            share.min(fill.zero),
            (share - fill.zero).abs(),
            1.0,
        )
    } else {
        ("shade", 0.0, 1.0, *share)
    };
    format!(
        "<svg class=\"{class}\" viewBox=\"0 0 1 1\" preserveAspectRatio=\"none\" \
         aria-hidden=\"true\">\
         <rect x=\"{x:.3}\" width=\"{width:.3}\" height=\"1\" opacity=\"{opacity:.2}\"/></svg>"
    )
}

/// A table with its numeric columns aligned right.
pub fn grid(grid: &Grid) -> String {
    /// Longer texts are given room, so that they do not wrap at every word.
    const LONGEST_WORDS: usize = 30;
    let numeric = |text: &str| {
        text.replace(" to ", " ")
            .chars()
            .all(|c| c.is_ascii_digit() || ".,%-–<e ±$€£¥₹()▲▼".contains(c))
    };
    let right: Vec<bool> = (0..grid.names.len())
        .map(|at| {
            grid.rows
                .iter()
                .all(|row| row.get(at).is_none_or(|text| numeric(text)))
        })
        .collect();
    let row = |tag: &str, texts: &[String], row: usize| {
        let cell = |(at, (text, right)): (usize, (&String, &bool))| {
            let fills = grid.fills.iter().filter(|fill| fill.column == at);
            let filling: String = fills.map(|fill| filling(fill, row)).collect();
            let class = match (filling.is_empty(), right) {
                (false, _) => " class=\"right filled\"",
                (true, true) => " class=\"right\"",
                (true, false) if text.len() > LONGEST_WORDS => " class=\"long\"",
                (true, false) => "",
            };
            format!("<{tag}{class}>{filling}{}</{tag}>", escaped(text))
        };
        format!(
            "<tr>{}</tr>",
            texts
                .iter()
                .zip(&right)
                .enumerate()
                .map(cell)
                .collect::<String>()
        )
    };
    let body: String = grid
        .rows
        .iter()
        .enumerate()
        .map(|(at, texts)| row("td", texts, at))
        .collect();
    format!(
        "<table><thead>{}</thead><tbody>{body}</tbody></table>",
        row("th", &grid.names, usize::MAX)
    )
}

/// A paragraph of a class.
pub fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>", escaped(text))
}

/// Says how much of a cell's table an excerpt is. `None` if it is all of it.
pub fn extent(excerpt: &Grid, result: &CellResult) -> Option<String> {
    let (rows, columns) = (result.shown_rows(), result.shown_columns().count());
    (excerpt.rows.len() < rows || excerpt.names.len() < columns).then(|| {
        format!(
            "{} of {}, and {} of {}.",
            excerpt.rows.len(),
            counted(rows, "row"),
            excerpt.names.len(),
            counted(columns, "column")
        )
    })
}

/// A big number, with its period and its change.
pub fn headline(headline: &Headline) -> String {
    let class = headline
        .is_good
        .map_or("", |is_good| if is_good { "good" } else { "bad" });
    let [text, period, change, before] = [
        &headline.text,
        &headline.period,
        &headline.change,
        &headline.before,
    ]
    .map(|text| escaped(text));
    format!(
        "<p class=\"headline\"><strong>{text}</strong> <span>{period}</span></p>\
         <p class=\"change\"><b class=\"{class}\">{change}</b> {before}</p>"
    )
}

/// The inside of a `details` element that lists the steps. Its summary counts their warnings.
pub fn method(steps: &[Method]) -> String {
    let item = |step: &Method| {
        let notes = step.notes.iter().map(|text| paragraph("note", text));
        let warnings = step.warnings.iter().map(|text| paragraph("warning", text));
        format!(
            "<li><h3>{}</h3>{}</li>",
            escaped(&step.heading),
            notes.chain(warnings).collect::<String>()
        )
    };
    let warned = match steps.iter().map(|step| step.warnings.len()).sum() {
        0 => String::new(),
        warnings => format!(", with <b>{}</b>", counted(warnings, "warning")),
    };
    format!(
        "<summary>Method: {}{warned}</summary><ol>{}</ol>",
        counted(steps.len(), "step"),
        steps.iter().map(item).collect::<String>()
    )
}
