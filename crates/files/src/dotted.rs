//! Codes such as 1.1 and 1.10, which would become one number.

use notebook::json;
use notebook::result::Note;
use std::collections::HashSet;
use table::naming::has_word;

const CODES: &str = "section version ver code item chapter clause id no nr ref question wbs icd \
     paragraph article release step task topic lesson standard requirement outline";
const AMOUNTS: &str = "price cost amount total value rate fee sum mean weight height length temp \
     temperature balance tax share percent pct score kg km cm usd eur gbp";

/// A column of decimals that may be codes.
pub struct Dotted {
    /// One that ends in a zero, and its twin without, if the column has that too.
    padded: String,
    twin: Option<String>,
    /// Whether it is all but certain.
    pub are_codes: bool,
}

impl Dotted {
    /// `None` if nothing suggests codes.
    pub fn of(name: &str, texts: &mut dyn Iterator<Item = &str>) -> Option<Self> {
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
        let texts: Vec<&str> = texts
            .map(|text| Some(text).filter(|text| text.splitn(2, '.').all(is_digits)))
            .collect::<Option<_>>()?;
        let places = |text: &str| text.split_once('.').map(|(_, decimals)| decimals.len());
        let fewest = texts.iter().filter_map(|text| places(text)).min()?;
        let is_named_so = has_word(name, CODES);
        // Under any other name, 0.50 and 2.00 are plainly amounts.
        let may_be_a_code =
            |text: &str| is_named_so || !(text.starts_with('0') || text.contains(".0"));
        let is_padded =
            |text: &&str| text.ends_with('0') && places(text) > Some(fewest) && may_be_a_code(text);
        let padded: Vec<&str> = texts.iter().copied().filter(is_padded).collect();
        let first = *padded.first().filter(|_| !has_word(name, AMOUNTS))?;
        let all: HashSet<&str> = texts.iter().copied().collect();
        let with_twin = padded
            .iter()
            .find(|text| all.contains(text.trim_end_matches('0')));
        // Parts that count up leave no gap before the tenth, and none starts with a zero.
        let has_zeros = texts
            .iter()
            .any(|text| text.contains(".0") && !text.ends_with(".0"));
        let counts_from = |least: u8| {
            !has_zeros
                && padded
                    .iter()
                    .filter_map(|text| text.strip_suffix(".10"))
                    .any(|start| (least..=9).all(|n| all.contains(&*format!("{start}.{n}"))))
        };
        (is_named_so || with_twin.is_some() || counts_from(9)).then(|| Self {
            padded: with_twin.map_or(first, |text| text).into(),
            twin: with_twin.map(|text| text.trim_end_matches('0').into()),
            are_codes: is_named_so || counts_from(1),
        })
    }

    /// What to say, given whether the column stays text.
    pub fn note(&self, name: &str, stays_text: bool) -> Note {
        let (padded, number) = (
            &self.padded,
            self.padded.trim_end_matches('0').trim_end_matches('.'),
        );
        let read_as = |kind: &str| json!({"columns": [{"column": name, "to": kind}]});
        if stays_text {
            let text = format!(
                "“{name}” looks like codes, and stays text so that {padded} is not {number}."
            );
            return Note::plain(text).sets("Read as numbers", read_as("number"));
        }
        let text = match &self.twin {
            Some(twin) => {
                format!("“{name}” has both {twin} and {padded}, which became the same number.")
            }
            None => format!("“{name}” may hold codes, and {padded} became the number {number}."),
        };
        Note::warning(text).sets("Read as text", read_as("text"))
    }
}
