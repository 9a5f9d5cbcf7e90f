//! The answers to a rating question, each with a number.

use crate::levels::Levels;
use notebook::format::listed;
use notebook::result::Note;
use notebook::sorting::arrange;
use notebook::{Kind, Result, refuse};
use table::Column;
use table::collation::{Sequence, in_order, is_aside};

/// A scale from 0 to 10 has 11 answers, and some forms add a few that stand outside it.
const MOST_ANSWERS: usize = 20;

/// A rating scale.
pub struct Scale {
    /// From low to high.
    pub points: Vec<(String, f64)>,
    /// Answers that have no place in it, such as "Don't know".
    pub asides: Vec<String>,
    /// The numbers of its ends, whether or not anyone chose them.
    pub ends: (f64, f64),
    /// If not, it is only in the order of the alphabet.
    pub is_ordered: bool,
}

fn answers_in(columns: &[&Column]) -> Result<Vec<String>> {
    let mut answers: Vec<String> = vec![];
    for column in columns {
        let missing = column.is_missing();
        let answered = column.take(table::rows_where(column.len(), |row| !missing[row]));
        for label in column
            .own_order()
            .unwrap_or_else(|| Levels::of(&answered).labels)
        {
            if !answers.contains(&label) {
                answers.push(label);
            }
            if answers.len() > MOST_ANSWERS {
                refuse!(
                    "With “{}” there are over {MOST_ANSWERS} different answers, which is too many \
                     for a rating scale. Choose questions that share one scale.",
                    column.name
                );
            }
        }
    }
    Ok(answers)
}

/// The number that an answer is or starts with, as "5 - Very likely" does.
fn own_number(answer: &str) -> Option<f64> {
    let digits = answer.bytes().take_while(u8::is_ascii_digit).count();
    let (number, rest) = answer.split_at(digits);
    let is_a_point = digits <= 2
        && rest.starts_with([' ', '.', ':', '=', ')', '-'])
        && !rest.contains(|c: char| c.is_ascii_digit());
    let point = number
        .parse()
        .ok()
        .filter(|point| is_a_point && *point <= 10.0);
    answer
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .or(point)
}

impl Scale {
    /// The one that some columns share. An `order` that is not empty decides.
    pub fn of(columns: &[&Column], order: &[String]) -> Result<Self> {
        let answers = answers_in(columns)?;
        let texts = Vec::from_iter(answers.iter().map(String::as_str));
        let proper = Vec::from_iter(texts.iter().copied().filter(|text| !is_aside(text)));
        let mut scale = if !order.is_empty() {
            Self::ranked(&Vec::from_iter(order.iter().map(String::as_str)), true)
        } else if columns[0].is_ordered() {
            Self::ranked(&proper, true)
        } else if let Some(numbers) = proper
            .iter()
            .map(|text| own_number(text))
            .collect::<Option<Vec<f64>>>()
        {
            Self::numbered(&proper, numbers)
        } else {
            Self::in_words(&texts, columns[0].kind == Kind::Boolean)
        };
        let is_placed = |answer: &String| scale.points.iter().any(|(own, _)| own == answer);
        scale.asides = answers
            .iter()
            .filter(|answer| !is_placed(answer))
            .cloned()
            .collect();
        arrange(&mut scale.asides, Ord::cmp);
        if scale.asides.len() == answers.len() && !answers.is_empty() {
            refuse!(
                "No answer is on the scale. The answers are {}. List them from low to high.",
                listed(&answers, 6)
            );
        }
        Ok(scale)
    }

    fn ranked(answers: &[&str], is_ordered: bool) -> Self {
        let points = answers
            .iter()
            .zip(1..)
            .map(|(answer, rank)| ((*answer).into(), f64::from(rank)));
        Self {
            points: points.collect(),
            asides: vec![],
            ends: (1.0, answers.len() as f64),
            is_ordered,
        }
    }

    fn numbered(answers: &[&str], numbers: Vec<f64>) -> Self {
        let mut points = Vec::from_iter(
            answers
                .iter()
                .map(|answer| (*answer).to_owned())
                .zip(numbers),
        );
        arrange(&mut points, |(_, a), (_, b)| a.total_cmp(b));
        let ends = ends_of(points.iter().map(|(_, number)| *number));
        Self {
            points,
            asides: vec![],
            ends,
            is_ordered: true,
        }
    }

    fn in_words(texts: &[&str], is_boolean: bool) -> Self {
        let (placed, others) = in_order(texts);
        let Some(sequence) = Sequence::of(texts) else {
            return Self::ranked(
                &Vec::from_iter(others.into_iter().filter(|text| !is_aside(text))),
                is_boolean,
            );
        };
        let Some(leanings) = placed
            .iter()
            .map(|text| sequence.leaning(text))
            .collect::<Option<Vec<f64>>>()
        else {
            return Self::ranked(&placed, true);
        };
        // Nobody may have chosen "Strongly disagree", and yet it was there if "Strongly agree" was.
        let mut steps = stats::sorted(&Vec::from_iter(
            leanings.iter().flat_map(|each| [*each, -each]),
        ));
        steps.dedup();
        let number = |leaning: f64| steps.partition_point(|step| *step <= leaning) as f64;
        Self {
            ends: (1.0, steps.len() as f64),
            ..Self::numbered(&placed, leanings.into_iter().map(number).collect())
        }
    }

    /// The number of an answer that is neither for nor against.
    pub fn middle(&self) -> f64 {
        self.ends.0.midpoint(self.ends.1)
    }

    /// Each row's number. NaN for a gap, and for an answer outside the scale.
    pub fn scores(&self, column: &Column) -> Vec<f64> {
        let levels = Levels::of(column);
        let score = |label: &String| {
            self.points
                .iter()
                .find(|(own, _)| own == label)
                .map_or(f64::NAN, |(_, score)| *score)
        };
        stats::pick(
            &Vec::from_iter(levels.labels.iter().map(score)),
            &levels.groups.of_row,
        )
    }

    /// Says which number each answer has.
    pub fn key(&self) -> Note {
        let each = Vec::from_iter(
            self.points
                .iter()
                .map(|(answer, number)| format!("{answer} = {number}")),
        );
        let outside = match &self.asides[..] {
            [] => String::new(),
            asides => format!(" Left out, as outside the scale: {}.", listed(asides, 4)),
        };
        Note::plain(format!(
            "The answers count as: {}.{outside}",
            each.join(", ")
        ))
    }
}

/// The ends of a scale that has these numbers. It starts at 1 unless one of them is lower.
pub fn ends_of(numbers: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (low, high) = stats::extent(numbers);
    (low.min(1.0), high)
}
