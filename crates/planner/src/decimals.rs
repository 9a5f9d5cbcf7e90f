//! Exact decimals. They are held in binary, where 0.06 + 0.01 is not 0.07. But the places of a sum
//! or a product are known beforehand, so rounding to them gives the exact result.

use notebook::Kind;
use notebook::expr::{Aggregate, Callee, Expr, Literal, Operator, Summary, Windowed};
use notebook::functions::{Function, Gives};
use notebook::steps::Statistic;

/// Past this, a number has too few digits left for rounding to be sure.
const MOST_PLACES: u8 = 12;

struct Worked {
    expr: Expr,
    places: Option<u8>,
    /// Arithmetic may have left it a little off.
    is_rough: bool,
}

impl Worked {
    fn exact(self) -> Expr {
        match self.places {
            Some(places @ 1..) if self.is_rough => rounded(self.expr, places),
            _ => self.expr,
        }
    }
}

pub fn rounded(expr: Expr, places: u8) -> Expr {
    Function::Round.of([expr, Expr::count(places.into())])
}

/// The most places that its values have, if they are exact decimals.
pub fn places(expr: &Expr) -> Option<u8> {
    worked(expr).places
}

/// The same, with each run of arithmetic on decimals rounded at its end.
pub fn exact(expr: &Expr) -> Expr {
    worked(expr).exact()
}

/// Whether it adds up many rows, so that its user must round it.
pub fn is_a_total(expr: &Expr) -> bool {
    summary_of(expr) == Some(Summary::Statistic(Statistic::Sum))
}

fn summary_of(expr: &Expr) -> Option<Summary> {
    match expr {
        Expr::Aggregate(Aggregate { summary, .. }) => Some(*summary),
        Expr::Window(window) if let Windowed::Summary(summary) = window.function => Some(summary),
        _ => None,
    }
}

fn widest<'a>(all: impl IntoIterator<Item = &'a Worked>) -> Option<u8> {
    all.into_iter()
        .try_fold(0, |most, each| Some(most.max(each.places?)))
}

fn worked(expr: &Expr) -> Worked {
    let (start, links) = expr.chain();
    links.into_iter().fold(started(start), |first, link| {
        let later = link.arguments[1..].iter().map(worked);
        called(link.callee, std::iter::once(first).chain(later).collect())
    })
}

fn started(start: &Expr) -> Worked {
    let mut expr = start.clone();
    let places = match start {
        Expr::Literal(Literal::Missing | Literal::Integer(_)) => Some(0),
        Expr::Literal(Literal::Number(number)) => {
            let text = number.to_string();
            u8::try_from(
                text.split_once('.')
                    .map_or(0, |(_, fraction)| fraction.len()),
            )
            .ok()
        }
        Expr::Slot(slot) if slot.kind == Some(Kind::Integer) => Some(0),
        Expr::Slot(slot) => slot.places,
        Expr::Aggregate(_) | Expr::Window(_) => across_rows(&mut expr),
        _ => None,
    };
    Worked {
        expr,
        places: places.filter(|places| *places <= MOST_PLACES),
        is_rough: false,
    }
}

fn across_rows(expr: &mut Expr) -> Option<u8> {
    let (is_a_total, summary) = (is_a_total(expr), summary_of(expr));
    let is_distinct = matches!(expr, Expr::Aggregate(Aggregate { distinct: true, .. }));
    let mut each = vec![];
    for (at, child) in expr.children_mut().into_iter().enumerate() {
        let own = worked(child);
        each.push(own.places);
        // A total is rounded once, and not term by term.
        *child = if is_a_total && !is_distinct && at == 0 {
            own.expr
        } else {
            own.exact()
        };
    }
    let first = *each.first()?;
    match (summary, &*expr) {
        (Some(Summary::Statistic(Statistic::Sum | Statistic::Min | Statistic::Max)), _) => first,
        (Some(Summary::Statistic(_) | Summary::Joined), _) => None,
        (None, Expr::Window(window)) if window.arguments.len() == 3 => Some(first?.max(each[2]?)),
        (None, Expr::Window(window)) if window.arguments.is_empty() => None,
        _ => first,
    }
}

fn called(callee: Callee, all: Vec<Worked>) -> Worked {
    use Function::{Abs, Coalesce, Greatest, If, Least, NullIf, Round};
    use Operator::{Add, Case, Cast, Multiply, Negate, Subtract};
    let is_arithmetic = matches!(callee, Callee::Operator(Add | Subtract | Multiply));
    let places = match callee {
        Callee::Operator(Multiply) => all[0].places.zip(all[1].places).map(|(a, b)| a + b),
        Callee::Operator(Add | Subtract | Negate)
        | Callee::Function(Abs | Coalesce | Greatest | Least | NullIf) => widest(&all),
        Callee::Operator(Case) | Callee::Function(If) => {
            widest(all.iter().skip(1).step_by(2).chain(all.last()))
        }
        Callee::Function(Round) => match all.get(1).map(|places| &places.expr) {
            None => Some(0),
            Some(Expr::Literal(Literal::Integer(places))) => u8::try_from(*places).ok(),
            Some(_) => None,
        },
        Callee::Operator(Cast(Kind::Integer)) => Some(0),
        Callee::Function(other) if other.signature().gives == Gives::Always(Kind::Integer) => {
            Some(0)
        }
        _ => None,
    };
    let places = places.filter(|places| *places <= MOST_PLACES);
    let is_rough = is_arithmetic && places.is_some();
    let argument = |each: Worked| if is_rough { each.expr } else { each.exact() };
    Worked {
        expr: Expr::Call(callee, all.into_iter().map(argument).collect()),
        places,
        is_rough,
    }
}
