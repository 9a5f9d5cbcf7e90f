//! Who ticked what, from a column for each option or from one column of lists.

use super::items::{item_names, plan};
use crate::levels::Levels;
use notebook::answers::{is_no, is_yes};
use notebook::format::{abridged, count, listed};
use notebook::result::{AnalysisPlan, Note};
use notebook::steps::TickAll;
use notebook::{Kind, Result, refuse};
use std::collections::BTreeMap;
use table::{Column, rows_where};

const MOST_OPTIONS: usize = 1000;
/// Pieces that always come together are taken for one option if so many rows have them.
const SUSPICIOUS: usize = 5;

pub struct Options {
    /// Each option's name, and the rows that ticked it.
    pub each: Vec<(String, Vec<u32>)>,
    /// For each row, whether it has anything in the question's columns.
    pub answered: Vec<bool>,
    pub plan: AnalysisPlan,
    pub notes: Vec<Note>,
}

/// The pieces of a list. A marker inside brackets parts nothing.
fn pieces<'a>(list: &'a str, marker: &str) -> Vec<&'a str> {
    let is_inside = |at: usize| list[at..].chars().find(|c| "()".contains(*c)) == Some(')');
    let (mut pieces, mut start) = (vec![], 0);
    for (at, _) in list.match_indices(marker).filter(|(at, _)| !is_inside(*at)) {
        pieces.push(list[start..at].trim());
        start = at + marker.len();
    }
    pieces.push(list[start..].trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

impl Options {
    /// Reads one column of lists, or a column for each option.
    pub fn of(step: &TickAll, columns: &[&Column]) -> Result<Self> {
        let mut answered = vec![false; columns[0].len()];
        for (row, _) in columns
            .iter()
            .flat_map(|column| column.is_missing().into_iter().enumerate())
            .filter(|(_, gap)| !gap)
        {
            answered[row] = true;
        }
        let mut options = Self {
            each: vec![],
            answered,
            plan: AnalysisPlan::default(),
            notes: vec![],
        };
        match columns {
            [list] if list.kind == Kind::Text && step.event.is_empty() => {
                options.add_list(list, &step.marker)?
            }
            _ => options.add_boxes(columns, &step.event),
        }
        Ok(options)
    }

    fn add_list(&mut self, column: &Column, typed: &str) -> Result<()> {
        let texts = column.present_texts();
        // Options often have commas of their own, so any other mark is likelier to part them.
        let found = [";", "|", "\n"]
            .into_iter()
            .find(|mark| texts.iter().any(|text| pieces(text, mark).len() > 1));
        let marker = if typed.is_empty() {
            found.unwrap_or(",")
        } else {
            typed
        };
        let mut rows: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
        for (code, row) in column.text_codes().iter().zip(0..) {
            for piece in column
                .texts()
                .get(*code)
                .into_iter()
                .flat_map(|text| pieces(text, marker))
            {
                let own = rows.entry(piece).or_default();
                own.extend(Some(row).filter(|row| own.last() != Some(row)));
            }
            if rows.len() > MOST_OPTIONS {
                refuse!(
                    "“{}” has over {} different options, so it looks like free text. Choose \
                     another column.",
                    column.name,
                    count(MOST_OPTIONS)
                );
            }
        }
        self.each = rows
            .into_iter()
            .map(|(name, rows)| (name.into(), rows))
            .collect();
        let twins = inference::pairs(self.each.len()).map(|(a, b)| (&self.each[a], &self.each[b]));
        if let Some(((a, _), (b, _))) = twins
            .into_iter()
            .find(|((_, a), (_, b))| a.len() >= SUSPICIOUS && a == b)
        {
            self.notes.push(Note::warning(format!(
                "“{a}” and “{b}” always come together, so they may be one option with “{marker}” \
                 in it. If so, replace that text first."
            )));
        }
        self.plan = AnalysisPlan {
            method: marker.into(),
            ..plan(&[column], std::slice::from_ref(&column.name))
        };
        Ok(())
    }

    fn add_boxes(&mut self, columns: &[&Column], tick: &str) {
        let (mut words, mut mixed) = (vec![], None);
        for column in columns {
            let (levels, missing) = (Levels::of(column), column.is_missing());
            let is_a_tick = |(label, first): (&String, &u32)| match tick {
                _ if missing[*first as usize] => false,
                "" => !is_no(&column.get(*first as usize).to_string()),
                _ => label.trim().to_lowercase() == tick.trim().to_lowercase(),
            };
            let ticks = Vec::from_iter(
                levels
                    .labels
                    .iter()
                    .zip(&levels.groups.first)
                    .map(is_a_tick),
            );
            let used = Vec::from_iter(
                levels
                    .labels
                    .iter()
                    .zip(&ticks)
                    .filter(|(_, is)| **is)
                    .map(|(label, _)| label.clone()),
            );
            if used.len() > 1 && !used.iter().all(|word| is_yes(word)) && tick.is_empty() {
                mixed = mixed.or(Some((abridged(&column.name), used.clone())));
            }
            words.push(used);
            self.each.push((
                String::new(),
                rows_where(column.len(), |row| ticks[levels.of_row(row)]),
            ));
        }
        if let Some((name, used)) = mixed {
            let text = format!(
                "In “{name}”, all of {} count as a tick. If only one is, name it under More \
                 options.",
                listed(&used, 4)
            );
            self.notes.push(Note::warning(text).sets(
                &format!("Only “{}” is", used[0]),
                notebook::json!({"event": used[0]}),
            ));
        }
        // Some forms write the option's own words where it was ticked, under a name such as Q5_1.
        let is_own = |(at, used): (usize, &Vec<String>)| {
            matches!(&used[..], [word] if word.contains(char::is_alphabetic) && !is_yes(word))
                && !words[..at].contains(used)
        };
        let have_words = columns.len() > 1 && words.iter().enumerate().all(is_own);
        let names = if have_words {
            words.concat()
        } else {
            item_names(columns)
        };
        for ((own, _), name) in self.each.iter_mut().zip(&names) {
            own.clone_from(name);
        }
        self.plan = AnalysisPlan {
            event: Some(tick.into()).filter(|_| !tick.is_empty()),
            ..plan(columns, &names)
        };
    }
}
