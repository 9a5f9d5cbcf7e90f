//! Steps on numbers and dates.

use super::conditions::{Condition, Gaps, TESTS_WITH_A_VALUE, Test};
use super::declare::*;
use super::groups::Grain;
use super::rows::Extreme;

choice!(Operation {
    Add "add" "+",
    Subtract "subtract" "−",
    Multiply "multiply" "×",
    Divide "divide" "÷",
    Power "power" "to the power",
    Remainder "remainder" "remainder after ÷",
});

record!(Term {
    operation: Operation = "divide", "Operation";
    column: String = "", "Column".column(Measured).optional().hint("a number");
    number: f64 = 1, "Number".when("column", &[""]);
});

step! {
    Calculate "calculate" "Calculate a column", Numbers, Flow;
    help "Builds a column by picking columns and operations, which apply from top to bottom.";
    words "computed arithmetic ratio divide multiply add subtract derive new";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        name: String = "result", "New column";
        column: String = "", "Start with".column(Measured);
        terms: Vec<Term> = [{}], "Then";
        places: Option<usize> = null, "Round to places".range(0.0, 15.0).hint("no rounding");
    }
    sentence |s| {
        let operand = |term: &Term| {
            or(
                &term.column,
                &crate::format::readable(&term.number.to_string()),
            )
            .to_owned()
        };
        let chain = s
            .terms
            .iter()
            .enumerate()
            .fold(s.column.clone(), |so_far, (at, term)| {
                format!(
                    "{} {} {}",
                    if at > 0 {
                        format!("({so_far})")
                    } else {
                        so_far
                    },
                    term.operation,
                    operand(term)
                )
            });
        format!("Calculate {} = {chain}", s.name)
    };
    example "rooms,homes\n10,3",
        {"name": "each", "column": "rooms", "terms": [{"column": "homes"}], "places": 2},
        "rooms,homes,each\n10,3,3.33";
}

step! {
    Formula "formula" "Formula", Numbers, Flow;
    help "Makes or replaces a column with a typed formula.";
    words "computed expression mutate withcolumn derive new column excel function iferror";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        name: String = "result", "New column";
        formula: String = "", "Formula".shown_as(Control::Formula).usually(Usual::Amount);
    }
    sentence |s| format!("Calculate {} = {}", s.name, shortened(&s.formula, 80));
    example "price,area\n900,4\n5,0",
        {"name": "rate", "formula": "price / area"},
        "price,area,rate\n900,4,225\n5,0,";
}

step! {
    Round "round" "Round", Numbers, Flow;
    help "Rounds numbers, with halves going away from zero. Negative places round to tens, \
        hundreds and so on.";
    words "decimals places precision";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric);
        places: f64 = 2, "Decimal places".range(-15.0, 15.0);
    }
    sentence |s| format!("Round {} to {} places", s.columns, s.places);
    example "rm\n6.575", {}, "rm\n6.58";
}

choice!(Binning {
    Count "count" "a number of equal widths",
    Width "width" "a width",
    Quantiles "quantiles" "equal numbers of rows",
    Edges "edges" "chosen values",
    Percentiles "percentiles" "chosen percentiles",
});
choice!(Belongs { Above "above" "the bin above", Below "below" "the bin below", });

record!(Edge {
    at: f64 = 0, "Edge";
    belongs: Belongs = "above", "A value on it goes in";
});

step! {
    Bin "bin" "Bin numbers into ranges", Numbers, Flow;
    help "Sorts numbers into labelled ranges, which keep their own order in sorts and charts.";
    words "bucket band cut qcut discretise discretize ranges";
    does |s| {
        let learns = if s.method == Binning::Edges { Learns::Nothing } else { Learns::Statistics };
        Effect::new(Rows::Keeps, Makes::Named(s.new_name())).learning(learns)
    };
    fields {
        column: String = "", "Column".column(Numeric);
        method: Binning = "count", "Cut by";
        bins: usize = 4, "Bins".range(2.0, 1000.0).when("method", &["count", "quantiles"]);
        width: f64 = 10, "Width".when("method", &["width"]);
        belongs: Belongs = "above", "A value on an edge goes in"
            .when("method", &["count", "width", "quantiles"]);
        edges: Vec<Edge> = [], "Edges".when("method", &["edges", "percentiles"]);
        labels: Vec<String> = [], "Labels, lowest first".hint("the ranges");
        name: String = "", "New column".hint("automatic");
    }
    sentence |s| format!("Bin {} into {}", s.column, s.new_name());
    example "rm\n4.5\n5\n7",
        {"column": "rm", "method": "edges", "edges": [{"at": 5}, {"at": 6}]},
        "rm,rm_bin\n4.5,< 5\n5,5 - 6\n7,>= 6";
}

impl Bin {
    /// The name of the column that it makes.
    pub fn new_name(&self) -> String {
        or(&self.name, &format!("{}_bin", self.column)).into()
    }
}

record!(Rule {
    column: String = "", "If".column(Any);
    test: Test = "equals", "Test";
    value: String = "", "Value".when("test", TESTS_WITH_A_VALUE).values_of("column");
    upper: String = "", "and".when("test", &["between"]);
    values: Vec<String> = [], "Values".when("test", &["one_of", "none_of"]).values_of("column");
    then: String = "", "Then".hint("missing");
});

impl Rule {
    /// What it tests.
    pub fn condition(&self) -> Condition {
        let Self {
            column,
            test,
            value,
            upper,
            values,
            ..
        } = self.clone();
        Condition {
            open: false,
            column,
            test,
            value,
            upper,
            values,
        }
    }
}

step! {
    Rules "rules" "If-then rules", Numbers, Flow;
    help "Makes a column from rules. The first rule that holds decides. A row that lacks the \
          value to test stays missing.";
    words "case when ifelse conditional flag";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        name: String = "label", "New column";
        rules: Vec<Rule> = [{}], "Rules";
        otherwise: String = "", "Otherwise".hint("missing");
        gaps: Gaps = "auto", "Rows that lack the value".advanced();
    }
    sentence |s| format!("Set {} by {}", s.name, counted(s.rules.len(), "rule"));
    example "age\n9\n40",
        {
            "rules": [{"column": "age", "test": "below", "value": "18", "then": "child"}],
            "otherwise": "adult"
        },
        "age,label\n9,child\n40,adult";
}

choice!(Function {
    Ln "ln" "natural logarithm",
    Log10 "log10" "logarithm to base 10",
    Log1p "log1p" "logarithm of 1 + x",
    Sqrt "sqrt" "square root",
    Square "square" "square",
    Exp "exp" "exponential",
    Inverse "inverse" "reciprocal",
    Abs "abs" "absolute value",
});

step! {
    Transform "transform" "Log and other transforms", Numbers, Flow;
    help "Applies a logarithm, root or the like. Values outside the function's range become \
        missing.";
    words "logarithm sqrt square absolute skew";
    does |s| {
        let beside = Makes::Suffixed(vec![s.function.id().into()]);
        Effect::new(Rows::Keeps, if s.replace { Makes::InPlace } else { beside })
    };
    fields {
        columns: Columns = [], "Columns".only(Numeric);
        function: Function = "ln", "Take the";
        replace: bool = false, "Replace the columns";
    }
    sentence |s| format!("Take the {} of {}", s.function, s.columns);
    example "n\n100\n0", {"columns": ["n"], "function": "log10"}, "n,n_log10\n100,2\n0,";
}

choice!(DatePart {
    Year "year" "year",
    Quarter "quarter" "quarter",
    Month "month" "month",
    Week "week" "week",
    Day "day" "day",
    Weekday "weekday" "weekday (Monday is 1)",
    Hour "hour" "hour",
    Minute "minute" "minute",
    WeekYear "week_year" "year of the week",
    WeekStart "week_start" "start of week",
    MonthStart "month_start" "start of month",
    QuarterStart "quarter_start" "start of quarter",
    Date "date" "date alone",
    Time "time" "time alone",
    DayOfYear "day_of_year" "day of the year",
    Trend "trend" "days since 1970",
});

step! {
    DateParts "date_parts" "Parts of a date", Numbers, Flow;
    help "Adds the year, month, weekday or other parts of dates as columns.";
    words "year month day weekday hour time";
    does |s| {
        let endings = s.parts.iter().map(|part| part.id().into()).collect();
        Effect::new(Rows::Keeps, Makes::Suffixed(endings))
    };
    fields {
        columns: Columns = [], "Columns".only(Moment);
        parts: Vec<DatePart> = ["year", "month"], "Parts";
    }
    sentence |s| {
        format!(
            "Take the {} of {}",
            listed(
                &s.parts
                    .iter()
                    .map(|part| part.to_string())
                    .collect::<Vec<_>>(),
                4
            ),
            s.columns
        )
    };
    example "on\n2024-03-31", {"columns": ["on"]}, "on,on_year,on_month\n2024-03-31,2024,3";
}

choice!(TimeUnit {
    Days "days" "days",
    Weeks "weeks" "weeks",
    Months "months" "months",
    Years "years" "years",
    Hours "hours" "hours",
    Minutes "minutes" "minutes",
    Seconds "seconds" "seconds",
    Duration "duration" "duration",
});

step! {
    DateDifference "date_difference" "Time between dates", Numbers, Flow;
    help "Measures the time from one date or time to another. Months and years follow the \
          calendar.";
    words "datediff duration elapsed age difference";
    does |s| Effect::new(Rows::Keeps, Makes::Named(or(&s.name, s.unit.id()).into()));
    fields {
        from: String = "", "From".column(Moment);
        to: String = "", "To".column(Moment);
        unit: TimeUnit = "days", "In";
        name: String = "", "New column".hint("the unit");
        whole: bool = false, "Whole units only, as for an age"
            .when("unit", &["days", "weeks", "months", "years", "hours", "minutes", "seconds"]);
        overnight: bool = false, "An earlier time of day is on the next day".advanced();
    }
    sentence |s| format!("Measure the {} from {} to {}", s.unit, s.from, s.to);
    example "a,b\n2024-02-01,2024-03-01",
        {"from": "a", "to": "b"},
        "a,b,days\n2024-02-01,2024-03-01,29";
}

choice!(Running {
    Rank "rank" "rank",
    Total "total" "running total",
    Lag "lag" "earlier value",
    Lead "lead" "later value",
    Change "change" "change from an earlier value",
    MovingMean "moving_mean" "moving mean",
    Share "share" "share of the total",
    OnPrevious "vs_previous" "change on the period before",
    OnLastYear "vs_year_before" "change on a year before",
});

impl Running {
    /// Whether it finds the other row by the calendar, and not by its place.
    pub fn follows_the_calendar(self) -> bool {
        BY_THE_CALENDAR.contains(&self.id())
    }
}

const BY_THE_CALENDAR: &[&str] = &["vs_previous", "vs_year_before"];

choice!(ChangeAs {
    Percent "percent" "a percentage",
    Difference "difference" "a difference",
    Value "value" "the earlier value",
});

step! {
    Window "window" "Rank, running total, lag", Numbers, Flow;
    help "Compares each row with others: rank, running total, lag, change, moving average or \
        share, overall or in each group.";
    words "window cumulative cumsum rolling moving shift lead percent share";
    does |s| Effect::new(Rows::LooksAcross, Makes::Suffixed(vec![s.function.id().into()]));
    fields {
        function: Running = "rank", "Add the";
        columns: Columns = [], "Of".usually(Usual::Amount);
        extreme: Extreme = "highest", "Rank 1 is the".when("function", &["rank"]);
        rows: usize = 1, "Rows away".range(1.0, 1e6).when("function", &["lag", "lead", "change"]);
        span: usize = 3, "Rows to average".range(1.0, 1e4).when("function", &["moving_mean"]);
        order: String = "", "In order of"
            .column(Any)
            .optional()
            .hint("current order")
            .when("function", &["total", "lag", "lead", "change", "moving_mean"]);
        time: String = "", "Date or year"
            .column(Any)
            .usually(Usual::Time)
            .when("function", BY_THE_CALENDAR);
        show: ChangeAs = "percent", "As".when("function", BY_THE_CALENDAR);
        per: Columns = [], "In each group of".optional().hint("the whole table");
        period: Grain = "own", "Dates by".when("function", BY_THE_CALENDAR).advanced();
    }
    sentence |s| {
        let of = if s.function.follows_the_calendar() { "in" } else { "of" };
        format!("Add the {} {of} {}{}", s.function, s.columns, suffix("per", &s.per))
    };
    example "shop,n\na,1\nb,5\na,2",
        {"function": "total", "columns": ["n"], "per": ["shop"]},
        "shop,n,n_total\na,1,1\nb,5,5\na,2,3";
}
