//! Groups and pivots. Their totals are only shown in Quern, and are no part of the table.

use crate::figures::{Figure, VALUES, Values, statistic, summary};
use crate::formula::Formulas;
use crate::spelling::{ascending, assigned, col, grouping, in_its_order, of, some, sorting};
use codegen::python::{names, text, texts};
use codegen::settled::period_of;
use codegen::{Block, Context, INPUT};
use notebook::schema::unused_name;
use notebook::steps::{
    CountOrder, Distinct, Grain, GroupBy, GroupShare, Measure, Pivot, Statistic, Summary,
    ValueCounts,
};
use notebook::{Kind, Result, refuse};

/// A figure, and how it behaves in a summary.
pub struct Measured {
    pub figure: Figure,
    starts_at_zero: bool,
    adds_up: bool,
}

fn kind_given(statistic: Statistic, own: Kind, is_weighted: bool) -> Kind {
    match statistic {
        Statistic::Min | Statistic::Max => own,
        Statistic::Distinct => Kind::Integer,
        _ if is_weighted => Kind::Number,
        Statistic::Rows | Statistic::Count => Kind::Integer,
        Statistic::Sum if matches!(own, Kind::Integer | Kind::Boolean) => Kind::Integer,
        Statistic::Mean | Statistic::Median | Statistic::Percentile if own.is_time() => own,
        _ => statistic.of_clock(own).unwrap_or(Kind::Number),
    }
}

/// A statistic of a column of the input, over the rows that pass any test. With no column, it
/// counts rows.
pub fn figure(which: Statistic, column: &str, only: Option<&str>, context: Context) -> Figure {
    use Statistic::{Count, Max, Min, Rows, Share};
    let own = context.kind_of(column).unwrap_or(Kind::Integer);
    let takes_any = matches!(which, Min | Max | Count | Statistic::Distinct);
    let weight = context.weight().filter(|_| which == Count || !takes_any);
    let counts_rows = matches!(which, Rows | Share);
    let mut values = match (counts_rows, only.or(weight)) {
        (true, None) => Values::Column(context.input.columns[0].name.clone()),
        (true, _) => Values::Computed(format!("pd.Series(1, {INPUT}.index)")),
        _ if own == Kind::Boolean && !takes_any => {
            Values::Computed(format!("{}.astype(\"Int64\")", col(column)))
        }
        _ if own.is_clock() && !takes_any && (weight.is_some() || !which.keeps_the_unit()) => {
            Values::Computed(format!("as_floats({})", col(column)))
        }
        _ => Values::Column(column.into()),
    };
    if let Some(test) = only {
        values = Values::Computed(format!("{}.where({test})", values.code(INPUT)));
    }
    let mut code = match (weight, which) {
        (Some(weight), _) => {
            let id = if counts_rows { "rows" } else { which.id() };
            format!("weighted({}, {VALUES}, {})", text(id), col(weight))
        }
        _ if counts_rows && only.is_some() => statistic(Count, None),
        (_, Min | Max) if !context.sorts_plainly(column) => {
            let sorted = sorting(&[(column, which == Max)], context);
            format!(
                "nth({}, 0)",
                of(
                    &format!("{VALUES}.to_frame({}){sorted}", text(column)),
                    column
                )
            )
        }
        _ => statistic(which, Some(own)),
    };
    if which == Share {
        let whole = weight.map_or(format!("len({INPUT})"), |name| {
            format!("{}.sum()", col(name))
        });
        code = format!("np.divide({code}, {whole})");
    }
    Figure {
        name: String::new(),
        values,
        code,
        kind: kind_given(which, own, weight.is_some()),
    }
}

fn row_count(context: Context) -> Figure {
    Figure {
        name: String::new(),
        values: Values::Column(context.input.columns[0].name.clone()),
        code: statistic(Statistic::Rows, None),
        kind: Kind::Integer,
    }
}

fn measured(measures: &[Measure], has_periods: bool, context: Context) -> Result<Vec<Measured>> {
    use Statistic::{Correlation, Count, Mean, Percentile, Rows, Share, Sum};
    let (mut all, mut tests) = (vec![], context.tests().iter());
    let beside = |figure: Figure, starts_at_zero: bool| Measured {
        figure,
        starts_at_zero,
        adds_up: false,
    };
    for measure in measures {
        let (which, formulas) = (
            measure.statistic,
            Formulas::of_input(&context.input.columns),
        );
        let test = measure.condition().and_then(|_| tests.next());
        let test = test.map(|test| formulas.test(test)).transpose()?;
        let test = test.map(|test| format!("{}.fillna(False)", test.closed()));
        let subjects = match measure.needs_column() {
            true => context.names(&measure.columns)?,
            false => vec![String::new()],
        };
        for name in subjects {
            let mut own = figure(which, &name, test.as_deref(), context);
            let share = measure.percentile / 100.0;
            own.name = measure.name_for(&name);
            match (which, context.weight(), &test) {
                (Percentile, Some(weight), _) => {
                    own.code = format!(
                        "weighted(\"percentile\", {VALUES}, {}, {share:?})",
                        col(weight)
                    );
                }
                (Percentile, ..) => own.code = format!("{VALUES}.quantile({share:?})"),
                (Correlation, ..) => {
                    own.code = format!("correlation({VALUES}, {})", col(&measure.with))
                }
                (Sum, _, Some(test)) => {
                    own.code = format!(
                        "{} if {test}.loc[{VALUES}.index].any() else {VALUES}.sum()",
                        own.code
                    );
                }
                _ => {}
            }
            let error = (which == Mean && context.weight().is_some()).then(|| Figure {
                code: own.code.replacen("\"mean\"", "\"error\"", 1),
                ..own.clone()
            });
            all.push(Measured {
                figure: own,
                starts_at_zero: matches!(which, Rows | Share | Count | Statistic::Distinct)
                    || (which == Sum && (has_periods || test.is_some())),
                adds_up: matches!(which, Rows | Count | Sum),
            });
            all.extend(error.map(|error| beside(error, false)));
        }
    }
    all.extend(context.weight().map(|_| beside(row_count(context), true)));
    Ok(all)
}

/// Some columns as keys, with dates gathered into periods.
pub fn keyed(keys: &[String], grain: Grain, context: Context) -> Vec<(String, Values)> {
    let values = |key: &String| match period_of(key, grain, context) {
        Some(period) => Values::Computed(format!("period_start({}, {})", col(key), text(period))),
        None => Values::Column(key.clone()),
    };
    keys.iter().map(|key| (key.clone(), values(key))).collect()
}

/// The call that gives every period a row, if one of the keys is a date.
fn filling(
    keys: &[String],
    among: &[String],
    grain: Grain,
    zeros: &[String],
    context: Context,
) -> String {
    let period = |key: &String| Some((text(key), text(period_of(key, grain, context)?)));
    among
        .iter()
        .find_map(period)
        .map_or(String::new(), |(key, period)| {
            format!(
                ".pipe(every_period, {}, {key}, {period}, zeros={})",
                texts(keys),
                texts(zeros)
            )
        })
}

/// The call that sorts groups, unless pandas has given them in that order.
pub fn resorting(keys: &[String], is_shuffled: bool, context: Context) -> String {
    if !is_shuffled && keys.iter().all(|key| context.sorts_plainly(key)) {
        return String::new();
    }
    ascending(keys, context)
}

fn zeros(all: &[Measured]) -> Vec<String> {
    let zeros = all.iter().filter(|each| each.starts_at_zero);
    zeros.map(|each| each.figure.name.clone()).collect()
}

fn plain(all: &[Measured]) -> Vec<Figure> {
    all.iter().map(|each| each.figure.clone()).collect()
}

pub fn group(step: &GroupBy, context: Context) -> Result<Block> {
    let (keys, columns) = (context.names(&step.by)?, names(&context.result.columns));
    let has_periods = keys
        .iter()
        .any(|key| period_of(key, step.period, context).is_some());
    let mut all = measured(&step.measures, has_periods, context)?;
    let within = match step.percent {
        GroupShare::Subtotal => &keys[..keys.len().saturating_sub(1)],
        _ => &[],
    };
    let (mut given, mut shares) = (columns[keys.len()..].iter(), vec![]);
    for each in &mut all {
        each.figure
            .name
            .clone_from(given.next().expect("each figure has a column"));
        if step.percent != GroupShare::None && each.adds_up {
            let own = of("table", &each.figure.name);
            let whole = match within {
                [] => format!("{own}.sum()"),
                _ => {
                    of(&format!("table{}", grouping(within)), &each.figure.name)
                        + ".transform(\"sum\")"
                }
            };
            shares.extend(
                given
                    .next()
                    .map(|name| (name, format!("lambda table: finite({own} / {whole})"))),
            );
        }
    }
    let mut table = summary(INPUT, &keyed(&keys, step.period, context), &plain(&all));
    if step.empty {
        table += &filling(&keys, &keys, step.period, &zeros(&all), context);
    }
    table += &resorting(&keys, step.empty && has_periods, context);
    if !shares.is_empty() {
        table = some(&assigned(&table, shares), &columns);
    }
    Ok(Block::new(table))
}

pub fn distinct(step: &Distinct, context: Context) -> Result<Block> {
    let keys = context.names(&step.columns)?;
    Ok(Block::new(format!(
        "{}.drop_duplicates(){}",
        some(INPUT, &keys),
        ascending(&keys, context)
    )))
}

pub fn value_counts(step: &ValueCounts, context: Context) -> Result<Block> {
    let keys = context.names(&step.columns)?;
    let mut all = vec![figure(Statistic::Rows, "", None, context)];
    if step.share {
        all.push(figure(Statistic::Share, "", None, context));
        all.extend(context.weight().map(|weight| Figure {
            code: format!(
                "weighted(\"error\", pd.Series({INPUT}.index.isin({VALUES}.index), \
                 {INPUT}.index), {})",
                col(weight)
            ),
            ..figure(Statistic::Share, "", None, context)
        }));
    }
    all.extend(context.weight().map(|_| row_count(context)));
    for (figure, column) in all.iter_mut().zip(&context.result.columns[keys.len()..]) {
        figure.name.clone_from(&column.name);
    }
    let descends = step.order == CountOrder::Descending;
    let mut order = Vec::from_iter(keys.iter().map(|key| (key.as_str(), descends)));
    if step.order == CountOrder::Count {
        order.insert(0, (&all[0].name, true));
    }
    let table = summary(INPUT, &keyed(&keys, Grain::Own, context), &all);
    let limit = step
        .top
        .map_or(String::new(), |top| format!(".head({top})"));
    Ok(Block::new(table + &sorting(&order, context) + &limit))
}

/// What a table with a column for each value of another is made from.
pub struct Wide<'a> {
    pub input: &'a str,
    pub rows: &'a [String],
    pub across: &'a String,
    pub grain: Grain,
    pub fills_periods: bool,
    pub percent: &'a str,
}

impl Wide<'_> {
    /// With a count in each cell.
    pub fn counts(&self, context: Context) -> Result<Block> {
        let mut figure = figure(Statistic::Rows, "", None, context);
        figure.name = unused_name("count", |name| context.kind_of(name).is_some());
        let (starts_at_zero, adds_up) = (true, true);
        self.of(
            &[Measured {
                figure,
                starts_at_zero,
                adds_up,
            }],
            context,
        )
    }

    fn of(&self, all: &[Measured], context: Context) -> Result<Block> {
        let Self {
            rows,
            across,
            grain,
            ..
        } = *self;
        let (keys, long) = (
            [rows, std::slice::from_ref(across)].concat(),
            format!("{}long", context.name),
        );
        if rows.contains(across) || all.iter().any(|each| keys.contains(&each.figure.name)) {
            refuse!("One name stands for two columns here. Copy or rename that column first.");
        }
        let mut table = summary(self.input, &keyed(&keys, grain, context), &plain(all));
        if self.fills_periods {
            table += &filling(&keys, rows, grain, &zeros(all), context);
            table += &filling(
                &keys,
                std::slice::from_ref(across),
                grain,
                &zeros(all),
                context,
            );
        }
        table += &ascending(rows, context);
        let own_period = context
            .input
            .details_of(across)
            .period
            .map(|period| period.id());
        let kind = context.kind_of(across).map(Kind::name);
        let kind = period_of(across, grain, context)
            .or(own_period)
            .or(kind)
            .unwrap_or_default();
        let (values, zeros) = (in_its_order(&long, across, context), texts(&zeros(all)));
        let mut wide = format!(
            "spread({long}, {}, {values}, zeros={zeros}, kind={})",
            texts(rows),
            text(kind)
        );
        for (at, _) in all
            .iter()
            .enumerate()
            .filter(|(_, each)| each.adds_up && self.percent != "none")
        {
            let (first, stride) = (rows.len() + at, all.len());
            wide += &format!(
                ".pipe(as_shares, slice({first}, None, {stride}), {})",
                text(self.percent)
            );
        }
        Ok(Block::new(wide).with_setup([format!("{long} = {table}")]))
    }
}

pub fn pivot(step: &Pivot, context: Context) -> Result<Block> {
    let rows = context.names(&step.rows)?;
    let is_period = |key: &String| period_of(key, step.period, context).is_some();
    let has_periods = rows.iter().any(is_period) || is_period(&step.across);
    let mut all = measured(&step.measures(), has_periods, context)?;
    if step.summary == Summary::Value {
        all[0].figure.name.clone_from(&step.value);
        all[0].figure.code = format!("{VALUES}.first()");
    }
    if let [only] = &mut all[..] {
        only.figure.name = unused_name("value", |name| context.kind_of(name).is_some());
    }
    let wide = Wide {
        input: INPUT,
        rows: &rows,
        across: &step.across,
        grain: step.period,
        fills_periods: step.empty,
        percent: step.percent.id(),
    };
    wide.of(&all, context)
}
