//! How long it takes until something happens.

use crate::charts::{band, some_of};
use crate::events::Event;
use crate::levels::Levels;
use crate::report::{Report, counts, ends, no_cause, numbers};
use crate::rows::{Rows, given};
use crate::wording::{Unit, called, cited, share};
use figures::dots;
use inference::survival::{Moment, Spell, kaplan_meier, log_rank, median};
use inference::{Estimate, Test};
use notebook::answers::is_no;
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, counted, listed, number};
use notebook::result::{AnalysisPlan, Block, Finding, Grid, Note};
use notebook::schema::Accepts::Measured;
use notebook::sorting::arrange;
use notebook::steps::Survival;
use notebook::{Result, ask, json, refuse};
use recipe::Made;
use table::{Column, Table};

/// As many as there are colours.
const MOST_GROUPS: usize = 10;
/// A curve is drawn with at most about so many steps.
const MOST_STEPS: usize = 400;

/// Which rows had the event, with a warning if that may be the wrong way round.
fn happened(step: &Survival, status: &Column, notes: &mut Vec<Note>) -> Result<(Vec<f64>, String)> {
    let event = Event::of(&[status], &step.event)?;
    if step.event.is_empty() && event.among.len() > 2 {
        ask!(
            "“{}” has {}. Say which of them means that it happened.",
            status.name,
            listed(&event.among, 4)
        );
    }
    if step.event.is_empty() && event.among.len() == 1 && is_no(&event.label) {
        refuse!(
            "“{}” is “{}” in every row, so it never happened and there is no curve to draw.",
            status.name,
            event.label
        );
    }
    let text = format!(
        "“{}” in “{}” is taken to mean that it happened.",
        event.label, status.name
    );
    // A 1 in a column called "censored" means the opposite.
    let is_doubtful =
        step.event.is_empty() && (event.is_a_guess || status.name.to_lowercase().contains("cens"));
    notes.push(
        match event
            .among
            .iter()
            .find(|other| **other != event.label)
            .filter(|_| is_doubtful)
        {
            Some(other) => {
                Note::warning(text).sets(&format!("No, “{other}” does"), json!({"event": other}))
            }
            None => Note::plain(text + " The other rows count for as long as they were seen."),
        },
    );
    Ok((event.marks(status), event.label))
}

/// The curve as the corners of its steps.
fn corners(curve: &[Moment]) -> Vec<(f64, Estimate)> {
    let whole = Estimate::around(1.0, 0.0);
    let (mut corners, stride) = (vec![(0.0, whole)], curve.len().div_ceil(MOST_STEPS));
    let mut before = whole;
    for (at, moment) in curve.iter().enumerate() {
        if at % stride == 0 || at + 1 == curve.len() || before.value - moment.survival.value > 0.004
        {
            corners.extend([(moment.time, before), (moment.time, moment.survival)]);
            before = moment.survival;
        }
    }
    corners
}

fn figure(curves: &[Vec<Moment>], levels: &Levels, time: &Column, data: Grid) -> Figure {
    let (mut bands, mut marks) = (vec![], vec![]);
    for (at, (curve, label)) in curves.iter().zip(&levels.labels).enumerate() {
        let (corners, paint) = (corners(curve), Paint::Series(at));
        let lost = Vec::from_iter(
            curve
                .iter()
                .filter(|each| each.censored > 0)
                .map(|each| [each.time, each.survival.value]),
        );
        bands.push(band(&corners, paint));
        marks.push(
            Mark::new(
                Shape::Line(
                    corners
                        .iter()
                        .map(|(time, each)| [*time, each.value])
                        .collect(),
                ),
                paint,
            )
            .tip(label.clone()),
        );
        marks.push(dots(&some_of(&lost, 100), 2.2, paint).tip(format!("{label}: last seen")));
    }
    let end = stats::greatest(curves.iter().flatten().map(|moment| moment.time));
    let x = Axis::around(&called(time), Unit::of(time).scale(), (0.0, end));
    let y = Axis::new("Still without the event", Scale::Percent, (0.0, 1.02));
    Figure {
        legend: levels.keys.as_ref().map_or(Legend::None, |keys| {
            Legend::series(&called(keys), levels.labels.clone())
        }),
        notes: vec![
            "Kaplan-Meier curves with 95% bands. Dots are rows that were last seen without the \
             event."
                .into(),
        ],
        data,
        ..Figure::single("", Panel::new(x, y, [bands, marks].concat()))
    }
}

fn time_or_never(unit: Unit, time: f64) -> String {
    if time.is_nan() {
        "not reached".into()
    } else {
        unit.text(time)
    }
}

fn median_range(unit: Unit, median: Estimate) -> String {
    if median.low.is_nan() {
        "–".into()
    } else {
        [median.low, median.high]
            .map(|end| time_or_never(unit, end))
            .join(" to ")
    }
}

fn grid(curves: &[Vec<Moment>], levels: &Levels, unit: Unit) -> Grid {
    let row = |(curve, label): (&Vec<Moment>, &String)| {
        let (events, median): (usize, _) =
            (curve.iter().map(|each| each.events).sum(), median(curve));
        vec![
            label.clone(),
            count(curve[0].at_risk),
            count(events),
            time_or_never(unit, median.value),
            median_range(unit, median),
        ]
    };
    let first = levels.keys.as_ref().map_or("Rows".into(), called);
    Grid::new(
        &[&*first, "n", "Events", "Median time", "95% interval"],
        curves.iter().zip(&levels.labels).map(row),
    )
}

fn sentences(
    curves: &[Vec<Moment>],
    levels: &Levels,
    time: &Column,
    tested: Option<&(Test, Vec<f64>)>,
) -> [String; 2] {
    let (unit, name) = (Unit::of(time), called(time));
    let of_group = |at: usize| {
        format!(
            "{} (median {})",
            levels.labels[at],
            time_or_never(unit, median(&curves[at]).value)
        )
    };
    let Some(((test, ratios), group)) = tested.zip(levels.keys.as_ref().map(called)) else {
        let (half, last) = (median(&curves[0]), curves[0][curves[0].len() - 1]);
        let plain = match half.value.is_nan() {
            true => format!(
                "By {name} {}, it has happened to {}{}.",
                unit.text(last.time),
                share(1.0 - last.survival.value),
                Unit::Share.aside(last.survival.map(|left| 1.0 - left))
            ),
            false => format!(
                "It has happened to half by {name} {} (95% interval {}).",
                unit.text(half.value),
                median_range(unit, half)
            ),
        };
        let formal = format!(
            "The Kaplan-Meier median of {name} was {} (95% CI {}; N = {}).",
            time_or_never(unit, half.value),
            median_range(unit, half),
            count(curves[0][0].at_risk)
        );
        return [plain, formal];
    };
    let mut order = Vec::from_iter((0..curves.len()).filter(|at| !ratios[*at].is_nan()));
    arrange(&mut order, |a, b| ratios[*a].total_cmp(&ratios[*b]));
    let (latest, soonest) = (of_group(order[0]), of_group(order[order.len() - 1]));
    let plain = match test.is_clear() {
        true => format!(
            "It happens sooner for {soonest} than for {latest}. Chance alone would rarely give \
             such a gap."
        ),
        false => format!(
            "The data cannot tell whether the time to the event differs by {group}. Here it is \
             sooner for {soonest} than for {latest}."
        ),
    };
    let formal = format!(
        "The difference between the Kaplan-Meier curves of {} was {}statistically significant \
         (log-rank test: {}).",
        listed(
            &Vec::from_iter((0..curves.len()).map(of_group)),
            MOST_GROUPS
        ),
        if test.is_clear() { "" } else { "not " },
        cited("χ²", test)
    );
    [plain, formal]
}

fn table_of(curves: &[Vec<Moment>], levels: &Levels) -> Vec<Column> {
    let all = curves.concat();
    let groups = curves
        .iter()
        .enumerate()
        .flat_map(|(at, curve)| std::iter::repeat_n(at, curve.len()));
    let figures = [
        numbers("time", &all, |each| each.time),
        counts("at_risk", &all, |each| each.at_risk),
        counts("events", &all, |each| each.events),
        counts("censored", &all, |each| each.censored),
        numbers("survival", &all, |each| each.survival.value),
    ];
    levels
        .column(groups)
        .into_iter()
        .chain(figures)
        .chain(ends(&all, |each| each.survival))
        .collect()
}

/// Kaplan-Meier curves, and between groups the log-rank test.
pub fn survival(step: &Survival, table: &Table) -> Result<Made> {
    let all = table.typed(&step.time, Measured)?.floats();
    if let Some(row) = all.iter().position(|time| *time < 0.0) {
        refuse!(
            "A time cannot be below 0, and “{}” is {} in row {}. Mend it, or filter such rows out.",
            step.time,
            number(all[row]),
            count(row + 1)
        );
    }
    let needed = given([&step.time, &step.status, &step.group]);
    let Rows {
        table, mut notes, ..
    } = Rows::complete(table, &needed, "")?.required()?;
    let (time, levels) = (
        table.column(&step.time)?,
        Levels::at_most(MOST_GROUPS, &table, &step.group)?,
    );
    let (marks, event) = table
        .optional(&step.status)?
        .map(|status| happened(step, status, &mut notes))
        .transpose()?
        .unzip();
    if marks.is_none() {
        notes.push(Note::plain(
            "Every row counts as an event. If some were still waiting, choose the column that says \
             so.",
        ));
    }
    let times = time.floats();
    let spell = |row: usize| Spell {
        time: times[row] + 0.0,
        ends_in_event: marks.as_ref().is_none_or(|marks| marks[row] == 1.0),
        group: levels.of_row(row),
    };
    let mut spells = Vec::from_iter((0..table.rows).map(spell));
    spells.sort_unstable_by(|a, b| a.time.total_cmp(&b.time).then(a.group.cmp(&b.group)));
    let curves = kaplan_meier(&spells, levels.len());
    let tested = (levels.len() > 1).then(|| log_rank(&spells, levels.len()));
    if tested.as_ref().is_some_and(|(test, _)| test.p.is_nan()) {
        refuse!(
            "No event happened while two groups were both being watched, so they cannot be \
             compared. Take the groups off."
        );
    }
    let (events, grid) = (
        spells.iter().filter(|spell| spell.ends_in_event).count(),
        grid(&curves, &levels, Unit::of(time)),
    );
    let [plain, formal] = sentences(&curves, &levels, time, tested.as_ref());
    let mut made = Made::of_columns(table_of(&curves, &levels))
        .says(format!(
            "{} in {}",
            counted(events, "event"),
            counted(table.rows, "row")
        ))
        .showing(
            "Curves",
            vec![
                figure(&curves, &levels, time, grid.clone()).into(),
                Block::Grid(grid.clone()),
            ],
        )
        .measuring(&[("n", table.rows as f64), ("events", events as f64)])
        .finding(Finding {
            plain,
            formal,
            table: grid,
        })
        .planned(AnalysisPlan {
            event,
            ..AnalysisPlan::default()
        })
        .noting(notes);
    let Some((test, _)) = tested else {
        let half = median(&curves[0]);
        return Ok(made.measuring(&[
            ("median", half.value),
            ("low", half.low),
            ("high", half.high),
        ]));
    };
    made.result.summary += &format!(". Log-rank test: {}", cited("χ²", &test));
    Ok(made.testing(&test).noting(test.is_clear().then(no_cause)))
}
