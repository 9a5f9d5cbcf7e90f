//! Each kind of chart: its table, and the matplotlib calls that draw it.

use crate::controls::statistic_of;
use crate::figures::{Figure, summary};
use crate::groups::{figure, keyed, resorting};
use crate::reshape::correlation_matrix;
use crate::spelling::{ascending, col, of, some};
use codegen::charts::{present, value_title};
use codegen::python::{flag, joined, text, texts};
use codegen::{Context, INPUT};
use notebook::schema::unused_name;
use notebook::steps::{BarOrder, Chart, ChartKind, Grain, Height, Stacking, Statistic, or};
use notebook::{Kind, Result};

/// Stands for the rows of one panel.
pub const ROWS: &str = "\u{4}";

/// A chart, with what Quern chose for it.
pub struct Drawing<'a> {
    pub step: &'a Chart,
    pub kind: ChartKind,
    pub x: &'a String,
    pub y: &'a String,
    /// The numbers that are stacked into `y`, and coloured by their names, if there are several.
    pub measures: Vec<String>,
    pub context: Context<'a>,
}

/// A chart's table, and the statements that draw [`ROWS`] of it on `axes`.
pub struct Plot {
    pub table: String,
    pub calls: Vec<String>,
    /// The name of what its height shows.
    pub y_title: String,
}

fn or_none(name: &str) -> String {
    if name.is_empty() {
        "None".into()
    } else {
        text(name)
    }
}

impl Drawing<'_> {
    /// The figure of a column, under a name that no key has.
    fn measure(&self, column: &str, usual: Statistic, keys: &[String]) -> Figure {
        let which = statistic_of(self.step.summary, column, usual);
        let mut own = figure(which, column, None, self.context);
        if own.kind.is_clock() {
            own.code = format!("pd.Timedelta({}).total_seconds()", own.code);
        }
        if own.kind.is_clock() || !self.measures.is_empty() {
            own.kind = Kind::Number;
        }
        if self.step.summary == Height::Share {
            own.code = format!("np.divide({}, {})", own.code, own.over(INPUT));
            own.kind = Kind::Number;
        }
        let wanted = or(value_title(self.step, self.kind, self.context), "value");
        own.name = unused_name(wanted, |name| keys.iter().any(|key| key == name));
        own
    }

    fn summarised(&self, keys: &[String], figure: &Figure) -> String {
        let by = keyed(keys, Grain::Own, self.context);
        let table = summary(INPUT, &by, std::slice::from_ref(figure));
        let (Some((colour, others)), [_, ..]) = (keys.split_last(), &self.measures[..]) else {
            return table + &resorting(keys, false, self.context);
        };
        let (colour, listed) = (text(colour), texts(&self.measures));
        let others = ascending(others, self.context);
        format!("{table}.sort_values({colour}, key=in_order({{{colour}: {listed}}})){others}")
    }

    /// Bars, pies, lines and areas.
    fn of_a_summary(&self) -> Plot {
        let Self {
            step,
            kind,
            x,
            y,
            context,
            ..
        } = *self;
        let adds = matches!(kind, ChartKind::Pie | ChartKind::Bubbles | ChartKind::Area);
        let keys = present(&[&step.facet, x, &step.colour]);
        let own = self.measure(
            y,
            if adds {
                Statistic::Sum
            } else {
                Statistic::Mean
            },
            &keys,
        );
        let mut table = self.summarised(&keys, &own);
        let is_text = context.kind_of(x) == Some(Kind::Text);
        let is_line = matches!(kind, ChartKind::Line | ChartKind::Area);
        let has_order = !is_text || context.order(x).is_some();
        if !is_line {
            let by_label = step.order == BarOrder::Label
                || (step.order == BarOrder::Auto && has_order && step.top.is_none());
            let most = step.top.unwrap_or(if has_order { 75 } else { 25 });
            table += &format!(
                ".pipe(largest, {}, {most}, by_size={})",
                text(x),
                flag(!by_label)
            );
        }
        let labelled = if is_line && !is_text {
            ", labelled=False"
        } else {
            ""
        };
        let series = format!(
            "side_by_side_series({ROWS}, {}, {}{labelled})",
            text(x),
            or_none(&step.colour)
        );
        let call = match (kind, step.stacking) {
            (ChartKind::Pie, _) => "sum(axis=1).plot.pie(ax=axes, autopct=\"%.1f%%\", ylabel=\"\")",
            (ChartKind::Line, _) => "plot.line(ax=axes, legend=False)",
            (ChartKind::Area, _) => "clip(lower=0).plot.area(ax=axes, legend=False)",
            (_, Stacking::Grouped) => "plot.bar(ax=axes, legend=False)",
            (_, Stacking::Stacked) => "plot.bar(ax=axes, stacked=True, legend=False)",
            (_, Stacking::Full) => {
                "apply(lambda row: row / row.sum(), axis=1)\
                 .plot.bar(ax=axes, stacked=True, legend=False)"
            }
        };
        Plot {
            table,
            calls: vec![format!("{series}.{call}")],
            y_title: own.name,
        }
    }

    /// A chart that draws the rows themselves.
    fn of_rows(&self) -> Plot {
        let Self {
            step,
            kind,
            x,
            y,
            context,
            ..
        } = *self;
        let is_graded = matches!(kind, ChartKind::Scatter | ChartKind::PointMap)
            && context.kind_of(&step.colour).is_some_and(Kind::is_numeric);
        let values = |name: &str| of(if is_graded { ROWS } else { "part" }, name);
        let by = or_none(&step.colour);
        let plain = |name: &str| match context.kind_of(name) {
            Some(kind) if kind.is_time() || kind == Kind::Text => values(name),
            _ => format!("as_floats({})", values(name)),
        };
        let each_colour = |call: String| {
            vec![
                format!("for label, part in by_colour({ROWS}, {by}):"),
                format!("    {call}"),
            ]
        };
        let (calls, y_title) = match kind {
            ChartKind::Histogram => {
                let bins = step.bins.unwrap_or(30);
                (
                    each_colour(format!(
                        "axes.hist({}, bins={bins}, alpha=0.7, label=label)",
                        plain(x)
                    )),
                    "count",
                )
            }
            ChartKind::Density => (
                each_colour(format!(
                    "draw_density(axes, as_floats({}), label)",
                    values(x)
                )),
                "density",
            ),
            ChartKind::Box | ChartKind::Violin => {
                let violins = flag(kind == ChartKind::Violin);
                let call = format!(
                    "draw_spreads(axes, {violins}, {ROWS}, {}, {})",
                    texts(&present(&[x, &step.colour])),
                    text(y)
                );
                (vec![call], y.as_str())
            }
            _ => {
                let mut arguments = vec![plain(x), plain(y)];
                let sizes = format!(
                    "s=200 * {}.abs() / {}.abs().max()",
                    plain(&step.size),
                    col(&step.size)
                );
                arguments.push(if step.size.is_empty() {
                    "s=8".into()
                } else {
                    sizes
                });
                let mut calls = if is_graded {
                    let dots = format!(
                        "axes.scatter({}, c={})",
                        joined(arguments),
                        plain(&step.colour)
                    );
                    vec![format!("plt.colorbar({dots}, label={by})")]
                } else {
                    each_colour(format!(
                        "axes.scatter({}, alpha=0.6, label=label)",
                        joined(arguments)
                    ))
                };
                if step.trend && context.kind_of(x).is_some_and(Kind::is_numeric) {
                    calls.push(format!(
                        "draw_trend(axes, {}, {})",
                        of(ROWS, x),
                        of(ROWS, y)
                    ));
                }
                (calls, y.as_str())
            }
        };
        let table = some(
            INPUT,
            &present(&[&step.facet, x, y, &step.colour, &step.size]),
        );
        let table = format!("{table}.dropna(subset={})", texts(&present(&[x, y])));
        let is_text = |name: &&String| context.kind_of(name) == Some(Kind::Text);
        let keys = Vec::from_iter(
            [&step.facet, x, &step.colour]
                .into_iter()
                .filter(is_text)
                .cloned(),
        );
        Plot {
            table: table + &ascending(&keys, context),
            calls,
            y_title: y_title.into(),
        }
    }

    pub fn plot(&self) -> Result<Plot> {
        use ChartKind::*;
        let Self {
            step,
            x,
            y,
            context,
            ..
        } = *self;
        let plot = |table: String, call: String, y_title: &str| Plot {
            table,
            calls: vec![call],
            y_title: y_title.into(),
        };
        Ok(match self.kind {
            Histogram | Density | Box | Violin | Scatter | PointMap => self.of_rows(),
            HeatMap => {
                let keys = present(&[&step.facet, x, y]);
                let own = self.measure(&step.colour, Statistic::Mean, &keys);
                let cells = format!(
                    "side_by_side_series({ROWS}, {}, {}, most=60).T",
                    text(x),
                    text(y)
                );
                plot(
                    self.summarised(&keys, &own),
                    format!("draw_grid(axes, {cells})"),
                    y,
                )
            }
            Correlations => {
                let table = correlation_matrix(&context.numeric_names(&step.columns)?, "pearson");
                plot(
                    table,
                    format!(
                        "draw_grid(axes, {ROWS}.set_index(\"column\"), cmap=\"RdBu\", \
                         vmin=-1, vmax=1)"
                    ),
                    "",
                )
            }
            PairPlot => {
                let names = context.numeric_names(&step.columns)?;
                let table = some(INPUT, &names[..names.len().min(6)]);
                plot(
                    table,
                    format!(
                        "pd.plotting.scatter_matrix({ROWS}.astype(float), figsize=(9, 9), s=8)"
                    ),
                    "",
                )
            }
            _ => self.of_a_summary(),
        })
    }

    /// The call that names and scales the axes, if they have any.
    pub fn labels(&self, y_title: &str) -> Option<String> {
        let step = self.step;
        if matches!(
            self.kind,
            ChartKind::Pie | ChartKind::PairPlot | ChartKind::Correlations
        ) {
            return None;
        }
        let (x, y) = (
            text(or(&step.x_title, self.x)),
            text(or(&step.y_title, y_title)),
        );
        let scales = [
            (step.log_x, ", xscale=\"log\""),
            (step.log_y, ", yscale=\"log\""),
        ];
        let scales = String::from_iter(
            scales
                .iter()
                .filter(|(is_log, _)| *is_log)
                .map(|(_, own)| *own),
        );
        Some(format!("axes.set(xlabel={x}, ylabel={y}{scales})"))
    }
}
