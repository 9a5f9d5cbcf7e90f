//! A query's aggregates and windows.

use crate::code::Code;
use crate::figures::{Figure, VALUES, Values, statistic};
use crate::formula::Formulas;
use crate::operands::{days, shared};
use crate::spelling::{dtype, of};
use codegen::python::{column_name, flag, list, text};
use notebook::expr::{Aggregate, Edge, Expr, OrderTerm, Slot, Summary, Window, Windowed};
use notebook::steps::Statistic;
use notebook::{Kind, Result};

/// The terms of an order, as `ranks_by` takes them.
pub fn terms(order: &[OrderTerm], formulas: &Formulas) -> Result<String> {
    let mut all = vec![];
    for term in order {
        let values = formulas.column(&term.value, None)?.text;
        all.push(format!(
            "({values}, {}, {})",
            flag(term.descending),
            flag(term.missing_first)
        ));
    }
    Ok(list(all))
}

/// An aggregate, as a figure of its first argument.
pub fn aggregate(own: &Aggregate, slot: &Slot, formulas: &Formulas) -> Result<Figure> {
    let mut values =
        formulas.column(own.arguments.first().unwrap_or(&Expr::count(1)), slot.kind)?;
    let takes_numbers = matches!(
        own.summary,
        Summary::Statistic(Statistic::Sum | Statistic::Mean)
    );
    if takes_numbers && values.kind == Some(Kind::Boolean) {
        values = formulas.series(values, Kind::Integer);
    }
    let column = |at: usize| {
        formulas
            .column(&own.arguments[at], None)
            .map(|code| code.text)
    };
    let constant = |at: usize| formulas.code(&own.arguments[at]).map(|code| code.text);
    let once = if own.distinct {
        ".drop_duplicates()"
    } else {
        ""
    };
    let placed =
        || column(own.arguments.len() - 1).map(|places| format!("by_place({VALUES}, {places})"));
    let code = match own.summary {
        Summary::Mode => format!("most_common({VALUES})"),
        Summary::First => format!("nth({}, 0)", placed()?),
        Summary::Last => format!("nth({}, -1)", placed()?),
        Summary::Joined => {
            values = formulas.series(values, Kind::Text);
            format!("joined_values({}{once}, {})", placed()?, constant(1)?)
        }
        Summary::Statistic(Statistic::Percentile) => {
            format!("{VALUES}{once}.quantile({})", constant(1)?)
        }
        Summary::Statistic(Statistic::Correlation) => {
            format!("correlation({VALUES}, {})", column(1)?)
        }
        Summary::Statistic(Statistic::Count) if own.distinct => {
            statistic(Statistic::Distinct, None)
        }
        Summary::Statistic(which) => {
            statistic(which, values.kind).replace(VALUES, &format!("{VALUES}{once}"))
        }
    };
    let kind = slot
        .kind
        .or(Expr::Aggregate(own.clone()).kind(&|_| None))
        .or(values.kind);
    Ok(Figure {
        name: column_name(slot),
        values: match own.arguments.first() {
            Some(Expr::Slot(own)) if values.text == of(formulas.rows, &column_name(own)) => {
                Values::Column(column_name(own))
            }
            _ => Values::Computed(values.closed()),
        },
        code,
        kind: kind.unwrap_or(Kind::Number),
    })
}

fn frame(window: &Window, formulas: &Formulas) -> Result<String> {
    let by_value = window.frame.is_by_value;
    let first = window
        .order
        .first()
        .map(|term| formulas.code(&term.value))
        .transpose()?;
    let is_of_dates = by_value && first.is_some_and(|first| first.is(Kind::is_time));
    let distance = |far: &Expr| -> Result<Code> {
        let far = formulas.code(far)?;
        Ok(if is_of_dates && far.is(Kind::is_numeric) {
            days(&far)
        } else {
            far
        })
    };
    let offset = |edge: &Edge| -> Result<String> {
        Ok(match edge {
            Edge::Unbounded => "None".into(),
            Edge::Current => "0".into(),
            Edge::Preceding(far) => distance(far)?.prefixed('-').text,
            Edge::Following(far) => distance(far)?.text,
        })
    };
    let (start, end) = (offset(&window.frame.start)?, offset(&window.frame.end)?);
    Ok(format!("({}, {start}, {end})", flag(by_value)))
}

/// A window, as a Series.
pub fn window(window: &Window, slot: &Slot, formulas: &Formulas) -> Result<String> {
    let mut per = vec![];
    for key in &window.per {
        per.push(formulas.column(key, None)?.text);
    }
    let over = format!(
        "Over({}, {}, {})",
        formulas.rows,
        list(per),
        terms(&window.order, formulas)?
    );
    let argument =
        |at: usize, usual: Expr| formulas.code(window.arguments.get(at).unwrap_or(&usual));
    let framed = |code: &str, values: &str, kind: Kind| {
        let (code, frame) = (code.replace(VALUES, "x"), frame(window, formulas)?);
        Ok(format!(
            "{over}.framed(lambda x: {code}, {values}, {frame}, {})",
            dtype(kind)
        ))
    };
    match window.function {
        Windowed::Summary(summary) => {
            let (arguments, distinct) = (window.arguments.clone(), window.distinct);
            let own = aggregate(
                &Aggregate {
                    summary,
                    arguments,
                    distinct,
                },
                slot,
                formulas,
            )?;
            framed(&own.code, &own.values.code(formulas.rows), own.kind)
        }
        Windowed::First | Windowed::Last | Windowed::Nth => {
            let at = match window.function {
                Windowed::First => "0".into(),
                Windowed::Last => "-1".into(),
                _ => format!("{} - 1", argument(1, Expr::count(1))?.text),
            };
            let present = if window.skips_missing {
                ".dropna()"
            } else {
                ""
            };
            let values = formulas.column(&window.arguments[0], slot.kind)?;
            framed(
                &format!("nth({VALUES}{present}, {at})"),
                &values.text,
                values.kind.unwrap_or(Kind::Text),
            )
        }
        Windowed::Lag | Windowed::Lead => {
            let both = [argument(0, Expr::MISSING)?, argument(2, Expr::MISSING)?];
            let kind = shared(&both).unwrap_or(Kind::Text);
            let [values, otherwise] = both.map(|each| formulas.series(each, kind).text);
            let rows = argument(1, Expr::count(1))?;
            let ahead = if window.function == Windowed::Lag {
                rows.prefixed('-')
            } else {
                rows
            };
            let skips = flag(window.skips_missing);
            Ok(format!(
                "{over}.shifted({values}, {}, {otherwise}, skip_gaps={skips})",
                ahead.text
            ))
        }
        Windowed::Ntile => Ok(format!(
            "{over}.ranking(\"ntile\", {})",
            argument(0, Expr::count(1))?.text
        )),
        ranking => Ok(format!("{over}.ranking({})", text(ranking.name()))),
    }
}
