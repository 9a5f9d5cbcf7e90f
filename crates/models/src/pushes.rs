//! A model's pushes by original column, in words and in charts.

use figures::{oriented, ranked_bars};
use learn::reasons::{Pushes, Sum};
use learn::{Data, Feature};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::figure::{Axis, Channel, Dots, Figure, Legend, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{abridged, counted, number};
use notebook::result::Grid;
use notebook::sorting::arrange;
use recipe::encoder::{Encoded, Encoder};
use table::Value;

const SUMMARISED: usize = 12;
const CHARTED: usize = 12;

/// One original column.
pub struct Pusher<'a> {
    pub name: &'a str,
    /// For each row.
    pub pushes: Vec<f64>,
    /// The column itself comes first.
    parts: Vec<Part<'a>>,
}

/// A feature that is made from a column.
struct Part<'a> {
    encoded: &'a Encoded,
    feature: &'a Feature,
    pushes: &'a [f64],
}

/// `pushes` are those of the rows of `data`.
pub fn by_column<'a>(encoder: &'a Encoder, data: &'a Data, pushes: &'a Pushes) -> Vec<Pusher<'a>> {
    let pusher = |(name, places): (&'a str, Vec<usize>)| Pusher {
        name,
        pushes: (0..data.rows)
            .map(|row| places.iter().map(|at| pushes.of_features[*at][row]).sum())
            .collect(),
        parts: places
            .iter()
            .map(|at| Part {
                encoded: &encoder.features[*at],
                feature: &data.features[*at],
                pushes: &pushes.of_features[*at],
            })
            .collect(),
    };
    encoder.by_column().into_iter().map(pusher).collect()
}

/// What the pushes are on. `outcome` is a class, or else the target.
pub fn pushed(sum: Sum, outcome: &str) -> String {
    match sum {
        Sum::Value => outcome.into(),
        Sum::Logarithm => format!("the logarithm of {outcome}"),
        Sum::LogOdds => format!("the log-odds of {outcome}"),
        Sum::Chance => format!("the chance of {outcome}"),
    }
}

impl Pusher<'_> {
    /// Of a time, the part that pushes some rows hardest. Of any other column, itself.
    fn foremost(&self, rows: &[u32]) -> &Part<'_> {
        let strength = |part: &Part| {
            rows.iter()
                .map(|row| part.pushes[*row as usize].abs())
                .sum::<f64>()
        };
        let parts = self
            .parts
            .iter()
            .filter(|part| !matches!(part.encoded, Encoded::Gap { .. }));
        parts
            .max_by(|a, b| strength(a).total_cmp(&strength(b)))
            .expect("a column is a feature")
    }

    /// "tenure = 2".
    pub fn with_its_value(&self, row: usize) -> String {
        let is_gap = |part: &Part| {
            matches!(part.encoded, Encoded::Gap { .. }) && part.feature.get(row) == 1.0
        };
        let Part {
            encoded, feature, ..
        } = self.foremost(&[row as u32]);
        let own = encoded.unscaled(feature.get(row));
        let value = match (encoded, feature) {
            _ if self.parts.iter().any(is_gap) => {
                return format!("{} = (missing)", abridged(self.name));
            }
            (Encoded::Elapsed { name, since, .. }, _) if own.abs() < 2.0 => {
                let length = notebook::clock::readable_seconds((own * SECONDS_IN_A_DAY).round());
                return format!("{} to {} = {length}", abridged(since), abridged(name));
            }
            (_, Feature::Text(texts)) => texts[row].to_string(),
            (Encoded::Number { kind, .. }, _) if kind.is_time() => {
                Value::Date(own.floor() as i64).to_string()
            }
            (Encoded::Number { kind, .. }, _) if kind.is_clock() => {
                notebook::clock::readable_seconds(own)
            }
            (
                Encoded::Number {
                    kind: notebook::Kind::Boolean,
                    ..
                },
                _,
            ) => (own > 0.5).to_string(),
            (_, Feature::Number(_)) => number(own),
            _ => encoded
                .labels()
                .get(own as usize)
                .cloned()
                .unwrap_or("(new)".into()),
        };
        format!("{} = {}", abridged(&encoded.title()), abridged(&value))
    }
}

/// The columns that push a row at all, the hardest first.
pub fn hardest<'a>(all: &'a [Pusher], row: usize) -> Vec<&'a Pusher<'a>> {
    let mut pushing = Vec::from_iter(all.iter().filter(|pusher| pusher.pushes[row] != 0.0));
    arrange(&mut pushing, |a, b| {
        b.pushes[row].abs().total_cmp(&a.pushes[row].abs())
    });
    pushing
}

/// Bars for one row. They add up to its score, less the baseline.
pub fn of_one_row(all: &[Pusher], row: usize, pushed: &str) -> Figure {
    let pushing = hardest(all, row);
    let (first, rest) = pushing.split_at(pushing.len().min(CHARTED));
    let mut bars = Vec::from_iter(
        first
            .iter()
            .map(|pusher| (pusher.with_its_value(row), pusher.pushes[row])),
    );
    if !rest.is_empty() {
        bars.push((
            counted(rest.len(), "other column"),
            rest.iter().map(|pusher| pusher.pushes[row]).sum(),
        ));
    }
    ranked_bars("", &format!("Push on {pushed}"), bars)
}

/// A dot for each of some rows, for the columns that push hardest.
pub fn summary(all: &[Pusher], rows: &[u32], pushed: &str) -> Figure {
    let strength = |pusher: &Pusher| {
        rows.iter()
            .map(|row| pusher.pushes[*row as usize].abs())
            .sum::<f64>()
            / rows.len() as f64
    };
    let mut ranked = Vec::from_iter(all.iter().map(|pusher| (strength(pusher), pusher)));
    arrange(&mut ranked, |(a, _), (b, _)| b.total_cmp(a));
    let data = Grid::new(
        &["Column", "Mean size of its push"],
        ranked
            .iter()
            .take(500)
            .map(|(size, pusher)| vec![pusher.name.into(), number(*size)]),
    );
    ranked.truncate(SUMMARISED);
    let mut random = stats::seeded(1, 0);
    let swarm = |(at, (_, pusher)): (usize, &(f64, &Pusher))| {
        let dot = |row: &u32| {
            [
                at as f64 + 0.6 * (random.f64() - 0.5),
                pusher.pushes[*row as usize],
            ]
        };
        let shade = match pusher.foremost(rows) {
            Part {
                encoded,
                feature: Feature::Number(values),
                ..
            } => {
                let values = Vec::from_iter(
                    rows.iter()
                        .map(|row| encoded.unscaled(values[*row as usize])),
                );
                let range = match stats::quantiles(&values, [0.05, 0.95]) {
                    [low, high] if low < high => (low, high),
                    _ => stats::extent(values.iter().copied()),
                };
                Some(Channel {
                    name: encoded.title(),
                    values,
                    range,
                })
            }
            _ => None,
        };
        let dots = Dots {
            centres: rows.iter().flat_map(dot).collect(),
            radius: 2.5,
            shade,
            size: None,
        };
        Mark::new(Shape::Dots(dots), Paint::Muted).faded(0.8)
    };
    let zero = Mark::new(
        Shape::Line(vec![[-0.5, 0.0], [ranked.len() as f64 - 0.5, 0.0]]),
        Paint::Muted,
    );
    let marks = [zero]
        .into_iter()
        .chain(ranked.iter().enumerate().map(swarm))
        .collect();
    let reach = stats::extent(
        ranked
            .iter()
            .flat_map(|(_, pusher)| stats::pick(&pusher.pushes, rows))
            .chain([0.0]),
    );
    let names = Axis::band(
        "",
        ranked
            .iter()
            .map(|(_, pusher)| pusher.name.into())
            .collect(),
    );
    let (panel, height) = oriented(
        Panel::new(
            names,
            Axis::around(&format!("Push on {pushed}"), Scale::Linear, reach),
            marks,
        ),
        true,
        2,
    );
    let leaders = Vec::from_iter(ranked.iter().take(3).map(|(_, pusher)| pusher.name));
    Figure {
        height: height + 40.0,
        legend: Legend::Ramp {
            title: "The column's value".into(),
            low: "low".into(),
            high: "high".into(),
            diverging: false,
        },
        notes: vec![format!(
            "Each dot is one of {}. Categories and text are grey.",
            counted(rows.len(), "row")
        )],
        description: format!(
            "What pushes the predictions, led by {}.",
            leaders.join(", ")
        ),
        data,
        ..Figure::single("What pushes the predictions", panel)
    }
}
