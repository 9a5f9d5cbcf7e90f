//! Steps that pick and order rows.

use super::declare::*;
use crate::steps::conditions::Condition;

choice!(Verdict { Keep "keep" "Keep", Remove "remove" "Remove", });
choice!(Need { All "all" "all conditions", Any "any" "any condition", });

step! {
    Filter "filter" "Filter rows", Rows, Flow;
    help "Keeps or removes the rows that meet conditions. Tests on parts of a text ignore case.";
    words "where subset select query keep remove exclude";
    does |s| {
        let effect = Effect::new(Rows::Picks, Makes::Nothing);
        let only_gaps = s.conditions.iter().all(Condition::is_about_gaps);
        if only_gaps { effect.reading_the_pattern() } else { effect }
    };
    fields {
        action: Verdict = "keep", "Action";
        need: Need = "all", "Rows that meet";
        conditions: Vec<Condition> = [{}], "Conditions";
    }
    sentence |s| {
        let each: Vec<String> = s.conditions.iter().map(Condition::to_string).collect();
        format!(
            "{} rows where {}",
            s.action,
            each.join(if s.need == Need::All { " and " } else { " or " })
        )
    };
    example "city,area\nAgra,800\nPune,12000\nGoa,",
        {"conditions": [{"column": "area", "test": "at_most", "value": "10000"}]},
        "city,area\nAgra,800";
}

impl From<Condition> for Filter {
    fn from(condition: Condition) -> Self {
        Self {
            action: Verdict::Keep,
            need: Need::All,
            conditions: vec![condition],
        }
    }
}

choice!(End { First "first" "first", Last "last" "last", });

step! {
    RemoveDuplicates "remove_duplicates" "Remove duplicates", Rows, Flow;
    help "Keeps one of each set of rows that agree on the chosen columns.";
    words "dedupe deduplicate drop_duplicates unique repeated";
    does |_| Effect::new(Rows::Picks, Makes::Nothing).reading_the_pattern();
    fields {
        columns: Columns = "all", "Compare";
        keep: End = "first", "Keep the";
    }
    sentence |s| {
        if s.columns == Columns::Every(Any) {
            "Remove duplicate rows".into()
        } else {
            format!("Remove rows that repeat {}", s.columns)
        }
    };
    example "name,n\nAda,1\nBo,2\nAda,1", {}, "name,n\nAda,1\nBo,2";
}

choice!(Order { Ascending "ascending" "ascending", Descending "descending" "descending", });

record!(SortKey {
    column: String = "", "Column".column(Any).usually(Usual::Amount);
    order: Order = "ascending", "Order";
});

step! {
    Sort "sort" "Sort rows", Rows, Flow;
    help "Orders rows by one or more columns. Ties keep their order, and missing values go last.";
    words "order arrange orderby";
    does |_| Effect::new(Rows::Reorders, Makes::Nothing);
    fields {
        keys: Vec<SortKey> = [{}], "Sort by";
    }
    sentence |s| {
        let each = s.keys.iter().map(|key| {
            format!(
                "{}{}",
                key.column,
                if key.order == Order::Descending {
                    " (descending)"
                } else {
                    ""
                }
            )
        });
        format!("Sort by {}", each.collect::<Vec<_>>().join(", then "))
    };
    example "name,n\nAda,1\nBo,\nCy,3",
        {"keys": [{"column": "n", "order": "descending"}]},
        "name,n\nCy,3\nAda,1\nBo,";
}

choice!(Extreme { Highest "highest" "highest", Lowest "lowest" "lowest", });

step! {
    Top "top" "Top rows", Rows, Flow;
    help "Keeps the first rows, or those with the highest or lowest values, overall or in each \
        group.";
    words "head limit first largest smallest nlargest best";
    does |_| Effect::new(Rows::Picks, Makes::Nothing);
    fields {
        count: usize = 10, "Rows";
        extreme: Extreme = "highest", "With the";
        by: String = "", "Value of"
            .column(Any)
            .optional()
            .hint("current order")
            .usually(Usual::Addend);
        per: Columns = [], "In each group of".optional().hint("the whole table");
    }
    sentence |s| {
        if s.by.is_empty() {
            format!(
                "Keep the first {}{}",
                counted(s.count, "row"),
                suffix("per", &s.per)
            )
        } else {
            format!(
                "Keep the {} with the {} {}{}",
                counted(s.count, "row"),
                s.extreme,
                s.by,
                suffix("per", &s.per)
            )
        }
    };
    example "team,n\na,1\na,5\nb,3", {"count": 1, "by": "n", "per": ["team"]}, "team,n\na,5\nb,3";
}

choice!(Amount { Rows "rows" "a number of rows", Percent "percent" "a percentage", });

step! {
    Sample "sample" "Sample rows", Rows, Flow;
    help "Keeps a random selection of rows, in their order. The same seed gives the same rows.";
    words "random subset downsample";
    does |_| Effect::new(Rows::Picks, Makes::Nothing);
    fields {
        amount: Amount = "rows", "Take";
        count: usize = 1000, "Rows".when("amount", &["rows"]);
        percent: f64 = 10, "Percent".range(0.0, 100.0).when("amount", &["percent"]);
        seed: usize = 1, "Random seed".advanced();
    }
    sentence |s| {
        if s.amount == Amount::Rows {
            format!("Sample {}", counted(s.count, "row"))
        } else {
            format!("Sample {}% of the rows", s.percent)
        }
    };
    example "toss\nheads\nheads\nheads\nheads", {"count": 2}, "toss\nheads\nheads";
}

choice!(Fence {
    Iqr "iqr" "interquartile range",
    ZScore "z_score" "z-score",
    Percentile "percentile" "percentiles",
    Fixed "fixed" "fixed bounds",
});
choice!(Treatment { Drop "drop" "Drop", Cap "cap" "Cap", Flag "flag" "Flag", });

step! {
    Outliers "outliers" "Outliers", Rows, Flow;
    help "Finds extreme values, then drops their rows, caps them at the bounds, or flags them in a \
        new column.";
    words "extreme iqr zscore winsorize clip anomaly";
    does |s| {
        let effect = match s.action {
            Treatment::Drop => Effect::new(Rows::Picks, Makes::Nothing),
            Treatment::Cap => Effect::new(Rows::Keeps, Makes::InPlace),
            Treatment::Flag => Effect::new(Rows::Keeps, Makes::Suffixed(vec!["outlier".into()])),
        };
        if s.method == Fence::Fixed { effect } else { effect.learning(Learns::Statistics) }
    };
    fields {
        columns: Columns = [], "Columns".only(Numeric);
        method: Fence = "iqr", "Find by";
        factor: f64 = 1.5, "Ranges past the quartiles".range(0.0, 1000.0).when("method", &["iqr"]);
        deviations: f64 = 3, "Standard deviations".range(0.0, 1000.0).when("method", &["z_score"]);
        tail: f64 = 1, "Percent at each end".range(0.0, 50.0).when("method", &["percentile"]);
        lower: Option<f64> = null, "Lowest allowed".when("method", &["fixed"]);
        upper: Option<f64> = null, "Highest allowed".when("method", &["fixed"]);
        action: Treatment = "drop", "Then";
    }
    sentence |s| format!("{} outliers in {}, by {}", s.action, s.columns, s.method);
    example "n\n1\n2\n3\n4\n100", {"columns": ["n"], "action": "cap"}, "n\n1\n2\n3\n4\n7";
}
