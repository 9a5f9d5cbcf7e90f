//! What a column's header shows.

use crate::column::Column;
use crate::format::automatic_within;
use crate::ops::groups::Tally;
use crate::value::Value;
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::format::{counted, percent, shortened, significant};
use notebook::result::Glance;
use notebook::{Kind, clock};

const BARS: usize = 16;

/// What a column's header shows of it.
pub fn glance(column: &Column) -> Glance {
    let values = column.kind.is_continuous().then(|| column.floats());
    let all = values.as_deref().unwrap_or_default();
    let (mut column, range) = (column.clone(), stats::extent(all.iter().copied()));
    if column.kind.is_numeric() && column.details.display.is_none() {
        let fractions = if column.kind == Kind::Number {
            all
        } else {
            &[]
        };
        column.details.display = automatic_within(&column.name, fractions, range);
    }
    let (counts, caption, missing) = match &values {
        Some(values) => spread(&column, values, range),
        None => frequencies(&column),
    };
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1);
    Glance {
        missing,
        bars: counts
            .iter()
            .map(|count| *count as f64 / tallest as f64)
            .collect(),
        caption,
        details: column.details.clone(),
        letters: letters_between(&column, range),
    }
}

/// The length of a numeric column's longest value, as shown.
pub fn letters(column: &Column) -> usize {
    match column.kind.is_numeric() {
        true => letters_between(column, stats::extent(column.floats().iter().copied())),
        false => 0,
    }
}

fn letters_between(column: &Column, (low, high): (f64, f64)) -> usize {
    let Some(display) = &column.details.display else {
        return 0;
    };
    let length = |value: f64| match column.kind {
        _ if low > high => 0,
        Kind::Integer => column
            .details
            .shown(column.kind, &format!("{value:.0}"))
            .chars()
            .count(),
        _ => display.text(value).chars().count(),
    };
    length(low).max(length(high))
}

fn spread(column: &Column, values: &[f64], (low, high): (f64, f64)) -> (Vec<usize>, String, usize) {
    if low > high {
        return (vec![], "no values".into(), values.len());
    }
    let bars = if column.kind == Kind::Integer {
        (high - low + 1.0).min(BARS as f64) as usize
    } else {
        BARS
    };
    let mut counts = vec![0; bars];
    let per_unit = bars as f64 / (high / 2.0 - low / 2.0).max(f64::MIN_POSITIVE);
    for value in stats::present(values) {
        counts[(((value / 2.0 - low / 2.0) * per_unit) as usize).min(bars - 1)] += 1;
    }
    let display = column.details.display.as_ref();
    let text = |value: f64| match value.abs() {
        _ if display.is_some_and(|display| display.plain || !display.automatic) => {
            column.details.shown(column.kind, &value.to_string())
        }
        _ if column.kind.is_time() => column.details.shown(
            Kind::Date,
            &Value::Date((value / SECONDS_IN_A_DAY).floor() as i64).to_string(),
        ),
        _ if column.kind == Kind::Time => clock::time_text((value * 1e6) as i64)[..5].into(),
        _ if column.kind == Kind::Duration => clock::readable_seconds(value),
        1e5.. => notebook::format::compact(value, 10f64.powf(value.abs().log10().floor())),
        _ => significant(value, 3),
    };
    let missing = values.len() - counts.iter().sum::<usize>();
    (
        counts,
        if low == high {
            format!("all {}", text(low))
        } else {
            format!("{} to {}", text(low), text(high))
        },
        missing,
    )
}

fn frequencies(column: &Column) -> (Vec<usize>, String, usize) {
    // Counting codes needs no sort, which matters when nearly every value differs.
    let mut counts: Vec<(usize, Value)> = match column.dictionary() {
        Some(texts) => {
            let mut counts = vec![0; texts.codes()];
            for code in column.text_codes().iter() {
                counts[*code as usize] += 1;
            }
            counts
                .into_iter()
                .skip(1)
                .zip(texts.texts().map(Value::Text))
                .filter(|(count, _)| *count > 0)
                .collect()
        }
        None => Tally::of(column)
            .present()
            .map(|(value, count)| (count, Value::Boolean(value == Value::Boolean(true))))
            .collect(),
    };
    let missing = column.len() - counts.iter().map(|(count, _)| count).sum::<usize>();
    let distinct = counts.len();
    if !column.is_ordered() {
        // Only the commonest are shown, and a million need not be sorted for that.
        let mut least = [0; BARS];
        counts.retain(|(count, _)| {
            let is_among_them = *count > least[0];
            if is_among_them {
                least[0] = *count;
                notebook::sorting::arrange(&mut least, Ord::cmp);
            }
            is_among_them
        });
        notebook::sorting::arrange_by(&mut counts, |(count, _)| std::cmp::Reverse(*count));
    }
    let caption = match counts[..] {
        [] => "no values".into(),
        [(count, value)] | [(count, value), _] => {
            format!(
                "{} {}",
                percent(count as f64 / column.len() as f64),
                shortened(&value.to_string(), 20)
            )
        }
        _ => counted(distinct, "value"),
    };
    (
        counts.iter().take(BARS).map(|(count, _)| *count).collect(),
        caption,
        missing,
    )
}
