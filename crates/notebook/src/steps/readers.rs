//! Steps for those who read a notebook's results.

use super::declare::*;
use crate::steps::chart::Height;

choice!(Widget {
    One "one" "Drop-down",
    Several "several" "Multiple choice",
    Slider "slider" "Number slider",
    Dates "dates" "Date range",
    Text "text" "Text box",
});

step! {
    ReaderControl "control" "Control", Readers, Branch;
    help "Lets readers choose a value that the steps below follow.";
    words "parameter widget input dropdown picker select slider date range dashboard variable";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        kind: Widget = "one", "Kind";
        column: String = "", "Filled from"
            .column(Any)
            .optional()
            .usually(Usual::Category)
            .when("kind", &["one", "several", "slider", "dates"]);
        label: String = "", "Label".hint("the column's name");
        all: bool = true, "Offer “All”".when("kind", &["one"]);
        least: Option<f64> = null, "From".hint("automatic").when("kind", &["slider"]);
        most: Option<f64> = null, "To".hint("automatic").when("kind", &["slider"]);
        by: Option<f64> = null, "In steps of".hint("automatic").when("kind", &["slider"]);
        name: String = "", "Name in formulas".hint("the cell's id").advanced();
        value: String = "", "Value"
            .optional()
            .at_hand()
            .when("kind", &["one", "slider", "dates", "text"]);
        upper: String = "", "Until".optional().at_hand().when("kind", &["dates"]);
        values: Vec<String> = [], "Values".optional().at_hand().when("kind", &["several"]);
    }
    sentence |s| format!("{}: {}", s.kind, s.caption());
    example "city,n\nEly,1\nRye,2", {"column": "city", "value": "Rye"}, "value\nRye";
}

impl ReaderControl {
    /// What readers see beside it.
    pub fn caption(&self) -> &str {
        or(&self.label, or(&self.column, "Value"))
    }

    /// What is chosen. A date range has its two ends, either of which may be empty.
    pub fn chosen(&self) -> Vec<String> {
        match self.kind {
            Widget::Several => self.values.clone(),
            Widget::Dates => vec![self.value.clone(), self.upper.clone()],
            _ if self.value.is_empty() => vec![],
            _ => vec![self.value.clone()],
        }
    }
}

choice!(Span {
    Auto "auto" "Automatic",
    Day "day" "Day",
    Week "week" "Week",
    Month "month" "Month",
    Quarter "quarter" "Quarter",
    Year "year" "Year",
});
choice!(Better { Higher "higher" "Good", Lower "lower" "Bad", Neither "neither" "Neither", });

step! {
    BigNumber "big_number" "Big number", Readers, Branch;
    help "Shows one figure in large type, with its change on the period before.";
    words "kpi metric headline total card tile dashboard";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        value: String = "", "Number".column(Measured).optional().usually(Usual::Addend);
        summary: Height = "auto", "Summarise by";
        time: String = "", "For the latest of".column(Any).optional();
        period: Span = "auto", "Period".when_set("time");
        rise: Better = "higher", "A rise is".when_set("time");
        prefix: String = "", "Before it".hint("such as $").advanced();
        suffix: String = "", "After it".hint("such as kg").advanced();
        unfinished: bool = false, "Use an unfinished period too".when_set("time").advanced();
    }
    sentence |s| match (s.summary, s.value.as_str()) {
        (Height::Count, _) | (_, "") => "Count of rows".into(),
        (Height::Auto, value) => format!("Total {value}"),
        (summary, value) => format!("{summary} of {value}"),
    };
    example "month,n\n2024-01-01,8\n2024-02-01,10",
        {"value": "n", "time": "month"},
        "period,value,previous,change\nFeb 2024,10,8,0.25";
}

step! {
    ShowTable "show_table" "Table with bars or shading", Readers, Branch;
    help "Shows a table's first rows to readers, with bars or shading in its cells.";
    words "conditional formatting heat data bars colour scale dashboard";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "all", "Columns";
        bars: Columns = [], "Bars in".only(Numeric).optional().usually(Usual::Amount);
        shades: Columns = [], "Shading in".only(Numeric).optional();
        one_scale: bool = false, "One scale for all";
        rows: usize = 25, "Rows".range(1.0, 500.0);
    }
    sentence |s| {
        let filled = [&s.bars, &s.shades].into_iter().find(|own| !own.is_empty());
        format!("Table of {}", filled.unwrap_or(&s.columns))
    };
    example "city,n\nEly,1\nRye,2", {"bars": ["n"]}, "city,n\nEly,1\nRye,2";
}
