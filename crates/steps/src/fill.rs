//! Filling missing values.

use notebook::format::{count, counted, readable};
use notebook::result::{Block, Grid};
use notebook::schema::Accepts::{Any, Measured, Numeric};
use notebook::schema::Columns;
use notebook::steps::{FillMissing, Filling, Statistic};
use notebook::{Result, lower};
use recipe::Made;
use recipe::fitted::{Assign, Donors, FillValues};
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::Groups;
use table::{Column, Table};

/// Fills missing values, with what it learns from the training rows.
pub fn run(step: &FillMissing, table: &Table) -> Result<Made> {
    let accepts = match step.method {
        Filling::Mean | Filling::Median if matches!(step.columns, Columns::Named(_)) => Measured,
        Filling::Mean | Filling::Median | Filling::Neighbours => Numeric,
        Filling::Mode | Filling::Constant | Filling::Previous => Any,
    };
    let per: Vec<String> = table
        .chosen(&step.per)?
        .iter()
        .map(|column| column.name.clone())
        .collect();
    let mut chosen = table.several(&step.columns, accepts)?;
    chosen.retain(|column| !per.contains(&column.name));
    if step.method == Filling::Constant && matches!(step.columns, Columns::Every(_)) {
        chosen.retain(|column| lower::literal(&step.value, &column.info()).is_ok());
    }
    let names: Vec<String> = chosen.iter().map(|column| column.name.clone()).collect();
    let (made, values) = match step.method {
        Filling::Previous => (
            Made::assigned(
                table,
                Assign::FillPrevious {
                    columns: names,
                    per,
                },
            )?,
            vec![],
        ),
        Filling::Neighbours => {
            let donors = Donors::new(&table.training(), names, step.neighbours)?;
            (
                Made::assigned(table, Assign::FillFromNeighbours(donors))?,
                vec![],
            )
        }
        _ => {
            let fill = learned_values(step, &table.training(), &names, &per)?;
            let texts = if per.is_empty() {
                fill.values.iter().map(shown).collect()
            } else {
                vec![]
            };
            (Made::assigned(table, Assign::FillValues(fill))?, texts)
        }
    };
    let left: Vec<usize> = chosen
        .iter()
        .map(|old| made.table.find(&old.name).map_or(0, Column::missing_count))
        .collect();
    let counts: Vec<usize> = chosen
        .iter()
        .zip(&left)
        .map(|(old, left)| old.missing_count() - left)
        .collect();
    let rows: Vec<Vec<String>> = (0..chosen.len())
        .filter(|at| counts[*at] > 0)
        .map(|at| {
            vec![
                chosen[at].name.clone(),
                count(counts[at]),
                values.get(at).cloned().unwrap_or("varies".into()),
            ]
        })
        .collect();
    let summary = match &rows[..] {
        [] => "Nothing to fill".into(),
        [only] if !values.is_empty() => format!(
            "{} filled with {}",
            counted(counts.iter().sum(), "cell"),
            only[2]
        ),
        _ => format!(
            "{} filled in {}",
            counted(counts.iter().sum(), "cell"),
            counted(rows.len(), "column")
        ),
    };
    let mut made = made.says(summary);
    let unfilled: usize = left.iter().sum();
    if unfilled > 0 {
        made.warn(format!(
            "{} still missing, with nothing to fill from.",
            counted(unfilled, "cell")
        ));
    }
    Ok(if rows.len() > 1 {
        made.showing(
            "Filled",
            vec![Block::Grid(Grid::new(&["Column", "Cells", "With"], rows))],
        )
    } else {
        made
    })
}

fn shown(value: &Column) -> String {
    let text = value.get(0).to_string();
    if value.kind.is_numeric() {
        readable(&text)
    } else {
        text
    }
}

fn learned_values(
    step: &FillMissing,
    training: &Table,
    names: &[String],
    per: &[String],
) -> Result<FillValues> {
    let keys = training.named(per)?;
    let groups = Groups::of(&keys, training.rows);
    let learn = |column: &Column| {
        let values = match step.method {
            Filling::Constant => {
                let constant = lower::literal(&step.value, &column.info())?;
                query::evaluate(
                    &constant.into(),
                    &Table {
                        rows: 1,
                        ..Table::default()
                    },
                )?
            }
            Filling::Mode => mode(column, &groups),
            Filling::Mean => Aggregate::new(Statistic::Mean, Some(column)).of(&groups)?,
            _ => Aggregate::new(Statistic::Median, Some(column)).of(&groups)?,
        };
        Ok(values.named(&column.name))
    };
    let values = training
        .named(names)?
        .into_iter()
        .map(learn)
        .collect::<Result<_>>()?;
    Ok(FillValues {
        keys: groups.keys(&keys),
        values,
    })
}
