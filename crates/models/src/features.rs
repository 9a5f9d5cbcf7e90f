//! Which columns a model learns from, and which of its numbers are codes.

use crate::likeness::Variable;
use crate::wish::{Wish, offering_the_newest};
use crate::words::is_a_code;
use notebook::format::{listed, shortened};
use notebook::result::{Note, Separation};
use notebook::schema::Columns;
use notebook::steps::{Algorithm, Reading};
use notebook::{Json, Kind, Result, json, refuse};
use std::rc::Rc;
use table::ids::{is_id_like, is_named_like_an_id};
use table::ops::groups::{Groups, distinct_count};
use table::{Column, Table};

/// Leaves room for quotes in what a list shows of each item.
const LONGEST_NAME: usize = 56;
/// An encoding keeps this many codes apart.
const MOST_CODES: usize = 100;
/// Unnamed codes: there are at least so many, with so many rows each, scattered over a range so
/// many times their number.
const FEWEST_CODES: usize = 8;
const ROWS_FOR_EACH_CODE: usize = 5;
const SCATTERED: f64 = 5.0;
/// They explain this much of the target, and the next code's mean follows no closer than this.
const TELLING: f64 = 0.3;
const SMOOTH: f64 = 0.3;
/// The share of the target that gaps explain, before it is worth saying that they go unused.
const TELLING_GAPS: f64 = 0.05;

pub struct Features {
    pub names: Vec<String>,
    /// One-hot families that are used whole, and so may gain or lose columns in a fold.
    pub families: Vec<Rc<str>>,
    /// The numeric ones that count as categories.
    pub codes: Vec<String>,
    pub flags_gaps: bool,
    pub free_texts: Vec<String>,
    /// The times that count only as amounts.
    pub plain_times: Vec<String>,
}

fn family(column: &Column) -> Option<Rc<str>> {
    Some(column.traits.family.as_ref()?.column.clone())
}

/// A setting's columns, and some more.
pub fn with_more(setting: &Columns, table: &Table, more: &[&str]) -> Json {
    let chosen = table.chosen(setting).unwrap_or_default();
    json!(
        chosen
            .iter()
            .map(|column| column.name.as_str())
            .chain(more.iter().copied())
            .collect::<Vec<_>>()
    )
}

/// The features among a table's columns, and those that were left out as useless.
pub fn candidates<'a>(wish: &Wish, table: &'a Table) -> Result<(Vec<&'a Column>, Vec<&'a Column>)> {
    let ignored = table.chosen(wish.ignore)?;
    let automatic = wish.features.is_empty();
    let mut chosen = if automatic {
        table.columns.iter().collect()
    } else {
        table.chosen(wish.features)?
    };
    // The target's fellow one-hot columns would spell it out.
    let of_target = family(table.column(wish.target)?);
    chosen.retain(|column| {
        column.name != wish.target
            && !column.traits.marks_split
            && wish.role(column) != Some(Reading::Nothing)
            && ignored.iter().all(|other| other.name != column.name)
            && (of_target.is_none() || family(column) != of_target)
    });
    let is_useful = |column: &&Column| {
        let may_be_an_id = column.kind == Kind::Text
            || (!wish.is_format_1 && is_named_like_an_id(&column.name) && is_a_code(&column.name));
        let is_wanted =
            || !automatic || wish.role(column).is_some() || wish.takes_as_free_text(column);
        column.missing_count() < column.len()
            && (!may_be_an_id || is_wanted() || !is_id_like(column))
    };
    Ok(chosen.into_iter().partition(is_useful))
}

impl Features {
    /// Chooses among the columns of the training rows, and adds to `notes`.
    pub fn choose(wish: &Wish, training: &Table, notes: &mut Vec<Note>) -> Result<Self> {
        let (mut chosen, useless) = candidates(wish, training)?;
        if !useless.is_empty() {
            let names: Vec<&String> = useless.iter().map(|column| &column.name).collect();
            notes.push(Note::plain(format!(
                "Left out, as empty or different in every row: {}.",
                listed(&names, 5)
            )));
        }
        if let Some(apart) = training
            .apart()
            .filter(|apart| apart.by == Separation::Groups)
        {
            let names_groups = |column: &&Column| {
                *family(column).unwrap_or(column.name.as_str().into()) == apart.column
            };
            if wish.features.is_empty()
                && chosen.iter().any(names_groups)
                && !chosen.iter().all(names_groups)
            {
                chosen.retain(|column| !names_groups(column));
                notes.push(Note::plain(format!(
                    "Left out “{}”, since every test row has a new one.",
                    apart.column
                )));
            }
        }
        if chosen.is_empty() {
            refuse!(
                "No column is left to predict “{}” from. Choose some under “From”.",
                wish.target
            );
        }
        let names: Vec<String> = chosen.iter().map(|column| column.name.clone()).collect();
        let left_out = training
            .columns
            .iter()
            .filter(|column| !names.contains(&column.name));
        let partial: Vec<Rc<str>> = left_out.filter_map(family).collect();
        let mut families: Vec<Rc<str>> = chosen.iter().copied().filter_map(family).collect();
        families.retain(|name| !partial.contains(name));
        families.dedup();
        let codes = codes(wish, training, &chosen, notes)?;
        for role in wish
            .roles
            .iter()
            .filter(|role| wish.is_rich && !role.column.is_empty())
        {
            if training.column(&role.column)?.kind == Kind::Text && role.taken_as == Reading::Amount
            {
                refuse!(
                    "“{}” holds text, which cannot be an amount. Add “Change type” above, or take \
                     it in another way.",
                    role.column
                );
            }
        }
        let those = |test: &dyn Fn(&Column) -> bool| {
            chosen
                .iter()
                .filter(|column| test(column))
                .map(|column| column.name.clone())
                .collect()
        };
        Ok(Self {
            names,
            families,
            codes,
            flags_gaps: !wish.is_format_1,
            free_texts: those(&|column| wish.takes_as_free_text(column)),
            plain_times: those(&|column| wish.role(column) == Some(Reading::Amount)),
        })
    }

    /// Those of a table.
    pub fn columns<'a>(&self, table: &'a Table) -> Vec<&'a Column> {
        let is_feature = |column: &&Column| {
            family(column).is_some_and(|family| self.families.contains(&family))
                || self.names.contains(&column.name)
        };
        table.columns.iter().filter(is_feature).collect()
    }

    /// Tells of numbers that may be codes, and of gaps that go unused. Among dependent rows only a
    /// name tells a code, since any number that belongs to a subject acts as one.
    pub fn doubts(
        &self,
        wish: &Wish,
        training: &Table,
        outcome: &Variable,
        has_dependent_rows: bool,
    ) -> Result<Vec<Note>> {
        let amounts = training.chosen(wish.as_numbers)?;
        let mut numbers = self.columns(training);
        numbers.retain(|column| {
            column.kind != Kind::Text
                && family(column).is_none()
                && !self.codes.contains(&column.name)
        });
        // Trees can cut a scale wherever they like.
        let only_trees = !wish.algorithms.is_empty()
            && wish.algorithms.iter().all(|algorithm| {
                matches!(
                    algorithm,
                    Algorithm::Auto
                        | Algorithm::Tree
                        | Algorithm::Forest
                        | Algorithm::Boosting
                        | Algorithm::ExtraTrees
                )
            });
        let (mut suspects, mut telling) = (vec![], vec![]);
        for column in numbers {
            let is_settled = wish.role(column).is_some()
                || amounts.iter().any(|amount| amount.name == column.name);
            if !is_settled
                && (is_a_named_code(column)
                    || (!only_trees && !has_dependent_rows && acts_as_a_code(column, outcome)))
            {
                suspects.push(column.name.as_str());
            }
            if !self.flags_gaps && column.missing_count() > 0 {
                let gaps = Column::of_booleans(column.is_missing().into_iter().map(Some));
                let likeness = outcome.likeness(&Groups::of(&[&gaps], gaps.len()));
                if likeness.is_clear && likeness.explained >= TELLING_GAPS {
                    telling.push(column.name.as_str());
                }
            }
        }
        let mut notes = vec![];
        if !suspects.is_empty() {
            let text = format!(
                "The numbers in {} look like codes, and the model takes them as amounts.",
                quoted(&suspects)
            );
            let settings =
                json!({"as_categories": with_more(wish.as_categories, training, &suspects)});
            notes.push(Note::warning(text).sets("Take them as categories", settings));
        }
        if !telling.is_empty() {
            let text = format!(
                "Which values are missing in {} says much about “{}”, and filling them hides it.",
                quoted(&telling),
                wish.target
            );
            notes.push(offering_the_newest(
                Note::warning(text),
                "Learn from what is missing",
            ));
        }
        Ok(notes)
    }
}

/// “a”, “b” and “c”.
pub fn quoted<S: AsRef<str>>(names: &[S]) -> String {
    listed(
        &names
            .iter()
            .map(|name| format!("“{}”", shortened(name.as_ref(), LONGEST_NAME)))
            .collect::<Vec<_>>(),
        5,
    )
}

fn is_whole(column: &Column) -> bool {
    column.kind == Kind::Integer
        || (column.kind == Kind::Number
            && stats::present(&column.floats()).all(|value| value.fract() == 0.0))
}

/// With two values it makes no difference, and with no repeats it is an id.
fn is_a_named_code(column: &Column) -> bool {
    is_a_code(&column.name)
        && is_whole(column)
        && (3..=column.len() / 2).contains(&distinct_count(column))
}

/// Its values tell much, and their order nothing.
fn acts_as_a_code(column: &Column, outcome: &Variable) -> bool {
    if column.kind != Kind::Integer {
        return false;
    }
    let (count, (low, high)) = (
        distinct_count(column),
        stats::extent(column.floats().iter().copied()),
    );
    if !(FEWEST_CODES..=column.len() / ROWS_FOR_EACH_CODE).contains(&count)
        || (high - low < SCATTERED * count as f64 && count < 3 * FEWEST_CODES)
    {
        return false;
    }
    let groups = Groups::sorted(&[column], column.len());
    // An amount that many rows have none of, such as a porch's area, tells much by that alone.
    let is_often_none = low == 0.0 && groups.sizes()[0] * FEWEST_CODES > 2 * column.len();
    !is_often_none
        && outcome.likeness(&groups).reaches(TELLING)
        && outcome.smoothness(&groups) < SMOOTH
}

fn codes(
    wish: &Wish,
    training: &Table,
    chosen: &[&Column],
    notes: &mut Vec<Note>,
) -> Result<Vec<String>> {
    let (asked, amounts) = (
        training.chosen(wish.as_categories)?,
        training.chosen(wish.as_numbers)?,
    );
    let is_in =
        |all: &[&Column], column: &Column| all.iter().any(|other| other.name == column.name);
    let (mut codes, mut guessed) = (vec![], vec![]);
    for column in chosen
        .iter()
        .filter(|column| column.kind != Kind::Text && family(column).is_none())
    {
        let role = wish.role(column);
        if !is_in(&asked, column) && role != Some(Reading::Category) {
            if wish.is_format_1
                || role.is_some()
                || is_in(&amounts, column)
                || !is_a_named_code(column)
            {
                continue;
            }
            guessed.push(column.name.as_str());
        }
        if !wish.is_rich && distinct_count(column) > MOST_CODES {
            notes.push(Note::warning(format!(
                "“{}” has too many codes to learn each, so all but the {} most common count as \
                 one. A coarser code, such as its first digits, may say more.",
                column.name,
                MOST_CODES - 1
            )));
        }
        codes.push(column.name.clone());
    }
    if !guessed.is_empty() {
        let text = format!(
            "The numbers in {} were taken as codes, not amounts.",
            quoted(&guessed)
        );
        let settings = json!({"as_numbers": with_more(wish.as_numbers, training, &guessed)});
        notes.push(Note::plain(text).sets("They are amounts", settings));
    }
    Ok(codes)
}
