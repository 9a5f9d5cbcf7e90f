use super::*;

#[test]
fn a_pivot_spreads_text_and_tells_of_several_in_one_cell() {
    let pivot = |summary: &str| json!({"step": "pivot", "rows": ["who"], "across": "q", "summary": summary, "value": "said"});
    let answers = "who,q,said\nAda,pet,\nAda,pet,emu\nAda,town,Ely\nBo,pet,dog";
    one(answers, pivot("value"))
        .gives("who,pet,town\nAda,emu,Ely\nBo,dog,")
        .is_quiet();
    let twice = format!("{answers}\nAda,pet,cat");
    one(&twice, pivot("value"))
        .has("pet", "emu|dog")
        .warns("Ada and pet");
    one(&twice, pivot("min"))
        .has("pet", "cat|dog")
        .warns("only the minimum");
}

#[test]
fn a_result_that_does_not_exist_is_told() {
    let csv = "a,b\n1,0\n4,2\n,1";
    one(csv, json!({"step": "transform", "columns": ["b"]})).warns("such as 0");
    one(
        csv,
        json!({"step": "calculate", "column": "a", "terms": [{"column": "b"}]}),
    )
    .warns("1 and 0");
    for quiet in ["if(b = 0, 0, a / b)", "a / nullif(b, 0)", "sqrt(a)"] {
        one(csv, json!({"step": "formula", "formula": quiet})).is_quiet();
    }
}

#[test]
fn an_automatic_name_does_not_replace_a_column_unannounced() {
    let csv = "label,n,n_total\na,1,5";
    one(
        csv,
        json!({"step": "window", "function": "total", "columns": ["n"]}),
    )
    .warns("n_total");
    let rule = json!({"column": "n", "value": 1, "then": "x"});
    one(csv, json!({"step": "rules", "rules": [rule]})).warns("already had label");
    one(
        csv,
        json!({"step": "rules", "rules": [rule], "name": "label"}),
    )
    .is_quiet();
}

#[test]
fn values_that_repeat_too_much_for_a_method_are_told() {
    let csv = "n\n0\n0\n0\n0\n0\n0\n0\n0\n1\n2";
    one(csv, json!({"step": "outliers", "columns": ["n"]})).warns("every other value");
    one(
        csv,
        json!({"step": "bin", "column": "n", "method": "quantiles"}),
    )
    .warns("of the 4 bins");
    one(csv, json!({"step": "top", "count": 3, "by": "n"})).notes("7 rows with the same");
    let mean = json!({"step": "group", "measures": [{"columns": ["bed"]}]});
    one("bed\n23:00\n01:00", mean).warns("both sides of midnight");
}

#[test]
fn a_join_warns_of_the_rows_that_it_drops_or_repeats() {
    let joined = |keep: &str, other: &str| {
        let steps = json!([
            {"id": "other", "step": "source", "file": "new.csv"},
            {"step": "join", "input": "data", "other": "other", "keep": keep},
        ]);
        Trial::with_new_rows(2, "id,n\n1,5\n2,6", other, steps)
    };
    joined("inner", "id,m\n1,7").warns("“2” in “id”, and dropped out");
    joined("inner", "id,m\n1,7\n2,7\n3,7").warns("the other table had no match");
    joined("left", "id,m\n1,7\n2,7\n2,8").warns("repeats values of “id”");
    joined("left", "id,m\n1,7\n2,7\n3,7").is_quiet();
}

#[test]
fn a_value_on_the_edge_of_a_bin_falls_as_it_is_shown() {
    let steps = json!([
        {"step": "formula", "name": "x", "formula": "n * 0.1"},
        {"step": "bin", "column": "x", "method": "width", "width": 0.1, "belongs": "below", "name": "bin"},
    ]);
    Trial::new("n\n1\n2\n3\n6\n7", steps).has("bin", "<= 0.2|<= 0.2|0.2 - 0.3|0.5 - 0.6|0.6 - 0.7");
}
