//! Steps that summarise groups of rows.

use super::conditions::{Condition, TESTS_WITH_A_VALUE, Test};
use super::declare::*;
use crate::details::Period;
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

const PERIODS: &[&str] = &["day", "week", "month", "quarter", "year"];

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
    columns: Columns = [], "Of".when("statistic", OF_A_COLUMN).usually(Usual::Addend);
    percentile: f64 = 25, "Percentile".range(0.0, 100.0).when("statistic", &["percentile"]);
    with: String = "", "With".column(Numeric).when("statistic", &["correlation"]);
    only: String = "", "Only where".column(Any).optional().hint("all rows");
    test: Test = "equals", "Test".when_set("only");
    value: String = "", "Value".when("test", TESTS_WITH_A_VALUE).values_of("only");
    upper: String = "", "and".when("test", &["between"]);
    values: Vec<String> = [], "Values".when("test", &["one_of", "none_of"]).values_of("only");
    name: String = "", "Name".hint("automatic");
});

impl Measure {
    /// Whether it summarises a column, and does not only count rows.
    pub fn needs_column(&self) -> bool {
        OF_A_COLUMN.contains(&self.statistic.id())
    }

    /// What a row must meet to be counted in, if anything.
    pub fn condition(&self) -> Option<Condition> {
        let Self {
            only,
            test,
            value,
            upper,
            values,
            ..
        } = self.clone();
        (!only.is_empty()).then_some(Condition {
            open: false,
            column: only,
            test,
            value,
            upper,
            values,
        })
    }

    /// The name of the result for one of the measure's columns.
    pub fn name_for(&self, column: &str) -> String {
        let name = match self.statistic {
            _ if !self.name.is_empty() => return self.name.clone(),
            Statistic::Rows => "count".into(),
            Statistic::Share => "share".into(),
            Statistic::Percentile => format!("p{}_{column}", self.percentile),
            Statistic::Correlation => format!("correlation_{column}_{}", self.with),
            other => format!("{}_{column}", other.id()),
        };
        name + &self.proviso()
    }

    fn proviso(&self) -> String {
        let complete = self.condition().filter(Condition::is_complete);
        complete.map_or(String::new(), |condition| format!(" where {condition}"))
    }
}

impl std::fmt::Display for Measure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}", self.statistic)?;
        if self.needs_column() {
            write!(out, " of {}", self.columns)?;
        }
        out.write_str(&self.proviso())
    }
}

choice!(Grain {
    Own "own" "as they are",
    Day "day" "day",
    Week "week" "week",
    Month "month" "month",
    Quarter "quarter" "quarter",
    Year "year" "year",
});

impl Grain {
    /// `None` unless it is longer than a day.
    pub fn period(self) -> Option<Period> {
        Period::ALL
            .iter()
            .copied()
            .find(|period| period.id() == self.id())
    }

    /// " (by month)", or nothing.
    fn aside(self) -> String {
        if self == Self::Own {
            String::new()
        } else {
            format!(" (by {self})")
        }
    }
}

choice!(Totalling {
    None "none" "none",
    Grand "grand" "in all",
    Subtotals "subtotals" "with subtotals",
});

choice!(GroupShare {
    None "none" "nothing",
    Total "total" "the total",
    Subtotal "subtotal" "the subtotal",
});

step! {
    GroupBy "group" "Group and summarise", Reshape, Branch;
    help "Gives one row for each group, in the groups' order, with counts, means and other \
        statistics. With no group, summarises the whole table.";
    words "groupby aggregate summarize total average mean sum agg subtotal percent";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        by: Columns = [], "Group by".optional().hint("the whole table").usually(Usual::Category);
        period: Grain = "own", "Dates by".beside_dates(&["by"]);
        totals: Totalling = "none", "Totals";
        percent: GroupShare = "none", "Add the percent of";
        measures: Vec<Measure> = [{"statistic": "rows"}], "Statistics";
        weight: String = "", "Survey weights".weights();
        empty: bool = true, "Show periods that have no rows"
            .when("period", PERIODS)
            .advanced();
    }
    sentence |s| {
        let each = Vec::from_iter(s.measures.iter().map(Measure::to_string));
        let (by, weight) = (suffix("by", &s.by), weighted(&s.weight));
        format!("Summarise{by}{}: {}{weight}", s.period.aside(), listed(&each, 2))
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
        weight: String = "", "Survey weights".weights();
    }
    sentence |s| {
        format!(
            "Count rows by {}{}{}",
            s.columns,
            s.top
                .map_or(String::new(), |top| format!(", first {}", count(top))),
            weighted(&s.weight)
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
    Distinct "distinct" "distinct count",
});

choice!(PivotShare {
    None "none" "values",
    Row "row" "percent of the row",
    Column "column" "percent of the column",
    Total "total" "percent of the total",
});

step! {
    Pivot "pivot" "Pivot table", Reshape, Branch;
    help "Makes a pivot table: a row for each value of some columns, and a column for each value \
          of another.";
    words "wide spread pivot_table cast crosstab subtotal percent matrix";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        rows: Columns = [], "One row for each";
        across: String = "", "One column for each".column(Any);
        period: Grain = "own", "Dates by".beside_dates(&["rows", "across"]);
        summary: Summary = "rows", "Fill with the".on_a_new_line();
        value: String = "", "Of"
            .column(Any)
            .usually(Usual::Addend)
            .when("summary", &["sum", "mean", "median", "min", "max", "value", "distinct"]);
        percent: PivotShare = "none", "Show as";
        totals: Totalling = "none", "Totals";
        more: Vec<Measure> = [], "More statistics";
        empty: bool = true, "Show periods that have no rows"
            .when("period", PERIODS)
            .advanced();
    }
    sentence |s| {
        let first = format!("{} {}", s.summary, s.value).trim_end().to_owned();
        let each = Vec::from_iter([first].into_iter().chain(s.more.iter().map(Measure::to_string)));
        format!("Pivot {} by {}{}: {}", s.rows, s.across, s.period.aside(), listed(&each, 2))
    };
    example "shop,q,n\na,Q1,1\na,Q2,2\nb,Q1,5",
        {"rows": ["shop"], "across": "q", "summary": "sum", "value": "n"},
        "shop,Q1,Q2\na,1,2\nb,5,";
}

impl Pivot {
    /// All its statistics. The value itself is the least, once a cell's rows all have the first's.
    pub fn measures(&self) -> Vec<Measure> {
        let ids = Statistic::ALL.iter().copied();
        let mut named = ids.filter(|statistic| statistic.id() == self.summary.id());
        let first = Measure {
            statistic: named.next().unwrap_or(Statistic::Min),
            columns: Columns::Named(vec![self.value.clone()]),
            ..Measure::from_settings(&Default::default()).expect("the defaults are valid")
        };
        [first].into_iter().chain(self.more.clone()).collect()
    }
}
