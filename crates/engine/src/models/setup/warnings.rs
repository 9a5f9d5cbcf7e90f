//! Setups that will train, but whose figures may mislead.

use super::{Setup, Wish};
use learn::Target;
use notebook::format::{listed, percent};
use notebook::result::Note;
use notebook::{Kind, Result, json};
use stats::{Line, ranks};
use table::ids::is_id_like;
use table::ops::groups::{Groups, distinct_count};
use table::{Column, Table};

impl Setup {
    pub(super) fn warn(&mut self, wish: &Wish, training: &Table) -> Result<()> {
        let early: Vec<String> = self
            .lineage
            .around_split()
            .0
            .iter()
            .filter(|stage| stage.learned)
            .map(|stage| format!("“{}”", stage.heading))
            .collect();
        if !early.is_empty() {
            self.notes.push(Note::warning(format!("{} learned from all rows, test rows included, so the test figures may be a little hopeful. To be strict, split above it.", listed(&early, 2))));
        }
        let sample = training.take(stats::shuffled(training.rows, 3000, 1));
        let target = self.target_of(&sample)?;
        let ignored = training.chosen(wish.ignore)?;
        let leave_out = |text: String, name: &String| {
            Note::warning(text).sets(
                "Leave it out",
                json!({"ignore": ignored.iter().map(|column| &column.name).chain([name]).collect::<Vec<_>>()}),
            )
        };
        let sources = &training.column(&self.target)?.traits.sources;
        for column in self.columns(&sample).into_iter().filter(|column| column.traits.family.is_none()) {
            let name = &column.name;
            let hardly_repeats = column.kind == Kind::Text && distinct_count(column) * 10 > sample.rows * 9;
            if sample.rows >= 20 && (hardly_repeats || (is_id_like(column) && is_id_like(training.column(name)?))) {
                self.notes
                    .push(leave_out(format!("“{name}” looks like an id, which says nothing about new rows."), name));
            } else if (!sources.is_empty() && sources.iter().all(|source| column.traits.sources.contains(source)))
                || (sample.rows >= 20 && gives_away(column, &target))
            {
                self.notes.push(leave_out(format!("“{name}” may give “{}” away: it is made from the same column, or predicts it almost perfectly alone. Would it be known in time?", self.target), name));
            }
        }
        Ok(())
    }

    pub fn skew_warning(&self, target: &Target) -> Option<Note> {
        let counts = target.class_counts();
        let (rarest, rows) = counts.iter().enumerate().min_by_key(|(_, rows)| **rows)?;
        let text = format!(
            "The classes are skewed: only {} of the training rows are “{}”, so accuracy flatters. Watch that class's recall.",
            percent(*rows as f64 / target.values.len() as f64),
            self.labels()[rarest]
        );
        (rows * 4 < *counts.iter().max()?)
            .then(|| Note::warning(text).sets("Balance the classes", json!({"balance": true})))
    }
}

fn gives_away(column: &Column, target: &Target) -> bool {
    if target.classes == 0 && column.kind != Kind::Text {
        return Line::through(&ranks(&column.floats()), &ranks(&target.values)).correlation.abs() > 0.995;
    }
    // Taken in the column's order, the class changes hardly more often than it must.
    let groups = Groups::sorted(&[column], column.len());
    let classes: Vec<f64> = groups.members().iter().flatten().map(|row| target.values[*row as usize]).collect();
    let pure = groups
        .members()
        .iter()
        .all(|rows| rows.iter().all(|row| target.values[*row as usize] == target.values[rows[0] as usize]));
    pure && (groups.len() * 5 <= column.len()
        || (column.kind != Kind::Text && classes.chunk_by(|a, b| a == b).count() <= target.classes))
}
