//! Text widths, estimated on the wide side, since neither SVG nor a worker can measure a font.

pub const SIZE: f64 = 12.0;
pub const LINE: f64 = 15.0;

fn advance(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '|' | '!' | ' ' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.43,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '—' => 0.98,
        '\u{1100}'.. => 1.1,
        _ if c.is_uppercase() => 0.73,
        _ => 0.63,
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(advance).sum::<f64>() * SIZE
}

/// A space for what has no shape, or is not allowed in XML.
pub fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
        ' '
    } else {
        c
    }
}

/// On one line, and cut with an ellipsis if it is wider than `room`.
pub fn fitted(text: &str, room: f64) -> String {
    let text: String = text.chars().take(300).map(printable).collect();
    if width(&text) <= room {
        return text;
    }
    let mut used = advance('…') * SIZE;
    let fits = |c: &char| {
        used += advance(*c) * SIZE;
        used <= room
    };
    text.chars()
        .take_while(fits)
        .collect::<String>()
        .trim_end()
        .to_owned()
        + "…"
}

/// In at most so many lines, which break between words. The last is cut if it must be.
pub fn wrapped(text: &str, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = vec![];
    for word in text.split_whitespace() {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line) if is_last || width(line) + width(" ") + width(word) <= room => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| fitted(line, room)).collect()
}
