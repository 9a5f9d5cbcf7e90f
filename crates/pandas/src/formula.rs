//! The trees that the engine evaluates, as pandas expressions.

use crate::code::Code;
use crate::functions;
use crate::operands::{Operands, moment};
use crate::spelling::of;
use codegen::INPUT;
use codegen::python::{column_name, text};
use notebook::expr::{Callee, Expr, Holds, Literal, Name, Operator, Slot};
use notebook::functions::Function;
use notebook::lexer::same_name;
use notebook::{ColumnInfo, Kind, Result, refuse};

/// Python allows 200 open brackets, and a call may take three.
const DEEPEST: usize = 60;
/// Some calls repeat their arguments, which would multiply in nested ones.
const LONGEST: usize = 1_000_000;

/// Spells trees over one table.
#[derive(Clone, Copy)]
pub struct Formulas<'a> {
    /// The table's variable.
    pub rows: &'a str,
    columns: &'a [ColumnInfo],
    /// What starts the variables of a query's parts.
    parts: &'a str,
}

fn too_long<T>() -> Result<T> {
    refuse!("The formula is too long for Python. Break it into steps.")
}

fn literal(own: &Literal) -> Code {
    match own {
        Literal::Integer(whole) => Code::constant(whole.to_string(), Kind::Integer),
        Literal::Number(number) if number.is_finite() => {
            Code::constant(format!("{number:?}"), Kind::Number)
        }
        Literal::Missing | Literal::Number(_) => Code::constant("pd.NA".into(), None),
        Literal::Text(own) => Code::constant(text(own), Kind::Text),
        Literal::Boolean(truth) => {
            Code::constant(codegen::python::flag(*truth).into(), Kind::Boolean)
        }
        Literal::Moment(kind, written) => moment(written, *kind),
        Literal::Control(control) => literal(&control.value),
    }
}

impl<'a> Formulas<'a> {
    /// For a step's input, which has these columns.
    pub fn of_input(columns: &'a [ColumnInfo]) -> Self {
        Self {
            rows: INPUT,
            columns,
            parts: "",
        }
    }

    /// For a table inside a query.
    pub fn in_query(rows: &'a str, parts: &'a str) -> Self {
        Self {
            rows,
            columns: &[],
            parts,
        }
    }

    /// A tree as a Series, of a type if it has none of its own.
    pub fn column(&self, tree: &Expr, usual: Option<Kind>) -> Result<Code> {
        let code = self.code(tree)?;
        let kind = code.kind.or(usual).unwrap_or(Kind::Text);
        Ok(self.series(code, kind))
    }

    /// A tree as a constant, if it is one, or else as a Series.
    pub fn code(&self, tree: &Expr) -> Result<Code> {
        self.spell(tree, false, 0)
    }

    /// A Series that is true where a test holds. Elsewhere it may be false or missing.
    pub fn test(&self, tree: &Expr) -> Result<Code> {
        Ok(self.series(self.spell(tree, true, 0)?, Kind::Boolean))
    }

    /// A value as a Series of a type.
    pub fn series(&self, code: Code, to: Kind) -> Code {
        self.operands().series(code, to)
    }

    fn operands(&self) -> Operands<'a> {
        Operands { rows: self.rows }
    }

    fn named(&self, name: &Name) -> Result<Code> {
        let exact = self.columns.iter().find(|each| each.name == name.name);
        let mut alike = self.columns.iter();
        match exact.or_else(|| alike.find(|each| same_name(&name.name, &each.name))) {
            Some(column) => Ok(Code::series(of(self.rows, &column.name), column.kind)),
            None => refuse!("There is no column “{}”.", name.name),
        }
    }

    fn slot(&self, slot: &Slot) -> Code {
        let name = column_name(slot);
        let in_part = |part: usize| of(&format!("{}part{}", self.parts, part + 1), &name);
        let code = match slot.holds {
            Holds::Rows => of(self.rows, &name),
            Holds::Constant(part) => format!("only_value({}, {})", in_part(part), self.rows),
            Holds::List(part) => in_part(part),
        };
        Code::series(code, slot.kind)
    }

    /// With `is_test`, only where it is true matters.
    fn spell(&self, tree: &Expr, is_test: bool, depth: usize) -> Result<Code> {
        let (callee, trees) = match tree {
            Expr::Column(name) => return self.named(name),
            Expr::Literal(own) => return Ok(literal(own)),
            Expr::Slot(slot) => return Ok(self.slot(slot)),
            Expr::Call(callee, trees) if depth < DEEPEST => (*callee, trees),
            _ => return too_long(),
        };
        let is_a_test = |at: usize| match callee {
            Callee::Operator(Operator::And | Operator::Or) => is_test,
            Callee::Operator(Operator::Case) => at.is_multiple_of(2) && at + 1 < trees.len(),
            Callee::Function(Function::If) => at == 0,
            Callee::Function(Function::Coalesce) => at == 0 && trees[1..] == [Expr::truth(false)],
            _ => false,
        };
        let mut all = vec![];
        for (at, each) in trees.iter().enumerate() {
            all.push(self.spell(each, is_a_test(at), depth + 1)?);
        }
        let own = self.operands();
        let code = match callee {
            Callee::Function(function) => functions::call(function, trees, all, &own)?,
            Callee::Operator(like @ (Operator::Like | Operator::LikeAnyCase)) => {
                functions::like(&all, like == Operator::LikeAnyCase, &own)
            }
            Callee::Operator(operator) => own.operation(operator, trees, all, is_test),
        };
        if code.text.len() > LONGEST {
            return too_long();
        }
        Ok(code)
    }
}
