//! Aggregates and window functions in Spark SQL.

use notebook::Kind;
use notebook::expr::{
    Dialect, Edge, Expr, Frame, Operator, OrderTerm, Summary, Window, Windowed, printed_aggregate,
    printed_over,
};
use notebook::steps::Statistic;

/// Spark gives NaN or infinity where Quern gives missing.
pub fn finite(call: &str) -> String {
    format!("nullif(nanvl({call}, NULL), double('inf'))")
}

/// A call whose first argument is of a kind, with its OVER if it has one.
pub fn call(
    function: Windowed,
    distinct: bool,
    mut texts: Vec<String>,
    kind: Option<Kind>,
    over: &str,
) -> String {
    let Windowed::Summary(summary) = function else {
        return printed_aggregate(function, distinct, &texts) + over;
    };
    let is_of_numbers = matches!(
        summary,
        Summary::Statistic(Statistic::Sum | Statistic::Mean)
    );
    if is_of_numbers && kind == Some(Kind::Boolean) {
        texts[0] = format!("int({})", texts[0]);
    }
    // Spark has no DISTINCT in a window.
    let set = || format!("collect_set({}){over}", texts[0]);
    let total = || {
        format!(
            "reduce({0}, try_element_at({0}, 1) * 0L, (a, b) -> a + b)",
            set()
        )
    };
    match summary {
        Summary::Joined => {
            let all = format!(
                "collect_list(if({0} IS NULL, NULL, struct({0} AS at, {1} AS text))){over}",
                texts[2], texts[0]
            );
            let sorted = format!("transform(array_sort({all}), each -> each.text)");
            let kept = if distinct {
                format!("array_distinct({sorted})")
            } else {
                sorted
            };
            format!(
                "if(count({}){over} = 0, NULL, array_join({kept}, {}))",
                texts[2], texts[1]
            )
        }
        // Its own mode takes any of the commonest values, and Quern's the least.
        Summary::Mode => {
            let all = format!("collect_list({}){over}", texts[0]);
            let counted = "transform(array_distinct(l), v -> struct(-size(filter(l, w -> w = v)) \
                           AS n, v AS v))";
            format!("transform(array({all}), l -> array_min({counted}).v)[0]")
        }
        Summary::Statistic(statistic) if distinct && !over.is_empty() => match statistic {
            Statistic::Count => format!("size({})", set()),
            Statistic::Sum => total(),
            Statistic::Mean => format!("({} / size({}))", total(), set()),
            Statistic::Min | Statistic::Max => printed_aggregate(function, false, &texts) + over,
            _ => format!("raise_error('Spark has no DISTINCT {statistic} in a window.')"),
        },
        Summary::Statistic(Statistic::Median) if !over.is_empty() => {
            format!("percentile({}, 0.5){over}", texts[0])
        }
        Summary::Statistic(Statistic::Correlation) => {
            finite(&(printed_aggregate(function, distinct, &texts) + over))
        }
        _ => printed_aggregate(function, distinct, &texts) + over,
    }
}

/// A window. Spark wants an order for each ranking, and one type for a range and its distances.
pub fn window(
    window: &Window,
    mut texts: Vec<String>,
    dialect: &dyn Dialect,
    kind_of: &dyn Fn(&Expr) -> Option<Kind>,
) -> String {
    let mut window = window.clone();
    let is_a_ranking = !matches!(
        window.function,
        Windowed::Summary(_) | Windowed::First | Windowed::Last
    );
    if window.order.is_empty() && (is_a_ranking || window.frame != Frame::default()) {
        let value = Operator::Cast(Kind::Integer).of([Expr::count(0)]);
        window.order.push(OrderTerm {
            value,
            descending: false,
            missing_first: false,
        });
    }
    let Frame {
        is_by_value,
        start,
        end,
    } = &mut window.frame;
    let mut distances = vec![];
    for edge in [start, end] {
        if let (Edge::Preceding(far) | Edge::Following(far), true) = (edge, *is_by_value) {
            distances.push(far);
        }
    }
    if let (false, [term]) = (distances.is_empty(), &mut window.order[..]) {
        let kind = kind_of(&term.value);
        if kind.is_some_and(Kind::is_time) {
            // Durations are seconds here, and a plain number is of days.
            let epoch = Operator::Cast(Kind::Datetime).of([Expr::text("1970-01-01")]);
            term.value = Operator::Subtract.of([term.value.clone(), epoch]);
            for far in distances
                .into_iter()
                .filter(|far| kind_of(far) == Some(Kind::Integer))
            {
                *far = Operator::Multiply.of([far.clone(), Expr::count(86_400)]);
            }
        } else if kind == Some(Kind::Integer) {
            term.value = Operator::Cast(Kind::Number).of([term.value.clone()]);
        }
    }
    let kind = window.arguments.first().and_then(kind_of);
    if let [values, _, otherwise] = &mut texts[..]
        && is_a_ranking
    {
        // Spark would turn the default into the values' type.
        *values = format!("if(true, {values}, {otherwise})");
    }
    call(
        window.function,
        window.distinct,
        texts,
        kind,
        &printed_over(&window, dialect),
    )
}
