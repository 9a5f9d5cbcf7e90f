//! Where values lie along an axis, and its round ticks.

use chrono::{DateTime, Datelike, NaiveDate, Timelike};
use notebook::clock::SECONDS_IN_A_DAY as DAY;
use notebook::clock::{MONTHS, readable_seconds, round_seconds};
use notebook::figure::{Axis, Scale};
use notebook::format::{compact, count};

pub type Tick = (f64, String);

/// From 0 at the axis's start to 1 at its end.
pub fn share(axis: &Axis, value: f64) -> f64 {
    let straight = |value: f64| {
        if axis.scale == Scale::Log {
            value.max(f64::MIN_POSITIVE).ln()
        } else {
            value / 2.0
        }
    };
    Some((straight(value) - straight(axis.min)) / (straight(axis.max) - straight(axis.min)))
        .filter(|share| share.is_finite())
        .unwrap_or(0.5)
}

pub fn value_at(axis: &Axis, share: f64) -> f64 {
    if axis.scale == Scale::Log {
        axis.min * (axis.max / axis.min).powf(share)
    } else {
        axis.min * (1.0 - share) + axis.max * share
    }
}

/// A date, with its time if it has one.
pub fn moment(seconds: f64) -> String {
    let at = DateTime::from_timestamp(seconds.round() as i64, 0).unwrap_or_default();
    if at.num_seconds_from_midnight() == 0 {
        at.date_naive().to_string()
    } else {
        format!("{} {}", at.date_naive(), at.time())
    }
}

fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|each| each * power)
        .find(|step| *step >= rough * 0.999)
        .unwrap_or(rough)
}

fn multiples(axis: &Axis, step: f64) -> impl Iterator<Item = f64> {
    let first = (axis.min / step - 1e-9).ceil();
    let last = (axis.max / step + 1e-9).floor();
    (0..=((last - first) as i64).min(200))
        .map(move |at| (first + at as f64) * step)
        .filter(|value| value.is_finite())
}

fn time_ticks(axis: &Axis, rough: f64) -> Vec<Tick> {
    let at = |seconds: f64| DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default();
    let month = |at: DateTime<_>| MONTHS[at.month0() as usize];
    let steps = [
        1.0,
        5.0,
        15.0,
        60.0,
        300.0,
        900.0,
        3600.0,
        10_800.0,
        21_600.0,
        43_200.0,
        DAY,
        2.0 * DAY,
        7.0 * DAY,
        14.0 * DAY,
    ];
    if let Some(step) = steps.into_iter().find(|step| *step >= rough) {
        let label = |(index, seconds): (usize, f64)| {
            let at = at(seconds);
            let day = format!("{} {}", at.day(), month(at));
            let time = at.time().to_string();
            let time = if step < 60.0 { &time } else { &time[..5] };
            let text = match (step >= DAY || time == "00:00", index) {
                (true, 0) => format!("{day} {}", at.year()),
                (true, _) => day,
                (false, 0) => format!("{day} {time}"),
                (false, _) => time.into(),
            };
            (seconds, text)
        };
        return multiples(axis, step).enumerate().map(label).collect();
    }
    let months = [1, 2, 3, 6]
        .into_iter()
        .find(|months| f64::from(*months) * 30.5 * DAY >= rough)
        .unwrap_or(12 * round_step((rough / 365.25 / DAY).max(1.0)) as i32);
    let [first, last] =
        [axis.min, axis.max].map(|seconds| at(seconds).year() * 12 + at(seconds).month0() as i32);
    let tick = |count: i32| {
        let start = NaiveDate::from_ymd_opt(count / 12, (count % 12) as u32 + 1, 1)?
            .and_hms_opt(0, 0, 0)?
            .and_utc();
        Some((
            start.timestamp() as f64,
            if months >= 12 {
                start.year().to_string()
            } else {
                format!("{} {}", month(start), start.year())
            },
        ))
    };
    (first..=last)
        .filter(|count| count % months == 0)
        .filter_map(tick)
        .filter(|(seconds, _)| *seconds >= axis.min)
        .collect()
}

/// A number among ticks that are `step` apart.
fn label(axis: &Axis, value: f64, step: f64) -> String {
    match &axis.display {
        Some(display) if display.plain && step >= 1.0 => display.text(value),
        Some(display) if !display.percent => {
            let sign = if value < -step * 1e-6 { "-" } else { "" };
            // "5k g" would read as another unit.
            let is_in_full = !display.suffix.is_empty() && value.abs() < 1e6 && step >= 1.0;
            let size = if is_in_full {
                count(value.abs().round() as usize)
            } else {
                compact(value.abs(), step)
            };
            format!("{sign}{}{size}{}", display.prefix, display.suffix)
        }
        _ => compact(value, step),
    }
}

/// At most about `most` ticks; for categories, all of them.
pub fn ticks(axis: &Axis, most: usize) -> Vec<Tick> {
    let most = most.max(1);
    let rough = axis.max / most as f64 - axis.min / most as f64;
    let even = |step: f64, label: &dyn Fn(f64) -> String| {
        multiples(axis, step)
            .map(|value| (value, label(value)))
            .collect()
    };
    match &axis.scale {
        Scale::Band(names) => names
            .iter()
            .enumerate()
            .map(|(at, name)| (at as f64, name.clone()))
            .collect(),
        Scale::Hidden => vec![],
        _ if !rough.is_normal() || rough < 0.0 => vec![],
        Scale::Time => time_ticks(axis, rough),
        Scale::Clock => {
            let step = round_seconds(rough).unwrap_or(round_step(rough));
            let unsaid = if step >= 900.0 { ":00".len() } else { 0 };
            even(step, &|value| {
                let text = readable_seconds(value);
                text[..text.len().saturating_sub(unsaid)].into()
            })
        }
        Scale::Log if axis.max / axis.min > 12.0 => {
            let low = axis.min.log10().floor() as i32;
            let high = axis.max.log10().ceil() as i32;
            let factors: &[f64] = if (high - low) as usize * 2 <= most {
                &[1.0, 2.0, 5.0]
            } else {
                &[1.0]
            };
            let stride = ((high - low - 1).max(1) as usize).div_ceil(most);
            let values = (low..=high)
                .step_by(stride)
                .flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
            values
                .filter(|value| (axis.min..=axis.max).contains(value))
                .map(|value| (value, label(axis, value, value)))
                .collect()
        }
        Scale::Percent => even(round_step(rough), &|value| {
            compact(value * 100.0, round_step(rough) * 100.0) + "%"
        }),
        scale => {
            let step = round_step(rough.max(if *scale == Scale::Whole { 1.0 } else { 0.0 }));
            even(step, &|value| label(axis, value, step))
        }
    }
}
