//! Users' text as inert HTML.

use crate::result::Grid;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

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
    let mut in_link = false;
    let events = Parser::new_ext(
        source,
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH,
    )
    .filter_map(|event| {
        Some(match event {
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

/// A table with its numeric columns aligned right.
pub fn grid(grid: &Grid) -> String {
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
    let row = |tag: &str, texts: &[String]| {
        let cell = |(text, right): (&String, &bool)| {
            format!(
                "<{tag}{}>{}</{tag}>",
                if *right { " class=\"right\"" } else { "" },
                escaped(text)
            )
        };
        format!(
            "<tr>{}</tr>",
            texts.iter().zip(&right).map(cell).collect::<String>()
        )
    };
    let body: String = grid.rows.iter().map(|texts| row("td", texts)).collect();
    format!(
        "<table><thead>{}</thead><tbody>{body}</tbody></table>",
        row("th", &grid.names)
    )
}
