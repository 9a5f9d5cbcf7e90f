//! Aggregates and window functions. Those that the engine lacks are said with those that it has.

use notebook::expr::Operator::{And, Case, Divide, Greater, IsMissing, Multiply, Not, Subtract};
use notebook::expr::{Aggregate, Edge, Expr, Frame, OrderTerm, Summary, Window, Windowed};
use notebook::format::counted;
use notebook::functions::{ACROSS_ROWS, Function as F};
use notebook::steps::Statistic::{self, *};
use notebook::{Result, refuse};

/// What a call says besides its name and its arguments.
#[derive(Clone, Default)]
pub struct Clauses {
    pub distinct: bool,
    pub filter: Option<Expr>,
    /// An ORDER BY among the arguments, or a WITHIN GROUP.
    pub order: Vec<OrderTerm>,
    pub skips_missing: bool,
    pub over: Option<Over>,
}

/// The partition, order and frame of a window.
#[derive(Clone, Default)]
pub struct Over {
    pub per: Vec<Expr>,
    pub order: Vec<OrderTerm>,
    pub frame: Frame,
}

fn statistic_named(name: &str) -> Option<Statistic> {
    Some(match name {
        "count" => Count,
        "sum" => Sum,
        "avg" | "mean" => Mean,
        "median" => Median,
        "percentile" | "quantile_cont" => Percentile,
        "stddev" | "stddev_samp" | "std" | "stdev" => Deviation,
        "variance" | "var_samp" => Variance,
        "min" | "bool_and" | "every" => Min,
        "max" | "bool_or" => Max,
        "skewness" => Skewness,
        "kurtosis" => Kurtosis,
        "corr" => Correlation,
        _ => return None,
    })
}

/// The function, and the least and the most arguments that it takes.
fn window_named(name: &str) -> Option<(Windowed, usize, usize)> {
    Some(match name {
        "row_number" => (Windowed::RowNumber, 0, 0),
        "rank" => (Windowed::Rank, 0, 0),
        "dense_rank" => (Windowed::DenseRank, 0, 0),
        "percent_rank" => (Windowed::PercentRank, 0, 0),
        "cume_dist" => (Windowed::CumeDist, 0, 0),
        "ntile" => (Windowed::Ntile, 1, 1),
        "lag" => (Windowed::Lag, 1, 3),
        "lead" => (Windowed::Lead, 1, 3),
        "first_value" => (Windowed::First, 1, 1),
        "last_value" => (Windowed::Last, 1, 1),
        "nth_value" => (Windowed::Nth, 2, 2),
        _ => return None,
    })
}

fn is_present(value: &Expr) -> Expr {
    Not.of([IsMissing.of([value.clone()])])
}

fn one() -> Expr {
    Expr::count(1)
}

impl Clauses {
    /// Whether it has any that only an aggregate or a window can have.
    pub fn has_any(&self) -> bool {
        self.distinct
            || self.skips_missing
            || self.filter.is_some()
            || self.over.is_some()
            || !self.order.is_empty()
    }

    /// The same, for only those rows that also pass a test.
    fn only(&self, test: Expr) -> Self {
        let filter = self
            .filter
            .iter()
            .cloned()
            .fold(test, |test, own| And.of([own, test]));
        Self {
            filter: Some(filter),
            ..self.clone()
        }
    }

    /// A value, or else missing in the rows that FILTER leaves out.
    fn filtered(&self, value: Expr) -> Expr {
        match &self.filter {
            Some(test) => Case.of([test.clone(), value, Expr::MISSING]),
            None => value,
        }
    }

    fn window(&self, function: Windowed, arguments: Vec<Expr>, over: Over) -> Expr {
        let Over { per, order, frame } = over;
        Expr::Window(Box::new(Window {
            function,
            arguments,
            distinct: self.distinct,
            skips_missing: self.skips_missing && !matches!(function, Windowed::Summary(_)),
            per,
            order,
            frame,
        }))
    }

    fn summary(&self, summary: Summary, arguments: Vec<Expr>) -> Expr {
        match self.over.clone() {
            Some(over) => self.window(Windowed::Summary(summary), arguments, over),
            None => Expr::Aggregate(Aggregate {
                summary,
                arguments,
                distinct: self.distinct,
            }),
        }
    }

    fn statistic(&self, statistic: Statistic, arguments: &[&Expr]) -> Expr {
        let mut arguments = Vec::from_iter(arguments.iter().copied().cloned());
        arguments[0] = self.filtered(arguments[0].clone());
        self.summary(Summary::Statistic(statistic), arguments)
    }

    /// `count(*)`.
    pub fn rows(&self) -> Expr {
        match self.filter {
            Some(_) => self.statistic(Count, &[&one()]),
            None => self.summary(Summary::Statistic(Rows), vec![]),
        }
    }

    /// An aggregate that follows the call's own order, or else the window's.
    fn in_order(&self, summary: Summary, mut arguments: Vec<Expr>) -> Expr {
        let order = match &self.over {
            Some(over) if self.order.is_empty() => &over.order,
            _ => &self.order,
        };
        arguments.push(self.filtered(Window::numbering(vec![], order.clone())));
        self.summary(summary, arguments)
    }

    /// The population's figure, from the sample's.
    fn of_population(&self, of_sample: Expr, x: &Expr) -> Expr {
        let count = F::NullIf.of([self.statistic(Count, &[x]), Expr::count(0)]);
        let share = Divide.of([Subtract.of([count.clone(), one()]), count]);
        Multiply.of([F::Coalesce.of([of_sample, Expr::count(0)]), share])
    }

    fn of_pairs(&self, name: &str, y: &Expr, x: &Expr) -> Option<Expr> {
        let both = self.only(And.of([is_present(x), is_present(y)]));
        let of = |statistic, value| both.statistic(statistic, &[value]);
        // A constant has no correlation, and a covariance of 0.
        let correlation = F::Coalesce.of([both.statistic(Correlation, &[y, x]), Expr::count(0)]);
        let covariance = Multiply.of([
            Multiply.of([correlation, of(Deviation, x)]),
            of(Deviation, y),
        ]);
        let slope = Divide.of([
            covariance.clone(),
            F::NullIf.of([of(Variance, x), Expr::count(0)]),
        ]);
        Some(match name {
            "covar_samp" => covariance,
            "covar_pop" => both.of_population(covariance, x),
            "regr_count" => both.rows(),
            "regr_slope" => slope,
            "regr_intercept" => Subtract.of([of(Mean, y), Multiply.of([slope, of(Mean, x)])]),
            _ => return None,
        })
    }

    fn derived(&self, name: &str, all: &[Expr]) -> Option<Expr> {
        let variance = |x| self.of_population(self.statistic(Variance, &[x]), x);
        let first = |clauses: &Self, x: &Expr| clauses.in_order(Summary::First, vec![x.clone()]);
        let within = self.order.first().filter(|_| self.order.len() == 1);
        Some(match (name, all) {
            ("count_if" | "countif", [test]) => self.only(test.clone()).rows(),
            ("approx_count_distinct", [x]) => Self {
                distinct: true,
                ..self.clone()
            }
            .statistic(Count, &[x]),
            ("var_pop", [x]) => variance(x),
            ("stddev_pop", [x]) => F::Sqrt.of([variance(x)]),
            ("mode", [x]) => self.summary(Summary::Mode, vec![self.filtered(x.clone())]),
            ("mode", []) => self.summary(Summary::Mode, vec![self.filtered(within?.value.clone())]),
            ("percentile_cont", [share]) if within?.descending => self.statistic(
                Percentile,
                &[&within?.value, &Subtract.of([one(), share.clone()])],
            ),
            ("percentile_cont", [share]) => self.statistic(Percentile, &[&within?.value, share]),
            ("first" | "last", [x]) if self.skips_missing => Self {
                skips_missing: false,
                ..self.only(is_present(x))
            }
            .derived(name, all)?,
            ("first", [x]) => first(self, x),
            ("last", [x]) => self.in_order(Summary::Last, vec![x.clone()]),
            ("any_value", [x]) => first(&self.only(is_present(x)), x),
            ("min_by" | "arg_min" | "max_by" | "arg_max", [x, y]) => {
                let term = OrderTerm {
                    value: y.clone(),
                    descending: name.contains("max"),
                    missing_first: false,
                };
                first(
                    &Self {
                        order: vec![term],
                        ..self.only(And.of([is_present(x), is_present(y)]))
                    },
                    x,
                )
            }
            ("string_agg" | "listagg" | "group_concat", [x] | [x, _]) => {
                let between = all.get(1).cloned().unwrap_or_else(|| Expr::text(","));
                self.only(is_present(x))
                    .in_order(Summary::Joined, vec![F::Concat.of([x.clone()]), between])
            }
            ("product", [x]) => {
                let count = |test| self.only(test).rows();
                let size = F::NullIf.of([F::Abs.of([x.clone()]), Expr::count(0)]);
                let sign = F::Power.of([
                    Expr::number("-1")?,
                    count(Greater.of([Expr::count(0), x.clone()])),
                ]);
                let product = Multiply.of([
                    sign,
                    F::Exp.of([self.statistic(Sum, &[&F::Ln.of([size.clone()])])]),
                ]);
                let zeros = count(And.of([is_present(x), IsMissing.of([size])]));
                Case.of([Greater.of([zeros, Expr::count(0)]), Expr::count(0), product])
            }
            (_, [y, x]) => self.of_pairs(name, y, x)?,
            _ => return None,
        })
    }

    fn ranking(
        &self,
        name: &str,
        (function, least, most): (Windowed, usize, usize),
        all: &[Expr],
    ) -> Result<Expr> {
        let is_plain = !self.distinct && self.filter.is_none() && self.order.is_empty();
        let (Some(mut over), true) = (
            self.over.clone(),
            is_plain && (least..=most).contains(&all.len()),
        ) else {
            let usage = ACROSS_ROWS
                .iter()
                .find(|(usage, _)| usage.starts_with(name));
            refuse!("Write it as {}.", usage.map_or(name, |(usage, _)| usage));
        };
        if !matches!(function, Windowed::First | Windowed::Last | Windowed::Nth) {
            over.frame = Frame::default();
        }
        Ok(self.window(function, all.to_vec(), over))
    }

    /// A call of `name`, in small letters. `None` if it is neither an aggregate nor a window's.
    pub fn call(&self, name: &str, all: &[Expr]) -> Result<Option<Expr>> {
        if let Some(function) = window_named(name) {
            return self.ranking(name, function, all).map(Some);
        }
        let Some(statistic) = statistic_named(name) else {
            return Ok(self.derived(name, all));
        };
        let wanted = 1 + usize::from(matches!(statistic, Percentile | Correlation));
        if all.len() != wanted {
            refuse!(
                "{name} takes {}. To compare within a row, use least or greatest.",
                counted(wanted, "value")
            );
        }
        Ok(Some(self.statistic(statistic, &Vec::from_iter(all))))
    }
}

/// Refuses a frame that cannot be followed.
pub fn check(Over { order, frame, .. }: &Over) -> Result<()> {
    let distances = [&frame.start, &frame.end].map(|edge| match edge {
        Edge::Preceding(far) | Edge::Following(far) => Some(far),
        Edge::Unbounded | Edge::Current => None,
    });
    for far in distances.into_iter().flatten() {
        if !far
            .parts()
            .iter()
            .all(|part| matches!(part, Expr::Literal(_) | Expr::Call(..)))
        {
            refuse!("A frame's distance must be a constant, as in 6 PRECEDING.");
        }
        if frame.is_by_value && order.len() != 1 {
            refuse!("A RANGE with a distance needs just one column in its ORDER BY.");
        }
    }
    Ok(())
}
