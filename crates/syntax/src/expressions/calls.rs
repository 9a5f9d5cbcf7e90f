//! Calls of functions, with their FILTER, ORDER BY and OVER.

use super::{Translator, name_of, place_of};
use crate::aggregates::{self, Clauses, Over};
use crate::{functions, spreadsheet};
use notebook::expr::{Edge, Expr, Frame};
use notebook::lexer::same_name;
use notebook::{Result, refuse};
use sqlparser::ast::{
    self, Expr as Sql, FunctionArgumentClause as Clause, Ident, WindowFrameBound as Bound,
};

impl Translator<'_> {
    pub(super) fn function(&self, function: &ast::Function, sql: &Sql) -> Result<Expr> {
        let [ast::ObjectNamePart::Identifier(word)] = &function.name.0[..] else {
            return Err(self.source.refusal(&function.name));
        };
        let name = word.value.to_lowercase();
        let placed = |made: Result<Expr>| {
            made.map_err(|problem| place_of(word).problem(self.source.text, &problem.message))
        };
        let list = match &function.args {
            ast::FunctionArguments::List(list) => list,
            // The parser takes a few bare words, such as user, for functions.
            ast::FunctionArguments::None => return Ok(Expr::Column(name_of(None, word))),
            ast::FunctionArguments::Subquery(_) => return Err(self.source.refusal(sql)),
        };
        let clauses = self.clauses(function, list)?;
        let is_star = matches!(
            list.args[..],
            [] | [ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Wildcard)]
        );
        if name == "count" && is_star && !clauses.distinct {
            return Ok(clauses.rows());
        }
        if let ("date_add" | "date_sub", [time, length]) = (&*name, &list.args[..])
            && let Sql::Interval(interval) = self.argument(length)?
        {
            return Ok(self
                .interval(interval)?
                .moving(self.expr(self.argument(time)?)?, name == "date_sub"));
        }
        let arguments = list.args.iter().map(|each| self.expr(self.argument(each)?));
        let arguments: Vec<Expr> = arguments.collect::<Result<_>>()?;
        placed(self.call(&name, arguments, &clauses))
    }

    fn argument<'s>(&self, argument: &'s ast::FunctionArg) -> Result<&'s Sql> {
        match argument {
            ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Expr(inner)) => Ok(inner),
            other => Err(self.source.refusal(other)),
        }
    }

    fn call(&self, name: &str, arguments: Vec<Expr>, clauses: &Clauses) -> Result<Expr> {
        if !clauses.has_any()
            && let Some(call) = spreadsheet::call(name, &arguments, self.source.manner)
        {
            return call;
        }
        if let Some(call) = clauses.call(name, &arguments)? {
            return functions::bounded(call);
        }
        let call = match name {
            "grouping" | "grouping_id" => Expr::Grouping(arguments),
            _ => functions::call(name, arguments)?,
        };
        if clauses.has_any() {
            refuse!(
                "{name} is not an aggregate, so it takes no DISTINCT, FILTER, ORDER BY or OVER."
            );
        }
        Ok(call)
    }

    fn clauses(
        &self,
        function: &ast::Function,
        list: &ast::FunctionArgumentList,
    ) -> Result<Clauses> {
        let (mut order, mut treatment) = (&function.within_group, function.null_treatment);
        for clause in &list.clauses {
            match clause {
                Clause::OrderBy(terms) => order = terms,
                Clause::IgnoreOrRespectNulls(own) => treatment = Some(*own),
                other => return Err(self.source.refusal(other)),
            }
        }
        let over = match &function.over {
            None => None,
            Some(ast::WindowType::NamedWindow(name)) => {
                Some(self.named_window(name, self.windows)?)
            }
            Some(ast::WindowType::WindowSpec(spec)) => Some(self.over(spec, self.windows)?),
        };
        if let Some(over) = &over {
            aggregates::check(over).map_err(|problem| self.source.placed("OVER", problem))?;
        }
        Ok(Clauses {
            distinct: list.duplicate_treatment == Some(ast::DuplicateTreatment::Distinct),
            filter: self.each(function.filter.as_deref())?.pop(),
            order: self.order(order)?,
            skips_missing: treatment == Some(ast::NullTreatment::IgnoreNulls),
            over,
        })
    }

    /// A window can build only on those before it, so there is no circle.
    fn named_window(&self, name: &Ident, known: &[ast::NamedWindowDefinition]) -> Result<Over> {
        let Some(at) = known
            .iter()
            .rposition(|each| same_name(&each.0.value, &name.value))
        else {
            let message =
                format!("There is no window “{name}”. Define it, as WINDOW {name} AS (…).");
            return Err(place_of(name).problem(self.source.text, &message));
        };
        self.source.deeper(|| match &known[at].1 {
            ast::NamedWindowExpr::NamedWindow(other) => self.named_window(other, &known[..at]),
            ast::NamedWindowExpr::WindowSpec(spec) => self.over(spec, &known[..at]),
        })
    }

    fn over(&self, spec: &ast::WindowSpec, known: &[ast::NamedWindowDefinition]) -> Result<Over> {
        let mut over = match &spec.window_name {
            Some(name) => self.named_window(name, known)?,
            None => Over::default(),
        };
        // A window in a named window could name that window again.
        let inner = Translator {
            windows: known,
            ..*self
        };
        over.per.extend(inner.each(&spec.partition_by)?);
        over.order.extend(inner.order(&spec.order_by)?);
        if let Some(frame) = &spec.window_frame {
            over.frame = inner.frame(frame)?;
        }
        Ok(over)
    }

    fn frame(&self, frame: &ast::WindowFrame) -> Result<Frame> {
        let edge = |bound: &Bound, is_start: bool| {
            Ok(match (bound, is_start) {
                (Bound::CurrentRow, _) => Edge::Current,
                (Bound::Preceding(Some(far)), _) => Edge::Preceding(self.expr(far)?),
                (Bound::Following(Some(far)), _) => Edge::Following(self.expr(far)?),
                (Bound::Preceding(None), true) | (Bound::Following(None), false) => Edge::Unbounded,
                _ => refuse!(
                    "A frame cannot {} at {bound}.",
                    if is_start { "start" } else { "end" }
                ),
            })
        };
        if frame.units == ast::WindowFrameUnits::Groups {
            return Err(self.source.refusal("GROUPS"));
        }
        Ok(Frame {
            is_by_value: frame.units == ast::WindowFrameUnits::Range,
            start: edge(&frame.start_bound, true)?,
            end: edge(
                frame.end_bound.as_ref().unwrap_or(&Bound::CurrentRow),
                false,
            )?,
        })
    }
}
