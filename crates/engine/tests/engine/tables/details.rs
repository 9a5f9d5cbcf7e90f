use super::*;
use notebook::protocol::TableFormat;

const DEALS: &str = "stage,worth,on,took\nwon,1200.505,2024-05-17,41:00:00\nlead,-3,2024-01-02,12:00:00\nbid,,2024-06-30,\n,7,,1:00:00";

fn described(more: Json) -> Trial {
    let mut steps = vec![
        json!({"step": "order_values", "column": "stage", "order": ["lead", "bid", "lost", "won"]}),
        json!({"step": "label_columns", "columns": ["worth"], "label": "Deal value", "show": "number", "prefix": "$"}),
        json!({"id": "described", "step": "label_columns", "columns": ["on"], "show": "quarter"}),
    ];
    steps.extend(more.as_array().unwrap().clone());
    Trial::new(DEALS, steps.into())
}

fn carried(table: &Table) -> Vec<String> {
    let each = table
        .columns
        .iter()
        .map(|column| format!("{:?} {:?}", column.details, column.own_order()));
    each.collect()
}

#[test]
fn values_show_in_their_format() {
    let table = described(json!([])).table("described");
    let shown =
        |name: &str| Vec::from_iter((0..3).map(|row| table.column(name).unwrap().shown(row)));
    assert_eq!(shown("worth"), ["$1,200.51", "-$3.00", ""]);
    assert_eq!(shown("on"), ["2024 Q2", "2024 Q1", "2024 Q2"]);
    assert_eq!(
        table.column("worth").unwrap().get(0),
        Value::Number(1200.505)
    );
}

#[test]
fn details_survive_every_step_that_keeps_the_column() {
    for step in [
        json!({"step": "filter", "conditions": [{"column": "worth", "test": "above", "value": 0}]}),
        json!({"step": "sort", "keys": [{"column": "stage"}]}),
        json!({"step": "rename_by_rule", "rule": "upper"}),
        json!({"step": "trim"}),
        json!({"step": "round"}),
        json!({"step": "fill_missing", "columns": "all", "method": "mode"}),
        json!({"step": "fill_missing", "columns": "all", "method": "previous"}),
        json!({"step": "mark_missing", "values": ["7"]}),
        json!({"step": "outliers", "columns": ["worth"], "action": "cap"}),
        json!({"step": "merge_spellings", "columns": ["stage"]}),
        json!({"step": "change_type", "columns": ["worth"], "to": "integer"}),
        json!({"step": "formula", "name": "worth", "formula": "worth * 2"}),
        json!({"step": "append", "other": "described"}),
        json!({"step": "join", "other": "described", "keep": "full"}),
        json!({"step": "distinct", "columns": "all"}),
        json!({"step": "sql", "query": "SELECT * FROM input UNION ALL SELECT * FROM input"}),
    ] {
        let mut trial = described(json!([step]));
        assert_eq!(
            carried(&trial.table("last")),
            carried(&trial.table("described")),
            "{step}"
        );
    }
}

#[test]
fn a_renamed_value_keeps_its_place() {
    let then_sorted =
        |step: Json| described(json!([step, {"step": "distinct", "columns": ["stage"]}]));
    then_sorted(json!({"step": "change_case", "columns": ["stage"], "case": "upper"}))
        .has("stage", "LEAD|BID|WON|");
    let map = |from: &str, to: &str| json!({"step": "map_values", "columns": ["stage"], "mappings": [{"from": from, "to": to}]});
    then_sorted(map("bid", "zzz")).has("stage", "lead|zzz|won|");
    then_sorted(map("lead", "won")).has("stage", "bid|won|");
    then_sorted(
        json!({"step": "fill_missing", "columns": ["stage"], "method": "constant", "value": "a"}),
    )
    .has("stage", "lead|bid|won|a");
}

#[test]
fn a_format_goes_only_where_the_unit_does() {
    let measures = ["sum", "count"].map(|each| json!({"statistic": each, "columns": ["worth"]}));
    let summed = described(json!([{"step": "group", "measures": measures}])).table("last");
    assert_eq!(
        [0, 1].map(|at| summed.columns[at].shown(0)),
        ["$1,204.51", "3"]
    );
    let scaled = described(json!([{"step": "scale", "method": "min_max"}])).table("last");
    assert_eq!(scaled.column("worth").unwrap().shown(0), "1");
}

#[test]
fn details_survive_the_downloads_that_can_hold_them() {
    let table = described(json!([])).table("described");
    for format in [TableFormat::Excel, TableFormat::Parquet] {
        let loaded = load(
            quern_engine::write::write(&table, format).unwrap(),
            json!({}),
        )
        .unwrap();
        assert_eq!(
            (carried(&loaded.table), loaded.notes),
            (carried(&table), vec![]),
            "{format:?}"
        );
        assert_eq!(loaded.table.columns, table.columns);
    }
}
