//! A table with bars or shading in its cells.

use notebook::Result;
use notebook::figure::share_of;
use notebook::format::{count, counted, shortened};
use notebook::result::{Block, Fill, Grid};
use notebook::schema::Columns;
use notebook::steps::ShowTable;
use recipe::{Input, Made};
use table::Column;

const MOST_COLUMNS: usize = 60;
const LONGEST_TEXT: usize = 200;

/// A summary's totals are shown, and have no part in the scales.
pub fn table(step: &ShowTable, input: Input) -> Result<Made> {
    let own = input.table.chosen(&step.columns)?;
    let made = Made::table(input.table.with_columns(own.into_iter().cloned().collect()));
    let whole = input.above.map_or(input.table, |above| above.shown());
    let totals = input
        .above
        .map_or(&[][..], |above| &above.result.totals.rows);
    let columns: Vec<Column> = whole
        .chosen(&step.columns)?
        .into_iter()
        .take(MOST_COLUMNS)
        .map(Column::formatted)
        .collect();
    if columns.is_empty() {
        notebook::ask!("Choose the columns to show.");
    }
    let first = whole.rows.min(step.rows);
    let rows: Vec<usize> = (0..first)
        .chain(totals.last().copied().filter(|last| *last >= first))
        .collect();
    let names = Vec::from_iter(
        columns
            .iter()
            .map(|column| notebook::steps::or(&column.details.label, &column.name)),
    );
    let texts = |row: &usize| {
        columns
            .iter()
            .map(|column| shortened(&column.shown(*row), LONGEST_TEXT))
            .collect()
    };
    let mut grid = Grid::new(&names, rows.iter().map(texts));
    let mut add_fills = |chosen: &Columns, is_bar: bool| -> Result<()> {
        let filled = input.table.chosen(chosen)?;
        for column in &filled {
            notebook::schema::require(&column.info(), notebook::schema::Accepts::Numeric)?;
            let Some(at) = columns.iter().position(|own| own.name == column.name) else {
                continue;
            };
            let mut scale = if is_bar { vec![0.0] } else { vec![] };
            for other in filled
                .iter()
                .filter(|other| step.one_scale || other.name == column.name)
            {
                let (low, high) = stats::extent(other.floats().iter().copied());
                scale.extend([low, high].into_iter().filter(|_| low <= high));
            }
            let (range, values) = (stats::extent(scale), columns[at].floats());
            let share = |row: &usize| {
                if values[*row].is_nan() || totals.contains(row) {
                    f64::NAN
                } else {
                    share_of(values[*row], range)
                }
            };
            grid.fills.push(Fill {
                column: at,
                is_bar,
                zero: share_of(0.0, range),
                shares: rows.iter().map(share).collect(),
            });
        }
        Ok(())
    };
    add_fills(&step.shades, false)?;
    add_fills(&step.bars, true)?;
    let is_cut = rows.len() < whole.rows || columns.len() < made.table.columns.len();
    let cut = format!(
        "The first {} of {}, in {}.",
        count(first),
        counted(input.table.rows, "row"),
        counted(columns.len(), "column")
    );
    let blocks = [Block::Grid(grid)]
        .into_iter()
        .chain(is_cut.then_some(Block::Sentence(cut)));
    Ok(made.showing("As shown", blocks.collect()))
}
