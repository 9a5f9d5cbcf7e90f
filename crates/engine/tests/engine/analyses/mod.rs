//! What the tests, the regressions and the surveys say, choose and refuse. `tests/reference` has
//! their figures.

mod chance;
mod comparisons;
mod regressions;
mod surveys;

use super::trial::Trial;
use super::*;

/// CSV with a line for each row.
pub fn rows(header: &str, count: usize, line: impl FnMut(usize) -> String) -> String {
    [header.to_owned()]
        .into_iter()
        .chain((0..count).map(line))
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn normal(dice: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - dice.f64()).ln()).sqrt() * (std::f64::consts::TAU * dice.f64()).cos()
}

fn one(csv: &str, step: Json) -> Trial {
    Trial::new(csv, json!([step]))
}

#[track_caller]
fn says(trial: &Trial, expected: &str) {
    let plain = &trial.result().finding.as_ref().unwrap().plain;
    assert!(plain.contains(expected), "{plain}");
}

#[test]
fn a_pasted_table_runs_no_formula() {
    let trial = one(
        "g,x\n=cmd(),1\n=cmd(),2\n\"-a\tb\",-4\n\"-a\tb\",-7",
        json!({"step": "compare_groups", "value": "x", "group": "g"}),
    );
    let pasted = trial
        .result()
        .finding
        .as_ref()
        .unwrap()
        .table
        .for_pasting()
        .tabbed();
    assert!(
        pasted.contains("\n'-a b\t2\t-5.5\t-24.6 to 13.6\t") && pasted.contains("\n'=cmd()\t2\t"),
        "{pasted}"
    );
}

/// Any step of these, on any columns of a small and awkward table, gives a result or a refusal.
#[test]
fn no_choice_of_columns_panics_or_prints_what_is_no_number() {
    let pools: [&[&str]; 9] = [
        &["1", "2", "3", "4", "5", ""],
        &["0", "1"],
        &["7.5"],
        &["a", "b", "c", ""],
        &["yes", "no"],
        &["Agree", "Disagree", "Neutral", "Don't know", ""],
        &["0.1", "-3.5", "1e200", "2e-200", "40"],
        &["a;b", "b", "c;a", ""],
        &["0:01:30", "0:12:00", "26:00:00"],
    ];
    let mut finished = 0;
    for seed in 0..250 {
        let dice = &mut fastrand::Rng::with_seed(seed);
        let chosen = [(); 4].map(|_| pools[dice.usize(..pools.len())]);
        let size = [2, 3, 5, 12, 60][dice.usize(..5)];
        let csv = rows("p,q,r,s,w", size, |row| {
            format!(
                "{},{}",
                chosen.map(|pool| pool[dice.usize(..pool.len())]).join(","),
                row % 4
            )
        });
        let mut pick = |all: &[&'static str]| all[dice.usize(..all.len())];
        let weight = pick(&["", "", "w"]);
        let steps = json!([
            {"step": "compare_groups", "value": "p", "group": "q", "weight": weight,
             "test": pick(&["auto", "auto", "welch", "student", "mann_whitney", "anova", "welch_anova", "kruskal", "proportions"])},
            {"step": "compare_groups", "value": "r", "with": "s", "layout": pick(&["paired", "one_sample"]), "weight": weight,
             "paired_test": pick(&["auto", "t", "wilcoxon", "proportions"])},
            {"step": "regression", "target": "p", "features": ["q", "r"], "family": pick(&["auto", "poisson"]), "weight": weight,
             "cluster": pick(&["", "s"]), "interactions": if seed % 3 == 0 { json!([{"first": "q", "second": "r"}]) } else { json!([]) }},
            {"step": "cross_table", "rows": "p", "across": "q", "percent": "row", "weight": weight},
            {"step": "correlation"},
            {"step": "survival", "time": "w", "status": pick(&["", "q"]), "group": pick(&["", "r"])},
            {"step": "tick_all", "columns": if seed % 2 == 0 { json!(["p"]) } else { json!(["p", "q"]) }, "by": pick(&["", "s"]), "weight": weight},
            {"step": "ratings", "columns": ["r"], "by": pick(&["", "s"]), "weight": weight},
            {"step": "scale_score", "columns": ["p", "q"], "reversed": ["q"]},
        ]);
        let Trial { session, notebook } = Trial::new(&csv, steps);
        for cell in &notebook.cells[1..] {
            let result = session.result(&cell.id).unwrap();
            let notes = Vec::from_iter(result.notes.iter().map(|note| &note.text));
            let said = format!(
                "{} {:?} {notes:?} {:?}",
                result.summary, result.finding, result.problem
            );
            assert!(
                !said.contains("NaN") && !said.contains("inf ") && !said.contains("p = –"),
                "{seed}, {}: {said}",
                cell.step
            );
            for block in result.sections.iter().flat_map(|section| &section.blocks) {
                if let notebook::result::Block::Figure(figure) = block {
                    assert!(
                        !chart::svg(figure, 600.0, &chart::Theme::LIGHT).contains("NaN"),
                        "{seed}, {}",
                        cell.step
                    );
                }
            }
            finished += usize::from(result.status == Status::Ok);
        }
    }
    assert!(finished > 900, "{finished}");
}
