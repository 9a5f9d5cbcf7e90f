//! Regular expressions, as Rust's `regex` reads them, respelled to mean the same elsewhere.

use notebook::{Result, refuse};
use std::iter::Peekable;
use std::str::Chars;

/// Whose regular expressions to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Java,
    Python,
}

/// A pattern in another flavour.
pub struct Pattern {
    pub text: String,
    /// It may match no characters. Rust passes over such a match at the end of another, and Java
    /// and Python do not.
    pub may_be_empty: bool,
    /// It has `\p{…}`, which Python needs spelled out.
    pub has_categories: bool,
}

const POSIX: [(&str, &str); 14] = [
    ("alnum", "0-9A-Za-z"),
    ("alpha", "A-Za-z"),
    ("ascii", r"\x00-\x7f"),
    ("blank", r"\t "),
    ("cntrl", r"\x00-\x1f\x7f"),
    ("digit", "0-9"),
    ("graph", "!-~"),
    ("lower", "a-z"),
    ("print", " -~"),
    ("punct", r"!-/:-@\[-`{-~"),
    ("space", r"\t-\r "),
    ("upper", "A-Z"),
    ("word", "0-9A-Za-z_"),
    ("xdigit", "0-9A-Fa-f"),
];

/// What is known of an open group.
#[derive(Clone, Copy, Default)]
struct Group {
    /// One of its finished alternatives may be empty.
    has_empty_choice: bool,
    /// Its present alternative takes a character, not counting the latest item.
    took_before: bool,
    /// The latest item takes a character.
    takes: bool,
    /// `$` matches at the end of each line.
    is_multiline: bool,
}

impl Group {
    fn add(&mut self, takes: bool) {
        self.took_before |= self.takes;
        self.takes = takes;
    }

    fn may_be_empty(self) -> bool {
        self.has_empty_choice || !(self.took_before || self.takes)
    }
}

struct Respeller<'a> {
    rest: Peekable<Chars<'a>>,
    flavour: Flavour,
    text: String,
    has_categories: bool,
}

impl Respeller<'_> {
    fn until(&mut self, end: char) -> String {
        self.rest.by_ref().take_while(|c| *c != end).collect()
    }

    fn skips(&mut self, next: char) -> bool {
        self.rest.next_if_eq(&next).is_some()
    }

    fn end_of_text(&self) -> &'static str {
        match self.flavour {
            Flavour::Java => r"\z",
            Flavour::Python => r"\Z",
        }
    }

    fn category(&mut self, letter: char, is_in_class: bool) -> Result<String> {
        let name = match self.rest.next() {
            Some('{') => self.until('}'),
            other => String::from_iter(other),
        };
        let is_general = name.len() <= 2 && name.starts_with(['C', 'L', 'M', 'N', 'P', 'S', 'Z']);
        self.has_categories = true;
        Ok(match (self.flavour, letter, is_in_class) {
            (Flavour::Java, ..) if is_general || name.contains('=') => {
                format!("\\{letter}{{{name}}}")
            }
            (Flavour::Java, ..) => format!("\\{letter}{{Is{name}}}"),
            (_, 'p', true) if is_general => format!("\\p{{{name}}}"),
            (_, 'p', false) if is_general => format!("[\\p{{{name}}}]"),
            (_, _, false) if is_general => format!("[^\\p{{{name}}}]"),
            _ => refuse!("Python's patterns have no \\{letter}{{{name}}}. List the characters."),
        })
    }

    /// Copies what follows a backslash, and tells whether that takes a character.
    fn escape(&mut self, is_in_class: bool) -> Result<bool> {
        let letter = self.rest.next().unwrap_or('\\');
        let spelled = match letter {
            'p' | 'P' => self.category(letter, is_in_class)?,
            'x' | 'u' | 'U' if self.skips('{') => match (self.until('}'), self.flavour) {
                (code, Flavour::Java) => format!("\\x{{{code}}}"),
                (code, Flavour::Python) => format!("\\U{code:0>8}"),
            },
            'U' if self.flavour == Flavour::Java => {
                format!("\\x{{{}}}", String::from_iter(self.rest.by_ref().take(8)))
            }
            'b' if self.rest.peek() == Some(&'{') => {
                refuse!("Write \\b, \\< or \\> in the pattern, in place of \\b{{…}}.")
            }
            'v' => r"\x0b".into(),
            'z' => self.end_of_text().into(),
            '<' => r"\b(?=\w)".into(),
            '>' => r"\b(?<=\w)".into(),
            _ => format!("\\{letter}"),
        };
        self.text += &spelled;
        Ok(!"AbBz<>".contains(letter))
    }

    /// Copies a class, from after its opening bracket.
    fn class(&mut self) -> Result<()> {
        self.text.push('[');
        self.text.extend(self.rest.next_if_eq(&'^'));
        if self.skips(']') {
            self.text += r"\]";
        }
        let is_java = self.flavour == Flavour::Java;
        while let Some(c) = self.rest.next() {
            let is_doubled = self.rest.peek() == Some(&c);
            match c {
                ']' => break,
                '\\' => drop(self.escape(true)?),
                '[' if self.skips(':') => {
                    let name = self.until(']');
                    let is_it = |(known, _): &&(&str, &str)| name.strip_suffix(':') == Some(known);
                    let Some((_, ranges)) = POSIX.iter().find(is_it) else {
                        refuse!("Spell out [:{name}] in the pattern.")
                    };
                    self.text += ranges;
                }
                '[' if is_java => self.class()?,
                '&' if is_java => self.text.push(c),
                '[' | '&' | '-' | '~' if c == '[' || is_doubled => {
                    refuse!("The pattern combines classes of characters. Write it as one class.")
                }
                _ => self.text.push(c),
            }
        }
        self.text.push(']');
        Ok(())
    }

    /// Copies the start of a group. Gives its flags, and whether they stand alone.
    fn opening(&mut self) -> Result<(String, bool)> {
        if !self.skips('?') {
            self.text.push('(');
            return Ok((String::new(), false));
        }
        // Groups are used by number, and Java would refuse some names.
        if self.skips('P') || self.skips('<') {
            self.until('>');
            self.text.push('(');
            return Ok((String::new(), false));
        }
        let flags = String::from_iter(std::iter::from_fn(|| {
            self.rest.next_if(|c| !":)".contains(*c))
        }));
        let stand_alone = self.rest.next() == Some(')');
        if !flags.chars().all(|flag| "ims-".contains(flag)) {
            refuse!("Only the flags i, m and s carry over. Write the pattern without (?{flags}).")
        }
        let is_late = !self.text.is_empty() || flags.contains('-');
        if stand_alone && is_late && self.flavour == Flavour::Python {
            refuse!("Python takes flags only at a pattern's start. Write (?{flags}:…).")
        }
        self.text += &format!("(?{flags}{}", if stand_alone { ')' } else { ':' });
        Ok((flags, stand_alone))
    }

    /// Copies up to the end of a group, and tells whether that may be empty.
    fn group(&mut self, is_multiline: bool) -> Result<bool> {
        let mut group = Group {
            is_multiline,
            ..Group::default()
        };
        while let Some(c) = self.rest.next() {
            match c {
                '\\' => group.add(self.escape(false)?),
                '[' => group.add(self.class().map(|()| true)?),
                '(' => {
                    let (flags, stand_alone) = self.opening()?;
                    let (on, off) = flags.split_once('-').unwrap_or((&flags, ""));
                    let lines = on.contains('m') || (group.is_multiline && !off.contains('m'));
                    if stand_alone {
                        group.is_multiline = lines;
                    } else {
                        group.add(!self.group(lines)?);
                    }
                }
                '$' if !group.is_multiline => {
                    self.text += self.end_of_text();
                    group.add(false);
                }
                '{' => {
                    let counts = self.until('}');
                    self.text += &format!("{{{counts}}}");
                    group.takes &= !counts.starts_with('0');
                }
                _ => {
                    self.text.push(c);
                    match c {
                        ')' => break,
                        '|' => {
                            group.has_empty_choice = group.may_be_empty();
                            (group.took_before, group.takes) = (false, false);
                        }
                        '*' | '?' => group.takes = false,
                        '+' => {}
                        _ => group.add(!"^$".contains(c)),
                    }
                }
            }
        }
        Ok(group.may_be_empty())
    }
}

/// Refuses what has no counterpart. Java's text needs the flags `(?Ud)` before it.
pub fn respelled(pattern: &str, flavour: Flavour) -> Result<Pattern> {
    let mut respeller = Respeller {
        rest: pattern.chars().peekable(),
        flavour,
        text: String::new(),
        has_categories: false,
    };
    let may_be_empty = respeller.group(false)?;
    Ok(Pattern {
        text: respeller.text,
        may_be_empty,
        has_categories: respeller.has_categories,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_keep_their_meaning() {
        for (rust, java, python) in [
            (r"(?P<a_b>x)[$]\$$", r"(x)[$]\$\z", r"(x)[$]\$\Z"),
            (r"(?m)a$", r"(?m)a$", r"(?m)a$"),
            (
                r"[[:digit:]\pL]\P{N}",
                r"[0-9\p{L}]\P{N}",
                r"[0-9\p{L}][^\p{N}]",
            ),
            (r"\u{e9}", r"\x{e9}", r"\U000000e9"),
        ] {
            assert_eq!(respelled(rust, Flavour::Java).unwrap().text, java);
            assert_eq!(respelled(rust, Flavour::Python).unwrap().text, python);
        }
        assert!(respelled(r"\p{Greek}", Flavour::Python).is_err());
        assert!(respelled("[a-z--c]", Flavour::Java).is_err());
    }

    #[test]
    fn empty_matches_are_foreseen() {
        let may_be_empty = |pattern| respelled(pattern, Flavour::Java).unwrap().may_be_empty;
        assert!(
            ["x*", "a|", "(ab)?c{0,2}", r"^\s*", "$"]
                .into_iter()
                .all(may_be_empty)
        );
        assert!(
            !["x+", "a*b", "(a|b)c?", r"^\s+|\s+$", "[*]"]
                .into_iter()
                .any(may_be_empty)
        );
    }
}
