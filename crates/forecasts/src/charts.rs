//! The forecast's charts.

use crate::history::Case;
use crate::study::Study;
use figures::{band, dots};
use notebook::details::Display;
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Point, Scale, Shape};
use notebook::format::count;
use series::{Cycle, Path};

const PAST: Paint = Paint::Series(0);
const FUTURE: Paint = Paint::Series(5);
const ODD: Paint = Paint::Series(3);
/// The groups that get a panel.
pub const MOST_PANELS: usize = 12;
/// A chart shows at least so many of the past periods, and at most so many.
const SHOWN: (usize, usize) = (240, 3000);
/// The bars of a season with more periods touch.
const MOST_BARS: usize = 31;

/// Draws the cases that are shown.
pub struct Charts<'a> {
    pub study: &'a Study,
    pub cases: &'a [&'a Case],
}

impl Charts<'_> {
    fn points(&self, first: i64, values: &[f64]) -> Vec<Point> {
        (first..)
            .zip(values)
            .map(|(period, value)| [self.study.place(period), *value])
            .collect()
    }

    /// A line that breaks at gaps, with a dot where a value stands alone.
    fn line(&self, first: i64, values: &[f64], paint: Paint, tip: &str) -> Vec<Mark> {
        let points = self.points(first, values);
        let runs = points
            .split(|[_, value]| value.is_nan())
            .filter(|run| !run.is_empty());
        let mark = |run: &[Point]| match run {
            [_] => dots(run, 2.5, paint),
            _ => Mark::new(Shape::Line(run.to_vec()), paint),
        };
        runs.map(|run| mark(run).tip(tip.into())).collect()
    }

    fn past(&self, case: &Case, latest: usize, paint: Paint) -> Vec<Mark> {
        let skipped = case.history.values.len().saturating_sub(latest);
        self.line(
            case.history.first + skipped as i64,
            &case.history.values[skipped..],
            paint,
            "History",
        )
    }

    /// A forecast and its band, from the value before it if that is known.
    fn future(&self, start: i64, before: f64, path: &Path) -> Vec<Mark> {
        let joined = |values: &[f64]| {
            Vec::from_iter(
                self.points(start - 1, &[&[before], values].concat())
                    .into_iter()
                    .filter(|[_, value]| !value.is_nan()),
            )
        };
        let end = |values: &[f64], tip: &str| {
            Mark::new(Shape::Line(self.points(start, values)), FUTURE)
                .faded(0.0)
                .tip(tip.into())
        };
        let mut marks = vec![
            band(joined(&path.low), joined(&path.high), FUTURE),
            end(&path.low, "Low end of the band"),
            end(&path.high, "High end of the band"),
            Mark::new(Shape::Line(joined(&path.forecast[..1])), FUTURE),
        ];
        marks.extend(self.line(start, &path.forecast, FUTURE, "Forecast"));
        marks
    }

    fn value_axis(&self, title: &str, range: (f64, f64)) -> Axis {
        let scale = match &self.study.display {
            _ if self.study.kind.is_clock() => Scale::Clock,
            Some(display) if display.percent => Scale::Percent,
            _ => Scale::Linear,
        };
        Axis {
            display: self.study.display.clone(),
            ..Axis::around(title, scale, range)
        }
    }

    fn panel(&self, case: &Case, marks: Vec<Mark>) -> Panel {
        let points = Vec::from_iter(marks.iter().flat_map(|mark| match &mark.shape {
            Shape::Line(points) | Shape::Polygon(points) => &points[..],
            Shape::Dots(dots) => dots.centres.as_chunks().0,
            _ => &[],
        }));
        let [across, up] = [0, 1].map(|side| stats::extent(points.iter().map(|point| point[side])));
        let clock = &self.study.clock;
        let time = Axis {
            display: clock.counts_steps().then(|| Display {
                plain: true,
                ..Display::default()
            }),
            ..Axis::new(&clock.name, clock.scale(), across)
        };
        Panel {
            title: self.study.group(case.history.group),
            ..Panel::new(time, self.value_axis(&self.study.called, up), marks)
        }
    }

    fn figure(&self, what: &str, panels: Vec<Panel>, entries: &[(&str, Paint)]) -> Figure {
        let across = if panels.len() == 4 {
            2
        } else {
            panels.len().min(3)
        };
        Figure {
            height: if panels.len() == 1 {
                320.0
            } else {
                220.0 * panels.len().div_ceil(across) as f64
            },
            legend: match entries {
                [] => Legend::None,
                _ => Legend::Series {
                    title: String::new(),
                    entries: entries
                        .iter()
                        .map(|(name, paint)| ((*name).into(), *paint))
                        .collect(),
                },
            },
            description: format!(
                "{} by {}: {what}.",
                self.study.called,
                self.study.calendar.noun()
            ),
            across,
            panels,
            ..Figure::default()
        }
    }

    fn each(&self, marks: &dyn Fn(&Case) -> Vec<Mark>) -> Vec<Panel> {
        self.cases
            .iter()
            .map(|case| self.panel(case, marks(case)))
            .collect()
    }

    /// The panels of the cases that have one. `None` if none has.
    fn any_of(&self, panel: &dyn Fn(&Case) -> Option<Panel>) -> Option<Vec<Panel>> {
        let panels = Vec::from_iter(self.cases.iter().filter_map(|case| panel(case)));
        (!panels.is_empty()).then_some(panels)
    }

    fn cut_short(&self, latest: usize) -> Vec<String> {
        let is_cut = self
            .cases
            .iter()
            .any(|case| case.history.values.len() > latest);
        Vec::from_iter(is_cut.then(|| {
            format!(
                "The latest {} of the history.",
                self.study.calendar.counted(latest)
            )
        }))
    }

    pub fn forecast(&self) -> Figure {
        // Small panels have room for less.
        let room = self.cases.len().min(3);
        let latest = (6 * self.cases[0].outlook.path.forecast.len() / room.min(2))
            .clamp(SHOWN.0 / room, SHOWN.1);
        let panels = self.each(&|case| {
            let (Case { history, outlook }, past) = (case, self.past(case, latest, PAST));
            [
                self.future(
                    history.end(),
                    history.values[history.values.len() - 1],
                    &outlook.path,
                ),
                past,
            ]
            .concat()
        });
        let entries = [("History", PAST), ("Forecast, with its 95% band", FUTURE)];
        Figure {
            notes: self.cut_short(latest),
            ..self.figure("the history, the forecast and its band", panels, &entries)
        }
    }

    pub fn trend(&self) -> Figure {
        let panels = self.each(&|case| {
            let skipped = case.outlook.trend.len().saturating_sub(SHOWN.1);
            let trend = self.line(
                case.history.first + skipped as i64,
                &case.outlook.trend[skipped..],
                PAST,
                "Trend",
            );
            [self.past(case, SHOWN.1, Paint::Muted), trend].concat()
        });
        let entries = [("History", Paint::Muted), ("Trend", PAST)];
        Figure {
            title: "The trend".into(),
            notes: self.cut_short(SHOWN.1),
            ..self.figure("the trend", panels, &entries)
        }
    }

    fn cycle_panel(&self, case: &Case, season: &str, cycle: &Cycle) -> Panel {
        let calendar = &self.study.calendar;
        let mut places =
            Vec::from_iter((case.history.end() - cycle.effects.len() as i64..).zip(&cycle.effects));
        if season != "cycle" {
            stats::sort_by_whole(&mut places, |(period, _)| calendar.rank(season, *period));
        }
        let name = |period: i64| {
            if season == "cycle" {
                self.study.name(period)
            } else {
                calendar.place(season, period)
            }
        };
        let (low, high) = stats::extent(cycle.effects.iter().copied());
        let up = self.value_axis("Against the trend", (low.min(0.0), high.max(0.0)));
        let bar = |(at, (period, effect)): (usize, &(i64, &f64))| {
            let half = if places.len() > MOST_BARS { 0.5 } else { 0.4 };
            let shape = Shape::Rect([at as f64 - half, 0.0], [at as f64 + half, **effect]);
            let sign = if **effect > 0.0 { "+" } else { "" };
            Mark::new(shape, PAST).tip(format!(
                "{}: {sign}{}",
                name(*period),
                self.study.text(**effect)
            ))
        };
        let across = Axis::band("", places.iter().map(|(period, _)| name(*period)).collect());
        Panel {
            title: self.study.group(case.history.group),
            ..Panel::new(across, up, places.iter().enumerate().map(bar).collect())
        }
    }

    /// One for each season that some case has.
    pub fn seasons(&self) -> Vec<Figure> {
        let figure = |(season, length): (&str, f64)| {
            let panel = |case: &Case| {
                Some(
                    self.cycle_panel(
                        case,
                        season,
                        case.outlook
                            .cycles
                            .iter()
                            .find(|cycle| cycle.length == length)?,
                    ),
                )
            };
            let panels = self.any_of(&panel)?;
            Some(Figure {
                title: format!("The season, over one {season}"),
                ..self.figure("the season", panels, &[])
            })
        };
        self.study
            .seasons()
            .into_iter()
            .filter_map(figure)
            .collect()
    }

    /// For the cases that have any unusual values.
    pub fn unusual(&self) -> Option<Figure> {
        let panel = |case: &Case| {
            let mut marks = self.past(case, SHOWN.1, PAST);
            for each in case
                .outlook
                .unusual
                .iter()
                .filter(|each| each.at + SHOWN.1 >= case.history.values.len())
            {
                let point = self.points(
                    case.history.first + each.at as i64,
                    &[case.history.values[each.at]],
                );
                marks.push(dots(&point, 5.0, ODD).tip(format!(
                    "Unusual: {} was expected",
                    self.study.text(each.expected)
                )));
            }
            (!case.outlook.unusual.is_empty()).then(|| self.panel(case, marks))
        };
        let panels = self.any_of(&panel)?;
        Some(Figure {
            notes: self.cut_short(SHOWN.1),
            ..self.figure(
                "the unusual values",
                panels,
                &[("History", PAST), ("Unusual", ODD)],
            )
        })
    }

    pub fn backtest(&self) -> Option<Figure> {
        let panel = |case: &Case| {
            let (history, test) = (&case.history, case.outlook.backtest.as_ref()?);
            let tested = history.values.len() - test.rounds[0].start;
            let mut marks = self.past(case, (tested * 3 / 2).min(SHOWN.1), PAST);
            for (round, each) in test.rounds.iter().enumerate() {
                let tip = format!("Forecast {}", count(round + 1));
                marks.extend(self.line(
                    history.first + each.start as i64,
                    &each.path.forecast,
                    FUTURE,
                    &tip,
                ));
            }
            Some(self.panel(case, marks))
        };
        let panels = self.any_of(&panel)?;
        Some(self.figure(
            "forecasts from points in the past",
            panels,
            &[
                ("What happened", PAST),
                ("Forecasts from earlier points", FUTURE),
            ],
        ))
    }
}
