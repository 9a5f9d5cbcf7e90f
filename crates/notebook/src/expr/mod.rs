//! The one tree behind filters, formulas and SQL. It holds no data, and its text is a subset of
//! Spark SQL.

mod chain;
mod kinds;
mod operator;
mod place;
mod print;
mod print_query;
mod slot;
mod tree;

pub use chain::Link;
pub use operator::Operator;
pub use place::{Place, unsupported};
pub use print::{Dialect, printed, printed_aggregate, printed_call, printed_order, printed_over};
pub use print_query::{Plain, printed_query};
pub use slot::{Holds, Slot};
pub use tree::{
    Aggregate, Alias, Asked, Assignment, Below, Body, Callee, Combining, Controlled, Edge, Expr,
    Formula, Frame, Item, Join, JoinKind, Literal, Matching, Name, NamedQuery, OrderTerm, Query,
    Relation, Select, Summary, Window, Windowed,
};
