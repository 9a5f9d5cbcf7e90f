//! What the workbooks in XML share.

use super::cells::unreadable;
use notebook::Result;
use quick_xml::events::{BytesStart, Event};

pub type Xml<'a> = quick_xml::Reader<&'a [u8]>;

/// A reader for which every element has a start and an end.
pub fn xml(text: &str) -> Xml<'_> {
    let mut xml = Xml::from_str(text);
    xml.config_mut().expand_empty_elements = true;
    xml
}

pub fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name).map_err(unreadable)? else {
        return Ok(None);
    };
    let text = quick_xml::escape::unescape(&found.value).map_err(unreadable)?;
    Ok(Some(text.into()))
}

/// An attribute that is a whole number.
pub fn count(tag: &BytesStart, name: &str) -> Result<Option<usize>> {
    let parse = |count: String| {
        count
            .parse::<u32>()
            .map(|count| count as usize)
            .map_err(unreadable)
    };
    attribute(tag, name)?.map(parse).transpose()
}

/// Inside an element, the end of the file is an error.
pub fn next<'a>(xml: &mut Xml<'a>) -> Result<Event<'a>> {
    match xml.read_event().map_err(unreadable)? {
        Event::Eof => Err(unreadable("it ends too soon")),
        event => Ok(event),
    }
}

/// Adds the text that an event holds, if any.
pub fn add_text(event: &Event, text: &mut String) -> Result<()> {
    match event {
        Event::Text(piece) => text.push_str(&piece.xml10_content()),
        Event::CData(piece) => text.push_str(&piece.xml10_content()),
        Event::GeneralRef(name) => {
            let reference = format!("&{};", &**name);
            text.push_str(&quick_xml::escape::unescape(&reference).map_err(unreadable)?);
        }
        _ => {}
    }
    Ok(())
}
