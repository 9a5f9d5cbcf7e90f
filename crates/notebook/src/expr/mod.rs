//! The one tree behind filters, formulas and SQL. It holds no data, and its text is a subset of
//! Spark SQL.

mod chain;
mod kinds;
mod operator;
mod place;
mod print;
mod print_query;
mod tree;

pub use chain::Link;
pub use operator::Operator;
pub use place::{Place, unsupported};
pub use print::{Dialect, printed, printed_call};
pub use print_query::{Plain, printed_query};
pub use tree::{
    Aggregate, Alias, Assignment, Below, Body, Callee, Controlled, Expr, Formula, Item, Join,
    Literal, Matching, Name, NamedQuery, OrderTerm, Query, Relation, Select, Term,
};
