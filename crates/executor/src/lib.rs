//! Follows the plan of a query, with the operations that the steps use. It only directs them, so it
//! is compiled for size.

mod applying;
mod grouping;
mod joining;
mod ordering;
mod product;
mod rows;
mod run;
mod windows;

use notebook::Result;
use notebook::expr::Slot;
use notebook::plan::{Offered, Plan};
use query::Remarks;
use run::Run;
use table::{Table, Traits};

/// What the planner needs to know of a table.
pub fn offered(name: &str, table: &Table) -> Offered {
    let slot = |(id, column): (u32, &table::Column)| Slot {
        id,
        name: column.name.clone(),
        kind: Some(column.kind),
        places: column.places(),
        ..Slot::default()
    };
    Offered {
        name: name.into(),
        columns: (0..).zip(&table.columns).map(slot).collect(),
    }
}

/// The result of a plan for the tables that were offered. Rows that it does not summarise keep
/// their split. `source` is the query's text.
pub fn run(plan: &Plan, source: &str, tables: &[&Table], remarks: &Remarks) -> Result<Table> {
    let rows = Run::new(source, tables, remarks).plan(plan)?;
    let mut table = rows.table.with_columns(vec![]);
    for slot in &plan.columns {
        let mut column = rows.column(slot).clone().named(&slot.name);
        column.traits = Traits {
            origin: column.traits.origin,
            marks_split: column.traits.marks_split && table.is_test.is_some(),
            ..Traits::default()
        };
        if slot.places.is_some() && column.places().is_none() {
            column.mark_as_decimals();
        }
        table.add(column);
    }
    Ok(table)
}
