//! Keys that match without being equal: similar texts, and earlier times.

use crate::spellings::Fingerprints;
use files::Formats;
use notebook::format::{count, counted, listed, percent};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::Textual;
use notebook::steps::JoinKey;
use notebook::{Kind, Result, json, refuse};
use std::collections::{HashMap, HashSet};
use table::ops::groups::{Groups, Tally};
use table::ops::join::stack;
use table::ops::order::{Key, order};
use table::{Column, NO_ROW};

/// The most pairs of texts that are compared.
const MOST_PAIRS: f64 = 2e8;
/// Past this many letters, texts match only if they are written alike.
const LONGEST: usize = 200;
const REVIEWED: usize = 1000;
/// Words that one list has in a name and another leaves out.
const OPTIONAL_WORDS: &str =
    "the and & inc incorporated ltd limited llc plc co company corp corporation gmbh ag sa bv pty";

/// A text, as it is compared.
struct Spelling<'a> {
    text: &'a str,
    print: String,
    /// Without the words that a name can lack.
    core: String,
    length: usize,
    /// How often each letter occurs, which rules most pairs out cheaply.
    letters: [u8; 32],
}

impl<'a> Spelling<'a> {
    fn new(text: &'a str, prints: &Fingerprints) -> Self {
        let print = prints.get(text);
        let is_needed = |word: &&str| !OPTIONAL_WORDS.split(' ').any(|optional| optional == *word);
        let core = Vec::from_iter(print.split(' ').filter(is_needed)).join(" ");
        let core = if core.is_empty() { print.clone() } else { core };
        let mut letters = [0u8; 32];
        for letter in core.chars().take(LONGEST) {
            letters[letter as usize % 32] += 1;
        }
        Self {
            text,
            print,
            length: core.chars().count(),
            core,
            letters,
        }
    }

    /// From 0 to 1, or `None` if it is below `least`. Digits and signs must be the same.
    fn likeness(&self, other: &Self, least: f64) -> Option<f64> {
        let longer = self.length.max(other.length);
        let allowed = ((1.0 - least) * longer as f64 + 1e-9) as usize;
        let pairs = self.letters.iter().zip(&other.letters);
        let apart: u32 = pairs.map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
        if apart as usize > 2 * allowed || longer > LONGEST {
            return None;
        }
        let marks = |text: &str| text.replace(|c: char| c.is_alphabetic() || c == ' ', "");
        let slips = strsim::osa_distance(&self.core, &other.core);
        // Only what is written alike counts as wholly the same.
        let likeness = (1.0 - slips as f64 / longer.max(1) as f64).min(0.99);
        (slips <= allowed && marks(&self.core) == marks(&other.core)).then_some(likeness)
    }
}

/// The texts that were matched with others.
#[derive(Default)]
pub struct Similar {
    /// Each with its match.
    pub pairs: Vec<(String, String)>,
    pub notes: Vec<Note>,
    pub review: Vec<Block>,
}

/// The best matches of a text, which may be several.
fn closest<'a>(own: &Spelling, others: &[Spelling<'a>], least: f64) -> (f64, Vec<&'a str>) {
    let (mut best, mut found) = (0.0, vec![]);
    for other in others {
        match own.likeness(other, least) {
            Some(likeness) if likeness > best => (best, found) = (likeness, vec![other.text]),
            Some(likeness) if likeness == best => found.push(other.text),
            _ => {}
        }
    }
    (best, found)
}

/// Finds for each text that the other column lacks the one there which is most like it. A guess is
/// warned of until it is among those `accepted`.
pub fn similar(
    key: &JoinKey,
    accepted: &[String],
    own: &Column,
    other: &Column,
    formats: &dyn Formats,
) -> Result<Similar> {
    for column in [own, other] {
        notebook::schema::require(&column.info(), Textual)?;
    }
    let prints = Fingerprints::of(&[own, other], formats)?;
    let others = Vec::from_iter(
        other
            .present_texts()
            .into_iter()
            .map(|text| Spelling::new(text, &prints)),
    );
    let known: HashSet<&str> = others.iter().map(|each| each.text).collect();
    let mut by_print = HashMap::<&str, Vec<&str>>::new();
    for each in &others {
        by_print.entry(&each.print).or_default().push(each.text);
    }
    let (tally, mut work) = (Tally::of(own), 0.0);
    let (mut matches, mut undecided) = (vec![], vec![]);
    for (text, rows) in tally
        .present()
        .map(|(value, rows)| (value.to_string(), rows))
    {
        if known.contains(&*text) || key.except.contains(&text) {
            continue;
        }
        let spelling = Spelling::new(&text, &prints);
        let (likeness, found) = match by_print.get(&*spelling.print) {
            Some(found) => (1.0, found.clone()),
            None if key.likeness >= 100.0 => continue,
            None => {
                work += others.len() as f64;
                closest(&spelling, &others, key.likeness / 100.0)
            }
        };
        if work > MOST_PAIRS {
            refuse!(
                "There are too many different texts to compare each with each. Filter the tables, \
                 or ask for 100% alike."
            );
        }
        match found[..] {
            [] => {}
            [only] => matches.push((likeness, text, only, rows)),
            _ => undecided.push(format!("“{text}”")),
        }
    }
    notebook::sorting::arrange(&mut matches, |(a, ..), (b, ..)| a.total_cmp(b));

    let mut similar = Similar::default();
    let named = |text: &str, found: &str| format!("{text} = {found}");
    let known: HashSet<&String> = accepted.iter().collect();
    let mut guesses = Vec::from_iter(&matches);
    guesses.retain(|(likeness, text, found, _)| {
        *likeness < 1.0 && !known.contains(&named(text, found))
    });
    if let Some((_, text, found, _)) = guesses.first().copied().or(matches.first()) {
        let said = format!(
            "{} of “{}” matched another spelling, such as “{text}” and “{found}”.",
            counted(matches.len(), "value"),
            own.name
        );
        let new = guesses
            .iter()
            .take(REVIEWED)
            .map(|(_, text, found, _)| named(text, found));
        let all = Vec::from_iter(accepted.iter().cloned().chain(new));
        similar.notes.push(match guesses[..] {
            [] => Note::plain(said),
            _ => Note::warning(format!("{said} Review them under “Near matches”."))
                .sets("They are right", json!({"accepted": all})),
        });
        let line = |(likeness, text, found, rows): &(f64, String, &str, usize)| {
            vec![
                text.clone(),
                (*found).into(),
                percent(*likeness),
                count(*rows),
            ]
        };
        similar.review = vec![
            Block::Sentence(format!(
                "The least alike come first, up to {}. Put a wrong one under “Leave unmatched”.",
                count(REVIEWED)
            )),
            Block::Grid(Grid::new(
                &["This table's", "The other's", "Alike", "Rows"],
                matches.iter().take(REVIEWED).map(line),
            )),
        ];
    }
    if !undecided.is_empty() {
        similar.notes.push(Note::warning(format!(
            "Left unmatched, since several values are equally alike: {}.",
            listed(&undecided, 4)
        )));
    }
    similar.pairs = Vec::from_iter(
        matches
            .into_iter()
            .map(|(_, text, found, _)| (text, found.into())),
    );
    Ok(similar)
}

/// For each row of this table, the other's row with the latest time that is not after its own,
/// among those that agree on the other keys. Also counts the other's rows that a later one of the
/// same time hides.
pub fn latest_before(
    time: &(Column, Column),
    keys: &[(Column, Column)],
) -> Result<(Vec<u32>, usize)> {
    let (own_rows, other_rows) = (time.0.len(), time.1.len());
    let both = |(own, other): &(Column, Column)| match stack(&[other.clone(), own.clone()]) {
        Some(stacked) => Ok(stacked),
        None => refuse!(
            "“{}” holds {} values and “{}” holds {} values, so they cannot match. Change the type \
             of one first.",
            own.name,
            own.kind,
            other.name,
            other.kind
        ),
    };
    let (times, keys) = (
        both(time)?,
        keys.iter().map(both).collect::<Result<Vec<_>>>()?,
    );
    if matches!(times.kind, Kind::Text | Kind::Boolean) {
        refuse!(
            "“{}” holds {} values, and “is at or next after” needs dates, times or numbers.",
            time.0.name,
            times.kind
        );
    }
    let groups = Groups::of(&Vec::from_iter(&keys), times.len());
    let (mut latest, mut found, mut hidden) =
        (vec![NO_ROW; groups.len()], vec![NO_ROW; own_rows], 0);
    // The other's rows stand first, so at equal times they are passed first.
    for row in order(&[Key::ascending(&times)], times.len()) {
        let at = row as usize;
        if keys
            .iter()
            .chain([&times])
            .any(|column| column.get(at).is_missing())
        {
            continue;
        }
        let latest = &mut latest[groups.of_row[at] as usize];
        match at.checked_sub(other_rows) {
            Some(own) => found[own] = *latest,
            None => {
                hidden +=
                    usize::from(*latest != NO_ROW && times.get(*latest as usize) == times.get(at));
                *latest = row;
            }
        }
    }
    Ok((found, hidden))
}
