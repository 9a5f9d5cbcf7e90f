//! Steps that group and combine tables.

use super::declare::*;
use crate::problem::Result;
use crate::refuse;
use crate::schema::Kind;

choice!(Statistic {
    Rows "rows" "count of rows",
    Share "share" "share of rows",
    Count "count" "count of values",
    Distinct "distinct" "distinct count",
    Sum "sum" "sum",
    Mean "mean" "mean",
    Median "median" "median",
    Percentile "percentile" "percentile",
    Deviation "std" "standard deviation",
    Variance "variance" "variance",
    Min "min" "minimum",
    Max "max" "maximum",
    Skewness "skewness" "skewness",
    Kurtosis "kurtosis" "kurtosis",
    Correlation "correlation" "correlation",
});

impl Statistic {
    /// Whether it is measured as its column is.
    pub fn keeps_the_unit(self) -> bool {
        self.of_clock(Kind::Duration).is_some()
    }

    /// Its type for times of day or durations, if it is one of these too.
    pub fn of_clock(self, kind: Kind) -> Option<Kind> {
        match self {
            _ if !kind.is_clock() => None,
            Self::Sum | Self::Deviation => Some(Kind::Duration),
            Self::Mean | Self::Median | Self::Percentile | Self::Min | Self::Max => Some(kind),
            _ => None,
        }
    }
}

const OF_A_COLUMN: &[&str] = &[
    "count",
    "distinct",
    "sum",
    "mean",
    "median",
    "percentile",
    "std",
    "variance",
    "min",
    "max",
    "skewness",
    "kurtosis",
    "correlation",
];

record!(Measure {
    statistic: Statistic = "mean", "Statistic";
    columns: Columns = [], "Of".when("statistic", OF_A_COLUMN).usually(Usual::Amount);
    percentile: f64 = 25, "Percentile".range(0, 100).when("statistic", &["percentile"]);
    with: String = "", "With".column(Numeric).when("statistic", &["correlation"]);
    name: String = "", "Name".hint("automatic");
});

impl Measure {
    /// Whether it summarises a column, and does not only count rows.
    pub fn needs_column(&self) -> bool {
        OF_A_COLUMN.contains(&self.statistic.id())
    }

    /// The name of the result for one of the measure's columns.
    pub fn name_for(&self, column: &str) -> String {
        match self.statistic {
            _ if !self.name.is_empty() => self.name.clone(),
            Statistic::Rows => "count".into(),
            Statistic::Share => "share".into(),
            Statistic::Percentile => format!("p{}_{column}", self.percentile),
            Statistic::Correlation => format!("correlation_{column}_{}", self.with),
            other => format!("{}_{column}", other.id()),
        }
    }
}

step! {
    GroupBy "group" "Group and summarise", Reshape, Branch;
    help "Gives one row for each group, in the groups' order, with counts, means and other \
        statistics. With no group, summarises the whole table.";
    words "groupby aggregate summarize total average mean sum agg";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        by: Columns = [], "Group by".optional().hint("the whole table").usually(Usual::Category);
        measures: Vec<Measure> = [{"statistic": "rows"}], "Statistics";
    }
    sentence |s| {
        let each = s.measures.iter().map(|m| {
            if m.needs_column() {
                format!("{} of {}", m.statistic, m.columns)
            } else {
                m.statistic.to_string()
            }
        });
        format!(
            "Summarise{}: {}",
            suffix("by", &s.by),
            listed(&each.collect::<Vec<_>>(), 2)
        )
    };
    example "shop,n\nb,5\na,1\na,2",
        {
            "by": ["shop"],
            "measures": [{"statistic": "rows"}, {"statistic": "mean", "columns": ["n"]}]
        },
        "shop,count,mean_n\na,2,1.5\nb,1,5";
}

choice!(CountOrder {
    Count "count" "most common first",
    Ascending "ascending" "lowest value first",
    Descending "descending" "highest value first",
});

step! {
    ValueCounts "value_counts" "Count values", Reshape, Branch;
    help "Counts the rows that have each value.";
    words "value_counts frequency tally frequencies";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = [], "Columns";
        order: CountOrder = "count", "Order";
        top: Option<usize> = null, "Keep the first".hint("all");
        share: bool = false, "Add the share";
    }
    sentence |s| {
        format!(
            "Count rows by {}{}",
            s.columns,
            s.top
                .map_or(String::new(), |top| format!(", first {}", count(top)))
        )
    };
    example "pet\ncat\ndog\ndog", {"columns": ["pet"]}, "pet,count\ndog,2\ncat,1";
}

step! {
    Distinct "distinct" "Distinct values", Reshape, Branch;
    help "Lists each value, or combination of values, once and in order.";
    words "unique levels categories";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = [], "Columns";
    }
    sentence |s| format!("List the distinct values of {}", s.columns);
    example "pet,n\ndog,1\ncat,2\ndog,3", {"columns": ["pet"]}, "pet\ncat\ndog";
}

choice!(Summary {
    Rows "rows" "count",
    Sum "sum" "sum",
    Mean "mean" "mean",
    Median "median" "median",
    Min "min" "minimum",
    Max "max" "maximum",
    Value "value" "value itself",
});

step! {
    Pivot "pivot" "Pivot", Reshape, Branch;
    help "Spreads the values of one column into columns of their own.";
    words "wide spread pivot_table cast";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        rows: Columns = [], "One row for each";
        across: String = "", "One column for each".column(Any);
        summary: Summary = "rows", "Fill with the";
        value: String = "", "Of"
            .column(Any)
            .usually(Usual::Amount)
            .when("summary", &["sum", "mean", "median", "min", "max", "value"]);
    }
    sentence |s| {
        format!(
            "Pivot {} by {}: {} {}",
            s.rows, s.across, s.summary, s.value
        )
        .trim_end()
        .into()
    };
    example "shop,q,n\na,Q1,1\na,Q2,2\nb,Q1,5",
        {"rows": ["shop"], "across": "q", "summary": "sum", "value": "n"},
        "shop,Q1,Q2\na,1,2\nb,5,";
}

step! {
    Unpivot "unpivot" "Unpivot", Reshape, Flow;
    help "Stacks several columns into one column of names and one of values.";
    words "melt long gather stack";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "numeric", "Stack".usually(Usual::Amount);
        names: String = "name", "Column for the names";
        values: String = "value", "Column for the values";
    }
    sentence |s| format!("Stack {} into {} and {}", s.columns, s.names, s.values);
    example "shop,Q1,Q2\na,1,2", {}, "shop,name,value\na,Q1,1\na,Q2,2";
}

step! {
    Append "append" "Append a table", Reshape, Flow;
    help "Puts another table's rows below this one's, matching columns by name.";
    words "union concat rbind combine";
    does |_| Effect::new(Rows::Appends, Makes::Table).reading_all();
    fields {
        other: String = "", "Table to append".shown_as(Control::Table);
    }
    sentence |s| format!("Append {}", or(&s.other, "…"));
    example "n\n1\n2", {"other": "data"}, "n\n1\n2\n1\n2";
}

choice!(JoinKind {
    Left "left" "all rows of this table (left)",
    Inner "inner" "only matching rows (inner)",
    Right "right" "all rows of the other (right)",
    Full "full" "all rows of both (full)",
    Anti "anti" "rows with no match (anti)",
});

record!(JoinKey {
    column: String = "", "This table's".column(Any);
    other: String = "", "Equals the other's"
        .column(Any)
        .owned_by(Owner::Other)
        .optional()
        .hint("same name");
});

step! {
    Join "join" "Join a table", Reshape, Flow;
    help "Adds another table's columns to the rows that match it. Missing keys match nothing.";
    words "merge vlookup xlookup lookup link combine";
    does |s| {
        let effect = match s.keep {
            JoinKind::Anti => Effect::new(Rows::Picks, Makes::Nothing),
            _ => Effect::new(Rows::Matches, Makes::Others),
        };
        if s.keys.is_empty() { effect.reading_all() } else { effect }
    };
    fields {
        other: String = "", "Other table".shown_as(Control::Table);
        keep: JoinKind = "left", "Keep";
        keys: Vec<JoinKey> = [], "Match where".hint("on the columns that both tables have");
    }
    sentence |s| {
        let keys: Vec<String> = s.keys.iter().map(|key| key.column.clone()).collect();
        format!("Join {}{}", or(&s.other, "…"), suffix("on", &Columns::Named(keys)))
    };
    example "name,boss\nAda,\nBo,Ada\nCy,Bo",
        {"other": "data", "keys": [{"column": "boss", "other": "name"}]},
        "name,boss,boss_2\nAda,,\nBo,Ada,\nCy,Bo,Ada";
}

impl Join {
    /// Pairs of this table's and the other's key columns.
    pub fn key_names(
        &self,
        left: &[ColumnInfo],
        right: &[ColumnInfo],
    ) -> Result<Vec<(String, String)>> {
        let chosen = self
            .keys
            .iter()
            .map(|key| (key.column.clone(), or(&key.other, &key.column).to_owned()));
        let shared = left
            .iter()
            .filter(|column| right.iter().any(|other| other.name == column.name));
        let keys: Vec<_> = if self.keys.is_empty() {
            shared
                .map(|column| (column.name.clone(), column.name.clone()))
                .collect()
        } else {
            chosen.collect()
        };
        if keys.is_empty() {
            refuse!(
                "The two tables share no column name. Under “Match where”, choose the columns to \
                 match."
            );
        }
        Ok(keys)
    }
}

step! {
    Sql "sql" "SQL query", Reshape, Branch;
    help "Queries earlier tables. The cell's own input is called input, and any earlier cell goes \
        by its id.";
    words "select query spark";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        query: String = "SELECT * FROM input", "Query".shown_as(Control::Sql);
    }
    sentence |s| {
        format!(
            "Query: {}",
            shortened(
                &s.query.split_whitespace().collect::<Vec<_>>().join(" "),
                70
            )
        )
    };
    example "shop,n\na,1\na,2\nb,5",
        {"query": "SELECT shop, sum(n) AS total FROM input GROUP BY shop ORDER BY total DESC"},
        "shop,total\nb,5\na,3";
}
