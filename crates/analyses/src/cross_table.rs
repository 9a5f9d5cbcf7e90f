//! Counts the rows by two columns, and tests whether they are related.

use crate::charts::{labelled_bar, stacked};
use crate::levels::Levels;
use crate::report::{Report, no_cause};
use crate::rows::Rows;
use crate::wording::{called, cited, fixed, p_is, share, size_of};
use inference::Test;
use inference::counts::Counts;
use inference::fisher::{SIMULATED, fisher};
use notebook::Result;
use notebook::details::Display;
use notebook::figure::{Figure, Paint};
use notebook::format::{count, number, significant};
use notebook::result::{AnalysisPlan, Block, Finding, Grid, Note};
use notebook::steps::{CrossShare, CrossTable};
use recipe::Made;
use table::limits::table_fits;
use table::{Column, Table};

/// A larger one is shown only as the cell's table.
const MOST_READ: (usize, usize) = (100, 30);
const MOST_DRAWN: (usize, usize) = (40, 10);

/// A row and a column of the table.
type Place = (usize, usize);

struct Crossing {
    /// What sentences call the two columns.
    names: [String; 2],
    down: Levels,
    across: Levels,
    /// Of rows, whatever their weights.
    sizes: Counts,
    /// Of weights, and of their squares.
    weighted: Option<(Counts, Vec<Vec<f64>>)>,
}

/// The test that suits the table.
struct Verdict {
    name: &'static str,
    symbol: &'static str,
    test: Test,
    /// The number of unweighted rows that would tell as much.
    effective_rows: f64,
    is_exact: bool,
    note: Option<Note>,
}

impl Crossing {
    fn of(step: &CrossTable, rows: &Rows) -> Result<Self> {
        let columns = [
            rows.table.column(&step.rows)?,
            rows.table.column(&step.across)?,
        ];
        let [down, across] = columns.map(Levels::of);
        table_fits(
            down.len() as f64,
            across.len(),
            "The table",
            "Spread a column with fewer values, or merge its rare values first.",
        )?;
        let sums = |power: i32| {
            let mut cells = vec![vec![0.0; across.len()]; down.len()];
            for row in 0..rows.table.rows {
                cells[down.of_row(row)][across.of_row(row)] += rows.weight(row).powi(power);
            }
            cells
        };
        let (sizes, weighted) = (
            Counts::new(sums(0)),
            rows.weights
                .as_ref()
                .map(|_| (Counts::new(sums(1)), sums(2))),
        );
        Ok(Self {
            names: columns.map(called),
            down,
            across,
            sizes,
            weighted,
        })
    }

    fn counts(&self) -> &Counts {
        self.weighted
            .as_ref()
            .map_or(&self.sizes, |(counts, _)| counts)
    }

    /// A cell, or where a side is `None` a total, as a share of what `percent` says.
    fn figure(&self, row: Option<usize>, column: Option<usize>, percent: CrossShare) -> f64 {
        let counts = self.counts();
        let sum = |row: Option<usize>, column: Option<usize>| match (row, column) {
            (Some(row), Some(column)) => counts.cells[row][column],
            (Some(row), None) => counts.rows[row],
            (None, Some(column)) => counts.columns[column],
            (None, None) => counts.total,
        };
        sum(row, column)
            / match percent {
                CrossShare::None => 1.0,
                CrossShare::Row => sum(row, None),
                CrossShare::Column => sum(None, column),
                CrossShare::Total => counts.total,
            }
    }

    fn columns(&self, percent: CrossShare) -> Vec<Column> {
        let column = |(at, label): (usize, &String)| {
            let values = (0..self.down.len()).map(|row| self.figure(Some(row), Some(at), percent));
            if percent == CrossShare::None && self.weighted.is_none() {
                return Column::of_counts(values.map(|count| count as usize)).named(label);
            }
            let mut column = Column::of_numbers(values.collect()).named(label);
            column.details.display = Some(Display {
                places: 1,
                percent: percent != CrossShare::None,
                ..Display::default()
            });
            column
        };
        let sizes = self.weighted.as_ref().map(|_| {
            Column::of_counts(self.sizes.rows.iter().map(|size| *size as usize)).named("n")
        });
        let cells = self.across.labels.iter().enumerate().map(column);
        self.down
            .keys
            .iter()
            .cloned()
            .chain(cells)
            .chain(sizes)
            .collect()
    }

    fn verdict(&self) -> Verdict {
        let rows = self.sizes.total;
        let mut verdict = Verdict {
            name: "Chi-square test",
            symbol: "χ²",
            test: self.sizes.chi_square(),
            effective_rows: rows,
            is_exact: false,
            note: None,
        };
        if let Some((counts, squares)) = &self.weighted {
            (verdict.name, verdict.symbol) = ("Rao-Scott test", "F");
            (verdict.test, verdict.effective_rows) = counts.rao_scott(squares, rows);
        }
        if !self.sizes.is_sparse(rows) {
            return verdict;
        }
        let Some(exact) = self
            .weighted
            .is_none()
            .then(|| fisher(&self.sizes))
            .flatten()
        else {
            let doubt = Note::warning(
                "Many cells expect fewer than 5 rows, so the test is unreliable. Merge rare values \
                 first.",
            );
            return Verdict {
                note: Some(doubt),
                ..verdict
            };
        };
        let how = if exact.is_simulated {
            format!(", estimated from {} random tables", count(SIMULATED))
        } else {
            String::new()
        };
        let note = Note::plain(format!(
            "Some cells expect fewer than 5 rows, so the answer goes by Fisher's exact test{how}."
        ));
        Verdict {
            name: "Fisher's exact test",
            symbol: "",
            test: Test::exact(f64::NAN, exact.p),
            is_exact: true,
            note: Some(note),
            ..verdict
        }
    }

    /// The cells that hold more or fewer than chance allows, each with its residual.
    fn standing_out(&self, verdict: &Verdict) -> Vec<(Place, f64)> {
        let counts = self.counts();
        let all = counts
            .places()
            .map(|place| (place, counts.residual(place, verdict.effective_rows)));
        all.filter(|(_, residual)| verdict.test.is_clear() && counts.stands_out(*residual))
            .collect()
    }

    fn grid(&self, percent: CrossShare, marked: &[(Place, f64)]) -> Grid {
        let sides = |levels: &Levels| (0..levels.len()).map(Some).chain([None]);
        let has_sizes = percent != CrossShare::None || self.weighted.is_some();
        let text = |row: Option<usize>, column: Option<usize>| {
            let value = self.figure(row, column, percent);
            let found = marked
                .iter()
                .find(|(place, _)| Some(*place) == row.zip(column));
            let mark = found.map_or(
                "",
                |(_, residual)| if *residual > 0.0 { "▲ " } else { "▼ " },
            );
            let places = usize::from(self.weighted.is_some());
            mark.to_owned()
                + &if percent == CrossShare::None {
                    fixed(value, places)
                } else {
                    share(value)
                }
        };
        let line = |row: Option<usize>| {
            let label = row.map_or("Total", |row| &self.down.labels[row]).to_owned();
            let size = (has_sizes && percent != CrossShare::Column)
                .then(|| fixed(row.map_or(self.sizes.total, |row| self.sizes.rows[row]), 0));
            [label]
                .into_iter()
                .chain(sides(&self.across).map(|column| text(row, column)))
                .chain(size)
                .collect()
        };
        let mut names = [&self.names[..1], &self.across.labels, &["Total".into()]].concat();
        let mut rows: Vec<Vec<String>> = sides(&self.down).map(line).collect();
        if percent == CrossShare::Column {
            let sizes = self
                .sizes
                .columns
                .iter()
                .chain([&self.sizes.total])
                .map(|size| fixed(*size, 0));
            rows.push(["n".into()].into_iter().chain(sizes).collect());
        } else if has_sizes {
            names.push("n".into());
        }
        Grid {
            fills: vec![],
            names,
            rows,
        }
    }

    /// Each row's shares as a bar; or each column's, if those are asked for.
    fn bars(&self, percent: CrossShare) -> Option<Figure> {
        let is_turned = percent == CrossShare::Column;
        let (whole, parts) = if is_turned {
            (&self.across, &self.down)
        } else {
            (&self.down, &self.across)
        };
        if whole.len() > MOST_DRAWN.0 || parts.len() > MOST_DRAWN.1 {
            return None;
        }
        let (mut lines, mut marks) = (vec![], vec![]);
        for (line, name) in whole.labels.iter().enumerate() {
            let shares = Vec::from_iter((0..parts.len()).map(|part| match is_turned {
                true => self.figure(Some(part), Some(line), percent),
                false => self.figure(Some(line), Some(part), CrossShare::Row),
            }));
            let mut from = 0.0;
            for (part, size) in shares.iter().enumerate().filter(|(_, size)| **size > 0.0) {
                let tip = format!("{name}\n{}: {}", parts.labels[part], share(*size));
                marks.extend(labelled_bar(
                    line as f64,
                    0.76,
                    (from, from + size),
                    Paint::Series(part),
                    tip,
                ));
                from += size;
            }
            lines.push((name.clone(), shares));
        }
        Some(stacked(
            &lines,
            parts
                .labels
                .iter()
                .cloned()
                .zip((0..).map(Paint::Series))
                .collect(),
            marks,
            (0.0, 1.0),
        ))
    }

    fn plain(&self, verdict: &Verdict) -> String {
        let ([down, across], counts) = (&self.names, self.counts());
        if !verdict.test.is_clear() {
            return format!(
                "The data cannot tell whether {down} and {across} are related: chance alone could \
                 well give such a table."
            );
        }
        let residual = |place: &Place| counts.residual(*place, verdict.effective_rows);
        let (row, column) = counts
            .places()
            .max_by(|a, b| residual(a).total_cmp(&residual(b)))
            .expect("it has cells");
        let others = (counts.columns[column] - counts.cells[row][column])
            / (counts.total - counts.rows[row]);
        format!(
            "Chance alone would rarely give such a table, so the two columns are probably related. \
             Of the rows with “{}”, {} have “{}”, against {} of the others.",
            self.down.labels[row],
            share(self.figure(Some(row), Some(column), CrossShare::Row)),
            self.across.labels[column],
            share(others)
        )
    }
}

/// The table in counts or percentages, with its test.
pub fn cross_table(step: &CrossTable, table: &Table) -> Result<Made> {
    let rows = Rows::complete(table, &[&step.rows, &step.across], &step.weight)?;
    let crossing = Crossing::of(step, &rows)?;
    let mut made = Made::of_columns(crossing.columns(step.percent)).noting(rows.notes);
    if crossing.sizes.freedom() == 0 {
        return Ok(made.says("No test: each column needs two or more values"));
    }
    let (verdict, counts, size) = (crossing.verdict(), crossing.counts(), crossing.sizes.total);
    let (plain, strength) = (counts.chi_square(), counts.cramers_v());
    let statistic = plain.statistic * (size / counts.total);
    let (p, exact) = if verdict.is_exact {
        (plain.p, verdict.test.p)
    } else {
        (verdict.test.p, f64::NAN)
    };
    made = made.measuring(&[
        ("chi_square", statistic),
        ("degrees_of_freedom", plain.freedom[0]),
        ("p_value", p),
        ("cramers_v", strength),
        ("fisher_p_value", exact),
    ]);
    let tested = match verdict.symbol {
        "χ²" => format!(
            "χ² = {} with {} degrees of freedom, {}",
            number(statistic),
            count(counts.freedom()),
            p_is(p)
        ),
        _ => format!("{}: {}", verdict.name, cited(verdict.symbol, &verdict.test)),
    };
    let mut grid = Grid::default();
    if crossing.down.len() <= MOST_READ.0 && crossing.across.len() <= MOST_READ.1 {
        let marked = crossing.standing_out(&verdict);
        let shown = Block::Grid(crossing.grid(step.percent, &marked));
        made = made.showing(
            "Cross-table",
            [shown]
                .into_iter()
                .chain(crossing.bars(step.percent).map(Block::from))
                .collect(),
        );
        if !marked.is_empty() {
            made.note("▲ and ▼ mark the cells that hold more or fewer rows than chance allows.");
        }
        grid = crossing.grid(step.percent, &[]);
    }
    let formal = format!(
        "The association between {} and {} (N = {}) was {}statistically significant ({}: {}; \
         Cramér's V = {}, which is {}).",
        crossing.names[0],
        crossing.names[1],
        fixed(size, 0),
        if verdict.test.is_clear() { "" } else { "not " },
        verdict.name,
        cited(verdict.symbol, &verdict.test),
        fixed(strength, 2),
        size_of(strength, [0.1, 0.3, 0.5])
    );
    Ok(made
        .says(format!(
            "{tested}, Cramér's V = {}",
            significant(strength, 2)
        ))
        .finding(Finding {
            plain: crossing.plain(&verdict),
            formal,
            table: grid,
        })
        .planned(AnalysisPlan {
            method: if verdict.is_exact {
                "fisher"
            } else {
                "chi_square"
            }
            .into(),
            ..AnalysisPlan::default()
        })
        .noting(verdict.test.is_clear().then(no_cause))
        .noting(verdict.note))
}
