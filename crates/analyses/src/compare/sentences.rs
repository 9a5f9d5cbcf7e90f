//! A comparison in everyday words, and as a journal prints it.

use super::method::Method;
use super::subject::{Line, Subject, Values};
use super::testing::Outcome;
use crate::wording::{Unit, cited, fixed};
use inference::{Estimate, pairs, ranks};
use notebook::format::{capitalised, count, listed};
use notebook::sorting::arrange;
use notebook::steps::Layout;

const BEYOND_CHANCE: &str = "Chance alone would rarely give";

/// What is compared: "the mean tip".
fn measure(subject: &Subject, method: Method) -> String {
    let name = if subject.layout == Layout::Paired {
        "value"
    } else {
        &subject.name
    };
    match &subject.values {
        _ if method.goes_by_ranks() => format!("the typical {name}"),
        Values::YesOrNo(event) if subject.layout == Layout::Paired => {
            format!("the share of “{event}”")
        }
        Values::YesOrNo(event) => format!("the share of “{event}” in {name}"),
        _ => format!("the mean {name}"),
    }
}

fn centre(subject: &Subject, method: Method, line: &Line) -> String {
    match method.goes_by_ranks() {
        true => format!("median {}", median(subject, line)),
        false => subject.unit.text(line.mean.value),
    }
}

/// In words, if the values are words.
pub fn median(subject: &Subject, line: &Line) -> String {
    let Values::Ratings(scale) = &subject.values else {
        return subject.unit.text(line.median);
    };
    let below = scale
        .points
        .iter()
        .rfind(|(_, number)| *number <= line.median);
    let above = scale
        .points
        .iter()
        .find(|(_, number)| *number >= line.median);
    match below.zip(above) {
        Some(((low, _), (high, _))) if low != high => format!("{low} to {high}"),
        _ => below.map_or(String::new(), |(answer, _)| answer.clone()),
    }
}

/// Whether the difference is how much more often one group's answer is the higher than the lower.
fn is_a_lead(subject: &Subject, method: Method) -> bool {
    method.goes_by_ranks()
        && subject.layout == Layout::Groups
        && !matches!(subject.values, Values::Amounts)
}

fn of_two(subject: &Subject, method: Method, outcome: &Outcome, difference: Estimate) -> String {
    let (what, unit) = (measure(subject, method), subject.unit.of_a_gap());
    let is_lower =
        difference.value < 0.0 || (difference.value == 0.0 && outcome.effect.value < 0.0);
    let gap = if is_lower {
        difference.map(|value| 0.0 - value)
    } else {
        difference
    };
    let side = |line: &Line| format!("{} ({})", line.label, centre(subject, method, line));
    let (way, sides, between) = match &subject.lines[..] {
        [a, b] => {
            let [high, low] = if is_lower { [b, a] } else { [a, b] };
            (
                "higher",
                format!("for {} than for {}", side(high), side(low)),
                format!("between {} and {}", a.label, b.label),
            )
        }
        lines => {
            let number = subject.unit.text(subject.against);
            let own = centre(subject, method, &lines[0]);
            (
                if is_lower { "lower" } else { "higher" },
                format!("than {number}, at {own}"),
                format!("from {number}"),
            )
        }
    };
    let points = if unit == Unit::Points {
        " percentage points"
    } else {
        ""
    };
    let by = match is_a_lead(subject, method) {
        true => format!(
            ": of two rows, one from each, the first is the higher {} of the time{}, with ties as \
             halves",
            Unit::Share.text(gap.value / 2.0 + 0.5),
            Unit::Share.aside(gap.map(|lead| lead / 2.0 + 0.5))
        ),
        false => format!(", by {}{points}{}", unit.text(gap.value), unit.aside(gap)),
    };
    match outcome.test.is_clear() {
        true => format!(
            "{} is {way} {sides}{by}. {BEYOND_CHANCE} such a gap.",
            capitalised(&what)
        ),
        false if outcome.effect.value == 0.0 => {
            format!(
                "The data cannot tell whether {what} differs {between}. The gap here is 0{}.",
                unit.aside(gap)
            )
        }
        false => format!(
            "The data cannot tell whether {what} differs {between}. Here it is {way} {sides}{by}."
        ),
    }
}

/// The pairs that the follow-ups tell apart, each as "higher above lower".
fn told_apart(subject: &Subject, outcome: &Outcome) -> Vec<String> {
    let clear = pairs(subject.lines.len())
        .zip(&outcome.pairs)
        .filter(|(_, pair)| pair.test.is_clear());
    let phrase = |((a, b), pair): ((usize, usize), &inference::Contrast)| {
        let [high, low] = if pair.difference.value > 0.0 {
            [a, b]
        } else {
            [b, a]
        }
        .map(|at| &subject.lines[at].label);
        format!("{high} above {low}")
    };
    clear.map(phrase).collect()
}

fn of_many(subject: &Subject, method: Method, outcome: &Outcome) -> String {
    let standing = match method.goes_by_ranks() {
        true => ranks::mean_ranks(&subject.tested()),
        false => subject.lines.iter().map(|line| line.mean.value).collect(),
    };
    let mut order = Vec::from_iter(standing.iter().zip(&subject.lines));
    arrange(&mut order, |(a, _), (b, _)| a.total_cmp(b));
    let [low, high] = [order[0], order[order.len() - 1]]
        .map(|(_, line)| format!("{} ({})", line.label, centre(subject, method, line)));
    let (what, group) = (measure(subject, method), &subject.group);
    match outcome.test.is_clear() {
        true => format!(
            "{} differs by {group}: it is highest for {high} and lowest for {low}. {BEYOND_CHANCE} \
             such gaps.",
            capitalised(&what)
        ),
        false => format!(
            "The data cannot tell whether {what} differs by {group}. Here it runs from {low} to \
             {high}, as it could by chance."
        ),
    }
}

/// For any reader.
pub fn plain(subject: &Subject, method: Method, outcome: &Outcome) -> String {
    match outcome.difference {
        Some(difference) => of_two(subject, method, outcome, difference),
        None => of_many(subject, method, outcome),
    }
}

/// What the follow-ups found.
pub fn of_pairs(subject: &Subject, method: Method, outcome: &Outcome) -> String {
    match &told_apart(subject, outcome)[..] {
        [] => format!("By {}, no pair could be told apart.", method.follow_up()),
        clear => format!(
            "By {}, these were beyond chance: {}.",
            method.follow_up(),
            listed(clear, 6)
        ),
    }
}

/// For a paper.
pub fn formal(subject: &Subject, method: Method, outcome: &Outcome) -> String {
    let Subject { unit, lines, .. } = subject;
    let side = |line: &Line| {
        let figures = match &subject.values {
            _ if method.goes_by_ranks() => format!("Mdn = {}", median(subject, line)),
            Values::YesOrNo(_) => unit.text(line.mean.value),
            _ => format!(
                "M = {}, SD = {}",
                unit.text(line.mean.value),
                unit.text(line.sample.variance.sqrt())
            ),
        };
        (
            line.label.clone(),
            format!("({figures}, n = {})", count(line.values.len())),
        )
    };
    let sides = Vec::from_iter(lines.iter().take(2).map(side));
    let between = match (&sides[..], lines.len()) {
        ([(_, own)], _) => format!("{own} and {}", unit.text(subject.against)),
        ([(a, of_a), (b, of_b)], 2) => format!("between {a} {of_a} and {b} {of_b}"),
        _ => format!(
            "among the {} groups of {} (N = {})",
            lines.len(),
            subject.group,
            count(subject.rows())
        ),
    };
    let what = measure(subject, method);
    let opening = if lines.len() == 1 {
        format!("between {what}")
    } else {
        format!("in {what}")
    };
    let difference = match outcome.difference {
        Some(gap) if !is_a_lead(subject, method) => {
            let kind = if method.goes_by_ranks() {
                "Hodges-Lehmann difference"
            } else {
                "difference"
            };
            let points = if *unit == Unit::Share {
                " in percentage points"
            } else {
                ""
            };
            format!("; {kind}{points} = {}", unit.of_a_gap().cited(gap))
        }
        _ => String::new(),
    };
    let follow_ups = if outcome.pairs.is_empty() {
        String::new()
    } else {
        format!(" {}", of_pairs(subject, method, outcome))
    };
    format!(
        "The {}difference {opening} {between} was {}statistically significant ({}: {}{difference}; \
         {} = {}).{follow_ups}",
        if subject.is_weighted() {
            "weighted "
        } else {
            ""
        },
        if outcome.test.is_clear() { "" } else { "not " },
        outcome.name,
        cited(outcome.symbol, &outcome.test),
        outcome.effect.name,
        fixed(outcome.effect.value, 2)
    )
}
