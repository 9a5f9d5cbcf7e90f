//! One score from several questions, and whether they belong together.

use super::items::{item_names, plan};
use crate::report::Report;
use crate::scale::{Scale, ends_of};
use crate::wording::{Unit, fixed};
use inference::Estimate;
use inference::reliability::{Item, cronbach};
use notebook::expr::{Expr, Operator};
use notebook::format::{abridged, count, counted, exact, listed, number};
use notebook::functions::Function;
use notebook::result::{AnalysisPlan, Block, Finding, Grid, Note};
use notebook::schema::Accepts::Any;
use notebook::steps::{ScaleScore, Scoring};
use notebook::{Kind, Result, ask, json, lower, refuse};
use recipe::Made;
use recipe::fitted::Assign;
use stats::{Moments, extent, pick, present};
use table::{Column, Table, rows_where};

/// The customary least alpha for a scale.
const ACCEPTABLE: f64 = 0.7;
/// An item that goes this much against the others is probably worded the other way.
const AGAINST: f64 = -0.1;

/// How answers become numbers.
struct Coding {
    /// `None` if they are numbers already.
    scale: Option<Scale>,
    ends: (f64, f64),
}

fn constant(value: f64) -> Expr {
    Expr::number(&exact(value)).expect("it is finite")
}

impl Coding {
    fn of(step: &ScaleScore, columns: &[&Column]) -> Result<Self> {
        // A column with no values was read as text.
        let has_words =
            |column: &&&Column| column.kind == Kind::Text && column.missing_count() < column.len();
        let (scale, ends) = if let Some(worded) = columns.iter().find(has_words) {
            if let Some(other) = columns.iter().find(|column| column.kind != Kind::Text) {
                refuse!(
                    "“{}” has words and “{}” does not. Choose questions that share one scale.",
                    worded.name,
                    other.name
                );
            }
            let scale = Scale::of(columns, &step.order)?;
            if !scale.is_ordered {
                ask!(
                    "Quern does not know the order of the answers in “{}”. Under More options, \
                     list the scale from low to high.",
                    worded.name
                );
            }
            let ends = scale.ends;
            (Some(scale), ends)
        } else if let Some(other) = columns.iter().find(|column| !column.kind.is_numeric()) {
            refuse!(
                "“{}” has no numbers or ratings to score. Leave it out.",
                other.name
            );
        } else {
            let ranges = columns
                .iter()
                .map(|column| extent(present(&column.floats())));
            let seen = ranges
                .flat_map(|(low, high)| [low, high])
                .filter(|end| end.is_finite());
            (None, ends_of(seen.chain([1.0])))
        };
        let ends = (
            step.lowest.unwrap_or(ends.0),
            step.highest.unwrap_or(ends.1),
        );
        Ok(Self { scale, ends })
    }

    fn mirror(&self) -> f64 {
        self.ends.0 + self.ends.1
    }

    fn numbers(&self, column: &Column) -> Vec<f64> {
        self.scale
            .as_ref()
            .map_or_else(|| column.floats().to_vec(), |scale| scale.scores(column))
    }

    /// [`Self::numbers`] as a formula, so that new rows and exports are scored alike.
    fn formula(&self, column: &Column) -> Expr {
        let own = Expr::column(&column.name);
        let Some(scale) = &self.scale else {
            return Operator::Cast(Kind::Number).of([own]);
        };
        let arm = |(answer, number): &(String, f64)| {
            [
                Operator::Equal.of([own.clone(), Expr::text(answer)]),
                constant(*number),
            ]
        };
        Operator::Case.of(scale.points.iter().flat_map(arm).chain([Expr::MISSING]))
    }
}

/// The mean of the answers that there are, if there are enough. A sum is that mean for every item.
fn formula(items: Vec<Expr>, least: usize, scoring: Scoring) -> Expr {
    let added = |term: &dyn Fn(Expr) -> Expr| {
        items
            .iter()
            .cloned()
            .map(term)
            .reduce(|sum, term| Operator::Add.of([sum, term]))
            .expect("there are items")
    };
    let answered = added(&|item| {
        Operator::Case.of([
            Operator::IsMissing.of([item]),
            Expr::count(0),
            Expr::count(1),
        ])
    });
    let mut sum = added(&|item| Function::Coalesce.of([item, Expr::count(0)]));
    if scoring == Scoring::Sum {
        sum = Operator::Multiply.of([sum, Expr::count(items.len())]);
    }
    let is_enough = Operator::AtLeast.of([answered.clone(), Expr::count(least)]);
    Operator::Case.of([
        is_enough,
        Operator::Divide.of([sum, answered]),
        Expr::MISSING,
    ])
}

/// Surveys often write 99 or -9 for no answer.
fn stray_codes(
    step: &ScaleScore,
    columns: &[&Column],
    numbers: &[Vec<f64>],
    ends: (f64, f64),
) -> Result<Option<Note>> {
    for (column, values) in columns.iter().zip(numbers) {
        if let Some(stray) = present(values).find(|value| !(ends.0..=ends.1).contains(value)) {
            refuse!(
                "“{}” has {}, which is outside the scale from {} to {}. If it stands for no \
                 answer, mark it as missing first.",
                column.name,
                number(stray),
                number(ends.0),
                number(ends.1)
            );
        }
    }
    let mut seen = stats::sorted(&numbers.concat());
    seen.dedup();
    let is_apart = |pair: &&[f64]| {
        seen.len() <= 14 && pair[1] - pair[0] > 2.0 && (pair[0] < 0.0 || pair[1] >= 8.0)
    };
    let steps = seen
        .windows(2)
        .filter(|pair| pair[1] - pair[0] == 1.0)
        .count();
    let gap = seen
        .windows(2)
        .find(is_apart)
        .filter(|_| steps >= 2 && step.highest.is_none());
    Ok(gap.map(|pair| {
        let code = exact(if pair[0] < 0.0 { pair[0] } else { pair[1] });
        Note::warning(format!(
            "The answer {code} stands apart from the others, and may be a code for no answer. If \
             so, mark it as missing first."
        ))
    }))
}

fn finding(alpha: Estimate, items: usize, rows: usize, table: Grid) -> Finding {
    let verdict = match alpha.value {
        0.8.. => "agree well with each other, so one score can stand for them",
        ACCEPTABLE.. => "agree well enough with each other for one score to stand for them",
        _ => "agree too little with each other for one score to be a reliable measure",
    };
    Finding {
        plain: format!(
            "The {items} questions {verdict}: Cronbach's alpha is {}{}.",
            fixed(alpha.value, 3),
            Unit::Plain.aside(alpha)
        ),
        formal: format!(
            "The internal consistency of the {items}-item scale was α = {} (N = {}).",
            Unit::Plain.cited(alpha),
            count(rows)
        ),
        table,
    }
}

/// A warning of the item that goes most against the others, with an offer to turn it round.
fn contrary(columns: &[&Column], items: &[Item], reversed: &[String]) -> Option<Note> {
    let against = columns
        .iter()
        .zip(items)
        .filter(|(_, item)| item.with_the_rest < AGAINST);
    let (column, _) =
        against.min_by(|(_, a), (_, b)| a.with_the_rest.total_cmp(&b.with_the_rest))?;
    let (name, is_reversed) = (&column.name, reversed.contains(&column.name));
    let others = reversed.iter().filter(|other| *other != name);
    let turned = Vec::from_iter(others.chain(Some(name).filter(|_| !is_reversed)));
    let text = format!(
        "“{}” goes against the other questions, so it may be worded the other way.",
        abridged(name)
    );
    Some(Note::warning(text).sets(
        if is_reversed {
            "Do not reverse it"
        } else {
            "Reverse it"
        },
        json!({"reversed": turned}),
    ))
}

/// Adds the score, and checks its items on the rows that answered all of them.
pub fn scale_score(step: &ScaleScore, table: &Table) -> Result<Made> {
    let columns = table.several(&step.columns, Any)?;
    let reversed = Vec::from_iter(
        table
            .chosen(&step.reversed)?
            .into_iter()
            .map(|column| column.name.clone()),
    );
    if let Some(stray) = reversed
        .iter()
        .find(|name| columns.iter().all(|column| column.name != **name))
    {
        refuse!(
            "“{stray}” is to be reversed, but is not among the questions. Add it there, or take it \
             off."
        );
    }
    let least = step.least.unwrap_or(columns.len().div_ceil(2));
    if least > columns.len() {
        refuse!(
            "Nobody can give {least} answers to {}. Lower “Fewest answers”.",
            counted(columns.len(), "question")
        );
    }
    let (coding, names) = (Coding::of(step, &columns)?, item_names(&columns));
    let is_reversed = |column: &Column| reversed.contains(&column.name);
    let item = |column: &&Column| match is_reversed(column) {
        true => Operator::Subtract.of([constant(coding.mirror()), coding.formula(column)]),
        false => coding.formula(column),
    };
    let score = lower::named(
        &step.name,
        formula(columns.iter().map(item).collect(), least, step.scoring),
    )?;
    let mut numbers = Vec::from_iter(columns.iter().map(|column| coding.numbers(column)));
    let mut made = Made::assigned(table, Assign::Formulas(score))?
        .noting(stray_codes(step, &columns, &numbers, coding.ends)?)
        .noting(coding.scale.as_ref().map(Scale::key));
    if !reversed.is_empty() {
        let [mirror, low, high] = [coding.mirror(), coding.ends.0, coding.ends.1].map(number);
        made.note(format!(
            "Reversed as {mirror} less the answer, for a scale from {low} to {high}: {}.",
            listed(&reversed, 4)
        ));
    }
    let complete = rows_where(table.rows, |row| {
        numbers.iter().all(|item| !item[row].is_nan())
    });
    if complete.len() < table.rows {
        made.note(format!(
            "{} did not answer every question. Their score is from the answers that they gave, if \
             those are {least} or more, and alpha leaves them out.",
            counted(table.rows - complete.len(), "row")
        ));
    }
    for (values, column) in numbers.iter_mut().zip(&columns) {
        let turn = |value: f64| {
            if is_reversed(column) {
                coding.mirror() - value
            } else {
                value
            }
        };
        *values = pick(values, &complete).into_iter().map(turn).collect();
    }
    let points = coding
        .scale
        .as_ref()
        .map(|scale| scale.points.clone())
        .unwrap_or_default();
    made = made.planned(AnalysisPlan {
        points,
        mirror: coding.mirror(),
        ..plan(&columns, &names)
    });
    let (alpha, items) = cronbach(&numbers);
    if alpha.value.is_nan() {
        made.note(
            "There is no alpha: that needs two or more questions, and rows whose answers vary.",
        );
        return Ok(made);
    }
    let row = |at: usize| {
        let (own, turned) = (
            Moments::of(&numbers[at]),
            if is_reversed(columns[at]) {
                " (reversed)"
            } else {
                ""
            },
        );
        let figures = [
            own.mean,
            own.deviation(),
            items[at].with_the_rest,
            items[at].alpha_without,
        ];
        [abridged(&names[at]) + turned]
            .into_iter()
            .chain(figures.map(|figure| fixed(figure, 2)))
            .collect()
    };
    let grid = Grid::new(
        &[
            "Question",
            "Mean",
            "SD",
            "Correlation with the rest",
            "Alpha without it",
        ],
        (0..columns.len()).map(row),
    );
    Ok(made
        .showing("Questions", vec![Block::Grid(grid.clone())])
        .measuring(&[
            ("alpha", alpha.value),
            ("low", alpha.low),
            ("high", alpha.high),
            ("n", complete.len() as f64),
        ])
        .finding(finding(alpha, columns.len(), complete.len(), grid))
        .noting(contrary(&columns, &items, &reversed)))
}
