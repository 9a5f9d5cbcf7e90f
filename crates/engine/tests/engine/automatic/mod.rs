//! The automatic model: what it learns from, how its scores can be used, and how it is kept.

mod features;
mod keeping;
mod scores;

use super::analyses::{normal, rows};
use super::trial::Trial;
use super::*;
use notebook::result::Block;

fn automatic(csv: &str, more: Json) -> Trial {
    let mut step = json!({"step": "model", "target": "y"});
    step.as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    Trial::new(csv, json!([step]))
}

/// The chance of `yes` is the logistic of 2a, and 1 more in the north. `b` is noise.
fn customers(count: usize) -> String {
    let dice = &mut fastrand::Rng::with_seed(1);
    rows("a,b,side,y", count, |_| {
        let (a, b, north) = (normal(dice), normal(dice), dice.bool());
        let leaves = dice.f64() < 1.0 / (1.0 + (-2.0 * a - f64::from(north)).exp());
        format!(
            "{a:.3},{b:.3},{},{}",
            if north { "north" } else { "south" },
            if leaves { "yes" } else { "no" }
        )
    })
}

fn numbers(table: &Table, name: &str) -> Vec<f64> {
    table.column(name).unwrap().floats().to_vec()
}

/// The rows of the grids in one of the last cell's tabs, each with its cells parted by bars.
fn lines(trial: &Trial, title: &str) -> Vec<String> {
    let section = trial
        .result()
        .sections
        .iter()
        .find(|section| section.title == title)
        .expect(title);
    let grids = section.blocks.iter().filter_map(|block| {
        if let Block::Grid(grid) = block {
            Some(grid)
        } else {
            None
        }
    });
    grids
        .flat_map(|grid| &grid.rows)
        .map(|row| row.join("|"))
        .collect()
}

#[track_caller]
fn has_line(trial: &Trial, title: &str, start: &str) {
    let all = lines(trial, title);
    assert!(all.iter().any(|line| line.starts_with(start)), "{all:#?}");
}

#[test]
fn format_1_keeps_its_forest() {
    let old = Trial::in_format(
        1,
        &customers(100),
        json!([{"step": "model", "target": "y"}]),
    );
    assert!(old.result().summary.contains("random forest"));
    assert!(
        automatic(&customers(100), json!({}))
            .result()
            .summary
            .contains("automatic")
    );
}

#[test]
fn a_search_is_of_a_forest_until_it_is_taken_back() {
    let mut trial = automatic(
        &customers(100),
        json!({"search": [{"parameter": "depth", "values": [1, 3]}]}),
    );
    trial
        .notes("The search chose")
        .notes("this is a random forest");
    assert!(
        trial
            .accept("Use the blend")
            .result()
            .summary
            .contains("automatic")
    );
}

#[test]
fn no_awkward_table_panics_or_predicts_what_is_no_number() {
    let pools: [&[&str]; 8] = [
        &["1", "2", "3", "40", "500", "60000", "7", ""],
        &["0", "0", "0", "0", "1"],
        &["7.5"],
        &["a", "b", "c", "d", ""],
        &["0.1", "-3.5", "1e200", "2e-200", "40"],
        &["2020-01-01", "2023-05-06", "1901-12-31", ""],
        &["09:00", "17:30", ""],
        &["0.5", "0.25", "9.75", "0.125"],
    ];
    let mut finished = 0;
    for seed in 0..120 {
        let dice = &mut fastrand::Rng::with_seed(seed);
        let chosen = [(); 3].map(|_| pools[dice.usize(..pools.len())]);
        let csv = rows("p,q,y,note", [5, 7, 12, 40][dice.usize(..4)], |row| {
            format!(
                "{},row {row} says so",
                chosen.map(|pool| pool[dice.usize(..pool.len())]).join(",")
            )
        });
        let algorithm = [
            "auto",
            "auto",
            "auto",
            "svm",
            "extra_trees",
            "discriminant",
            "multinomial_bayes",
        ][seed as usize % 7];
        let steps = json!([
            {"id": "model", "step": "model", "target": "y", "algorithm": algorithm, "out_of_fold": seed % 2 == 0, "trees": 5},
            {"step": "reasons", "model": "model"},
        ]);
        let mut trial = Trial::new(&csv, steps);
        if trial.session.result("model").unwrap().status == Status::Ok {
            finished += 1;
            let table = trial.table("model");
            let gaps = table
                .columns
                .iter()
                .skip(4)
                .map(|column| column.missing_count());
            assert_eq!(
                gaps.sum::<usize>(),
                0,
                "{seed}, {algorithm}:\n{}",
                text(&table)
            );
        }
    }
    assert!(finished > 40, "{finished}");
}
