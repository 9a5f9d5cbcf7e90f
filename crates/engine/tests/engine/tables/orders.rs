use super::*;

/// Each is in a person's order, parted by bars.
const SORTED: &[&str] = &[
    "Jan|Feb|Mar|Apr|Aug|Sept.|Dec|Total",
    "janvier|février|juin|juillet|août",
    "Monday|Tuesday|Friday|Saturday|Sunday",
    "Mo|Tu|We|Th|Fr",
    "Nov 2023|Dec 2023|Jan 2024|Feb 2024",
    "Nov-23|Dec-23|Jan-24",
    "Q3 2023|Q4 2023|Q1 2024",
    "11/2023|2/2024|10/2024",
    "1-50|51-100|101-200|1001-2000|2000+",
    "< 5|5 - 10|10 - 20|>= 20|Unknown",
    "Under 18|18 to 24|25 to 64|65 and over|Prefer not to say",
    "Less than $10,000|$10,000-$49,999|$50k-$100k|$1M or more",
    "Less than 6 months|6-12 months|1-2 years|More than 10 years",
    "-10 to -5|-5 to 0|0 to 5",
    "500 g|1.25 kg|1.5 kg|10 kg",
    "50 cm|2 m|1 km",
    "-3|2|9.9|15.3|100|pending",
    "9 am|11 am|1 pm|later",
    "Strongly disagree|Disagree|Neither agree nor disagree|Somewhat agree|Agree|Strongly agree|Don't know",
    "Very dissatisfied|Dissatisfied|Neutral|Satisfied|Very satisfied",
    "Not at all important|Slightly important|Very important|Extremely important",
    "Never|Rarely|Sometimes|Often|Always",
    "Poor|Fair|Good|Very good|Excellent",
    "low|medium|high",
    "None|1-2|3-5|More than 5",
    "No|Maybe|Yes",
    "XS|S|M|L|XL",
    "item 2|Item 9|item 10",
    "A-1|A-2|A-10|B-1",
    "v1.2|v1.9|v1.10",
    "1.2.9|1.2.10|1.10.1",
    "apple|Banana|Émile|zebra|Ωμέγα|東京",
    "April|Bob|June|May|Zoe",
];

fn column(values: &[&str]) -> String {
    values.iter().fold("k,n".into(), |csv: String, value| {
        format!("{csv}\n\"{value}\",1")
    })
}

fn sort(order: &str) -> Json {
    json!({"step": "sort", "keys": [{"column": "k", "order": order}]})
}

#[test]
fn text_sorts_as_a_person_would() {
    let mut dice = fastrand::Rng::with_seed(1);
    for sorted in SORTED {
        let mut values: Vec<&str> = sorted.split('|').collect();
        dice.shuffle(&mut values);
        for step in [
            sort("ascending"),
            json!({"step": "group", "by": ["k"]}),
            json!({"step": "distinct", "columns": ["k"]}),
            json!({"step": "chart", "kind": "bar", "x": "k", "order": "label"}),
        ] {
            // Months and quarters would be read as dates.
            let mut trial = one(&column(&values), step);
            let as_text = json!([{"column": "k", "to": "text"}]);
            trial.notebook.cells[0]
                .settings
                .insert("columns".into(), as_text);
            trial.session.run(&trial.notebook);
            trial.has("k", sorted).is_quiet();
        }
    }
}

#[test]
fn pivots_windows_and_charts_follow_the_same_order() {
    let csv = "k,n,shop\nApr,4,a\nn.k.,9,a\nFeb,2,a\n,7,a\nJan,1,a\nMar,3,a";
    one(csv, sort("descending")).has("k", "Apr|Mar|Feb|Jan|n.k.|");
    one(
        csv,
        json!({"step": "pivot", "rows": ["shop"], "across": "k"}),
    )
    .gives("shop,Jan,Feb,Mar,Apr,n.k.,(missing)\na,1,1,1,1,1,1");
    one(
        csv,
        json!({"step": "window", "function": "total", "columns": ["n"], "order": "k"}),
    )
    .has("n_total", "10|19|3|26|1|6");
    one(csv, json!({"step": "chart", "x": "k", "y": "n"}))
        .has("k", "Jan|Feb|Mar|Apr|n.k.|(missing)");
    one(csv, json!({"step": "top", "count": 1, "by": "k"})).has("k", "Apr");
    one(csv, json!({"step": "ordinal", "columns": ["k"]}))
        .has("k", "3||1||0|2")
        .warns("“n.k.” in row 2");
}

#[test]
fn a_query_sorts_plain_text_by_code_point() {
    let steps =
        json!([sort("ascending"), {"step": "sql", "query": "SELECT k FROM input ORDER BY k"}]);
    Trial::new(&column(&["Jan", "Feb", "Apr"]), steps).has("k", "Apr|Feb|Jan");
}

#[test]
fn format_1_keeps_its_order_and_is_offered_better() {
    let mut trial = Trial::in_format(
        1,
        &column(&["Jan", "Feb", "Apr"]),
        json!([sort("ascending")]),
    );
    trial.has("k", "Apr|Feb|Jan").warns("“Feb” before “Jan”");
    trial
        .accept("Sort as a person")
        .has("k", "Jan|Feb|Apr")
        .is_quiet();
}

#[test]
fn no_text_breaks_a_sort() {
    let pieces = [
        "1", "20", ".", ",", "-", "−", " ", "k", "m", "<", "+", "é", "Jan", ":", "$", "東", "q",
        "up", "/", "0",
    ];
    for seed in 0..2000 {
        let dice = &mut fastrand::Rng::with_seed(seed);
        let mut text = || {
            (0..dice.usize(..6))
                .map(|_| pieces[dice.usize(..pieces.len())])
                .collect::<String>()
        };
        let texts: std::collections::BTreeSet<String> = (0..4).map(|_| text()).collect();
        let mut texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        let forwards = table::collation::in_order(&texts);
        texts.reverse();
        assert_eq!(table::collation::in_order(&texts), forwards);
    }
}

#[test]
fn keys_that_share_a_sort_order_rows_as_comparing_them_does() {
    use std::cmp::Ordering;
    use table::ops::order::{Key, order};

    for seed in 0..300 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let rows = dice.usize(..80);
        let values = Vec::from_iter((0..dice.usize(1..7)).map(|_| {
            let step = 1 << [0, 0, 5, 13, 29, 30, 31, 61][dice.usize(..8)];
            let gaps = [0, 2, 10][dice.usize(..3)];
            Vec::from_iter(
                (0..rows).map(|_| (dice.u8(..10) >= gaps).then(|| dice.i64(-1..2) * step)),
            )
        }));
        let columns = Vec::from_iter(values.iter().map(|own| table::Column::of_integers(own)));
        let keys = Vec::from_iter(columns.iter().map(|column| Key {
            column,
            descending: dice.bool(),
            missing_first: dice.bool(),
        }));
        let mut wanted = Vec::from_iter(0..rows as u32);
        wanted.sort_by(|a, b| {
            let each = keys.iter().zip(&values).map(|(key, own)| {
                match (own[*a as usize], own[*b as usize]) {
                    (Some(a), Some(b)) if key.descending => b.cmp(&a),
                    (Some(a), Some(b)) => a.cmp(&b),
                    (a, b) if key.missing_first => a.is_some().cmp(&b.is_some()),
                    (a, b) => a.is_none().cmp(&b.is_none()),
                }
            });
            each.fold(Ordering::Equal, Ordering::then)
        });
        assert_eq!(order(&keys, rows), wanted, "seed {seed}");
    }
}
