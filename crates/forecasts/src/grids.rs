//! The small tables that stand beside the charts.

use crate::history::Case;
use crate::study::Study;
use crate::verdict::{backtest, guess, is_reliable, method};
use notebook::format::{capitalised, percent};
use notebook::result::Grid;
use series::{Backtest, Guess};

/// The table of the result has every row.
const MOST_ROWS: usize = 200;

/// With a first column for the group, if there are groups.
fn by_group<'a>(
    study: &Study,
    names: &[&str],
    rows: impl Iterator<Item = (&'a Case, Vec<String>)>,
) -> Grid {
    let mut grid = Grid::new(names, []);
    for (case, mut row) in rows.take(MOST_ROWS) {
        if study.has_groups() {
            row.insert(0, study.group(case.history.group));
        }
        grid.rows.push(row);
    }
    if study.has_groups() {
        grid.names.insert(0, study.grouping());
    }
    grid
}

pub fn future(study: &Study, cases: &[&Case]) -> Grid {
    let mut rows = vec![];
    for case in cases.iter().take(MOST_ROWS) {
        let path = &case.outlook.path;
        for ahead in 0..path.forecast.len().min(MOST_ROWS) {
            let figures =
                [&path.forecast, &path.low, &path.high].map(|line| study.text(line[ahead]));
            rows.push((
                *case,
                [
                    &[study.name(case.history.end() + ahead as i64)],
                    &figures[..],
                ]
                .concat(),
            ));
        }
    }
    by_group(
        study,
        &[&study.clock.name, "Forecast", "Low (95%)", "High (95%)"],
        rows.into_iter(),
    )
}

pub fn unusual(study: &Study, cases: &[&Case]) -> Grid {
    let all = cases
        .iter()
        .flat_map(|case| case.outlook.unusual.iter().map(move |each| (*case, each)));
    let rows = all.map(|(case, each)| {
        let period = study.name(case.history.first + each.at as i64);
        (
            case,
            vec![
                period,
                study.text(case.history.values[each.at]),
                study.text(each.expected),
            ],
        )
    });
    by_group(study, &[&study.clock.name, &study.called, "Expected"], rows)
}

/// One forecast beside each guess.
pub fn rivals(study: &Study, test: &Backtest) -> Grid {
    let own = vec![
        "This forecast".into(),
        study.text(test.error),
        String::new(),
    ];
    let rows = test.rivals.iter().map(|rival| {
        let aside = if matches!(rival.guess, Guess::Season(_)) {
            " (seasonal naive)"
        } else {
            ""
        };
        let outcome = match rival.error.total_cmp(&test.error) {
            _ if rival.is_beaten => "clearly better",
            std::cmp::Ordering::Greater => "better, but that could be chance",
            std::cmp::Ordering::Equal => "the same",
            std::cmp::Ordering::Less => "worse",
        };
        vec![
            capitalised(&guess(study, rival.guess)) + aside,
            study.text(rival.error),
            outcome.into(),
        ]
    });
    Grid::new(
        &["Method", "Usual miss", "The forecast is"],
        [own].into_iter().chain(rows),
    )
}

/// Each group's backtest.
pub fn groups(study: &Study, cases: &[&Case]) -> Grid {
    let row = |case: &Case| {
        let figures = match backtest(case) {
            Some(test) => {
                let verdict = if is_reliable(case) { "yes" } else { "no" };
                [
                    study.text(test.error),
                    study.text(test.rivals[0].error),
                    percent(test.inside),
                    verdict.into(),
                ]
            }
            None => ["–", "–", "–", "too short"].map(String::from),
        };
        [&figures[..], &[capitalised(&method(study, case))]].concat()
    };
    let names = [
        "Usual miss",
        "Naive guess's miss",
        "Inside the band",
        "Clearly better",
        "Method",
    ];
    by_group(study, &names, cases.iter().map(|case| (*case, row(case))))
}
