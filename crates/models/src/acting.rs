//! What it takes to act on a model's scores: lift, calibration, costs and intervals.

use crate::job::Job;
use learn::margins::{COVERAGE, Margins};
use learn::metrics::Confusion;
use learn::{Method, Target};
use notebook::figure::{Axis, Dots, Figure, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::{count, number, percent, significant};
use notebook::result::{Block, Grid, Note};
use notebook::sorting::arrange;

const LIFT_POINTS: usize = 50;
const MOST_BANDS: usize = 10;
const ROWS_IN_A_BAND: usize = 25;
/// An interval that holds this much less than it should is warned of, if chance is not to blame.
const SHORTFALL: f64 = 0.05;

/// What the two mistakes cost.
#[derive(Clone, Copy)]
pub struct Costs {
    false_alarm: f64,
    miss: f64,
}

/// Each row's chance of a class, and whether it is of that class. The likeliest come first.
fn ranked(actual: &Target, chances: &[f64], class: usize) -> Vec<(f64, bool)> {
    let pair = |(own, chances): (&f64, &[f64])| (chances[class], *own as usize == class);
    let all = Vec::from_iter(
        actual
            .values
            .iter()
            .zip(chances.chunks(actual.classes))
            .map(pair),
    );
    // Ties must not stand in the file's order, which may be that of the classes.
    let mut rows = stats::pick(&all, &stats::shuffled(all.len(), all.len(), 1));
    arrange(&mut rows, |(a, _), (b, _)| b.total_cmp(a));
    rows
}

fn members(rows: &[(f64, bool)]) -> f64 {
    rows.iter().filter(|(_, is_member)| *is_member).count() as f64
}

impl Costs {
    /// If both are given, and there are two classes.
    pub fn of(job: &Job) -> Option<Self> {
        let costs = Self {
            false_alarm: job.step.false_alarm_cost?,
            miss: job.step.miss_cost?,
        };
        (job.prepared.target.classes == 2 && costs.false_alarm + costs.miss > 0.0).then_some(costs)
    }

    /// Calibrated chances need only the costs. For others, it is the threshold that costs least on
    /// the training rows, each scored by a model that did not see it.
    pub fn threshold(self, job: &Job, in_training: &[f64]) -> f64 {
        if job.recipe.method == Method::Automatic && !job.step.balance {
            return self.false_alarm / (self.false_alarm + self.miss);
        }
        let rows = ranked(&job.prepared.target, in_training, job.decision.positive);
        let (mut cost, mut least, mut best, mut picked) = (0.0, 0.0, 1.0, 0);
        for tie in rows.chunk_by(|(a, _), (b, _)| a == b) {
            picked += tie.len();
            cost += self.false_alarm * (tie.len() as f64 - members(tie)) - self.miss * members(tie);
            if cost < least {
                let next = rows.get(picked).map_or(0.0, |(chance, _)| *chance);
                (least, best) = (cost, (tie[0].0 + next) / 2.0);
            }
        }
        best
    }

    /// What the test rows cost, beside what they would with no model.
    pub fn note(self, job: &Job, chances: &[f64]) -> Note {
        let (actual, positive) = (&job.prepared.held_out_target, job.decision.positive);
        let confusion = Confusion::of(actual, chances, job.decision);
        let cost = |false_alarms: usize, misses: usize| {
            number(
                (self.false_alarm * false_alarms as f64 + self.miss * misses as f64)
                    / actual.values.len() as f64,
            )
        };
        Note::plain(format!(
            "The costs put the threshold at {}. A test row then costs {} on average; picking \
             every row as “{}” would cost {}, and picking none {}.",
            percent(job.decision.threshold),
            cost(
                confusion.counts[1 - positive][positive],
                confusion.counts[positive][1 - positive]
            ),
            job.setup.labels()[positive],
            cost(confusion.support(1 - positive), 0),
            cost(0, confusion.support(positive)),
        ))
    }
}

/// A curve of shares, beside the diagonal.
fn chart(title: &str, [x, y]: [&str; 2], points: Vec<Point>, has_dots: bool, note: &str) -> Block {
    let data = Grid::new(
        &[x, y],
        points.iter().map(|point| point.map(percent).into()),
    );
    let mut marks = vec![Mark::new(
        Shape::Line(vec![[0.0, 0.0], [1.0, 1.0]]),
        Paint::Muted,
    )];
    if has_dots {
        let dots = Dots {
            centres: points.concat(),
            radius: 3.5,
            ..Dots::default()
        };
        marks.push(Mark::new(Shape::Dots(dots), Paint::Series(0)));
    }
    marks.push(Mark::new(Shape::Line(points), Paint::Series(0)));
    let panel = Panel::new(
        Axis::new(x, Scale::Percent, (0.0, 1.0)),
        Axis::new(y, Scale::Percent, (0.0, 1.02)),
        marks,
    );
    Figure {
        data,
        notes: vec![note.into()],
        ..Figure::single(title, panel)
    }
    .into()
}

/// The lift and the calibration of the positive class, on the test rows. Empty if none is of it.
pub fn lift_and_calibration(job: &Job, chances: &[f64]) -> Vec<Block> {
    let label = &job.setup.labels()[job.decision.positive];
    let rows = ranked(
        &job.prepared.held_out_target,
        chances,
        job.decision.positive,
    );
    let (all, size) = (members(&rows), rows.len());
    if all == 0.0 {
        return vec![];
    }
    let found_in = |top: usize| [top as f64 / size as f64, members(&rows[..top]) / all];
    let gains = (0..=LIFT_POINTS)
        .map(|at| found_in(at * size / LIFT_POINTS))
        .collect();
    let bands = (size / ROWS_IN_A_BAND).clamp(1, MOST_BANDS);
    let band = |at: usize| {
        let own = &rows[at * size / bands..(at + 1) * size / bands];
        [own.iter().map(|(chance, _)| chance).sum(), members(own)]
            .map(|sum: f64| sum / own.len() as f64)
    };
    let [share, found] = found_in(size.div_ceil(10));
    vec![
        Block::Sentence(format!(
            "The {} of the test rows that score highest hold {} of those that are “{label}”: {} \
             times as many as rows picked at random.",
            percent(share),
            percent(found),
            significant(found / share, 2)
        )),
        chart(
            "Lift",
            [
                "Rows picked, likeliest first",
                &format!("Share of “{label}” found"),
            ],
            gains,
            false,
            "The diagonal is picking at random.",
        ),
        chart(
            "Calibration",
            [&format!("Predicted chance of “{label}”"), "Actual share"],
            (0..bands).rev().map(band).collect(),
            true,
            &format!(
                "Each dot is {} rows. On the diagonal, a chance means what it says.",
                count(size / bands)
            ),
        ),
    ]
}

/// The share of the test rows that lie in their intervals, and what there is to say of it.
pub fn coverage(margins: &Margins, actual: &[f64], predicted: &[f64]) -> (f64, Note) {
    let holds = |(actual, predicted): &(&f64, &f64)| {
        let [low, high] = margins.around(**predicted);
        (low..=high).contains(*actual)
    };
    let share = actual.iter().zip(predicted).filter(holds).count() as f64 / actual.len() as f64;
    let text = format!(
        "Each prediction has a {} interval. They hold {} of the test rows' actual values.",
        percent(COVERAGE),
        percent(share)
    );
    let luck = 2.0 * (COVERAGE * (1.0 - COVERAGE) / actual.len() as f64).sqrt();
    let note = match COVERAGE - share > luck.max(SHORTFALL) {
        true => Note::warning(text + " So they are too narrow for rows like those."),
        false => Note::plain(text),
    };
    (share, note)
}
