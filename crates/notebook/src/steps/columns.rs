//! Steps that choose, name and convert columns.

use super::declare::*;
use crate::steps::basics::{DateOrder, DecimalMark, LengthUnit, Zones};

step! {
    KeepColumns "keep_columns" "Keep columns", Columns, Flow;
    help "Keeps only the chosen columns, in the order chosen.";
    words "select pick choose";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        columns: Columns = "all", "Columns";
    }
    sentence |s| format!("Keep {}", s.columns);
    example "a,b,c\n1,2,3", {"columns": ["c", "a"]}, "c,a\n3,1";
}

step! {
    DropColumns "drop_columns" "Drop columns", Columns, Flow;
    help "Removes the chosen columns.";
    words "delete remove hide";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        columns: Columns = [], "Columns".optional();
    }
    sentence |s| format!("Drop {}", s.columns);
    example "a,b,c\n1,2,3", {"columns": ["b"]}, "a,c\n1,3";
}

choice!(Place { Start "start" "to the start", End "end" "to the end", After "after" "after", });

step! {
    ReorderColumns "reorder_columns" "Reorder columns", Columns, Flow;
    help "Moves columns to the start, to the end, or after another column.";
    words "move relocate arrange";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        columns: Columns = [], "Move";
        place: Place = "start", "Where";
        after: String = "", "Column".column(Any).when("place", &["after"]);
    }
    sentence |s| format!("Move {} {} {}", s.columns, s.place, s.after).trim_end().into();
    example "a,b,c\n1,2,3", {"columns": ["c"]}, "c,a,b\n3,1,2";
}

record!(Rename {
    column: String = "", "Column".column(Any);
    name: String = "", "New name";
});

step! {
    RenameColumns "rename_columns" "Rename columns", Columns, Flow;
    help "Gives columns new names. The cells below that use them follow.";
    words "name header label alias";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        renames: Vec<Rename> = [{}], "Names";
    }
    sentence |s| {
        format!(
            "Rename {}",
            listed(
                &s.renames
                    .iter()
                    .map(|each| format!("{} to {}", each.column, or(&each.name, "…")))
                    .collect::<Vec<_>>(),
                2
            )
        )
    };
    example "a,b\n1,2", {"renames": [{"column": "a", "name": "age"}]}, "age,b\n1,2";
}

impl RenameColumns {
    /// Every column's name after the step.
    pub fn new_names(&self, schema: &[ColumnInfo]) -> Vec<String> {
        let given = |old: &String| {
            self.renames
                .iter()
                .find(|each| each.column == *old && !each.name.is_empty())
        };
        schema
            .iter()
            .map(|column| {
                given(&column.name)
                    .map_or(&column.name, |each| &each.name)
                    .clone()
            })
            .collect()
    }
}

choice!(NameRule {
    Snake "snake" "Tidy (lower_case_with_underscores)",
    Replace "replace" "Replace text",
    Lower "lower" "Small letters",
    Upper "upper" "Capitals",
    Prefix "prefix" "Add a prefix",
    Suffix "suffix" "Add a suffix",
});

step! {
    RenameByRule "rename_by_rule" "Rename all columns by a rule", Columns, Flow;
    help "Changes many names at once: tidies them, replaces text in them, or adds a prefix or \
        suffix.";
    words "clean_names snake case headers dots underscores";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        rule: NameRule = "snake", "Rule";
        find: String = "", "Find".when("rule", &["replace"]);
        text: String = "", "With".when("rule", &["replace", "prefix", "suffix"]);
        columns: Columns = "all", "Columns";
    }
    sentence |s| match s.rule {
        NameRule::Replace => format!(
            "Replace {} with “{}” in column names",
            quoted(&s.find),
            s.text
        ),
        NameRule::Snake => "Tidy the column names".into(),
        rule => format!(
            "Column names: {} {}",
            rule.to_string().to_lowercase(),
            s.text
        )
        .trim_end()
        .into(),
    };
    example "Hours.per.Week,netPay\n40,900", {}, "hours_per_week,net_pay\n40,900";
}

impl RenameByRule {
    /// Every column's name after the step.
    pub fn new_names(&self, schema: &[ColumnInfo]) -> Vec<String> {
        let chosen = self.columns.among(schema).unwrap_or_default();
        let rename = |column: &ColumnInfo| {
            let old = &column.name;
            let new = match self.rule {
                _ if !chosen.contains(column) => String::new(),
                NameRule::Snake => snake_case(old),
                NameRule::Replace if self.find.is_empty() => String::new(),
                NameRule::Replace => old.replace(&self.find, &self.text),
                NameRule::Lower => old.to_lowercase(),
                NameRule::Upper => old.to_uppercase(),
                NameRule::Prefix => format!("{}{old}", self.text),
                NameRule::Suffix => format!("{old}{}", self.text),
            };
            or(&new, old).to_owned()
        };
        schema.iter().map(rename).collect()
    }
}

fn snake_case(name: &str) -> String {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
    }
    spaced
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("_")
        .to_lowercase()
}

choice!(NewType {
    Number "number" "number",
    Integer "integer" "whole number",
    Text "text" "text",
    Boolean "boolean" "true or false",
    Date "date" "date",
    Datetime "datetime" "date and time",
    Time "time" "time of day",
    Duration "duration" "duration",
});

step! {
    ChangeType "change_type" "Change type", Columns, Flow;
    help "Converts columns to another type. Cells that cannot be converted become missing, and are \
        listed.";
    words "cast convert astype parse to_numeric to_date";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace).learning(Learns::Layout);
    fields {
        columns: Columns = [], "Columns".usually(Usual::Amount);
        to: NewType = "number", "To";
        decimal: DecimalMark = "auto", "Decimal mark".when("to", &["number", "integer"]);
        dates: DateOrder = "auto", "Order".when("to", &["date", "datetime"]);
        unit: LengthUnit = "auto", "Durations are counted in".advanced();
        zones: Zones = "auto", "Times with an offset".advanced();
    }
    sentence |s| format!("Change {} to {}", s.columns, s.to);
    example "id,kg\na,12.5\nb,heavy", {"columns": ["kg"]}, "id,kg\na,12.5\nb,";
}

step! {
    OrderValues "order_values" "Put values in order", Columns, Flow;
    help "Gives a text column an order of its own, which sorts, groups, filters and charts below \
          follow. Values that are not listed come last.";
    words "levels factor ordinal categories custom sort sequence drag relevel";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        column: String = "", "Column".column(Textual);
        order: Vec<String> = [], "Values, first to last".shown_as(Control::Order);
    }
    sentence |s| match &s.order[..] {
        [] => format!("Put the values of {} in order", s.column),
        order => format!("Order {} as {}", s.column, shortened(&order.join(", "), 60)),
    };
    example "stage\nwon\nlead", {"column": "stage", "order": ["lead", "won"]}, "stage\nwon\nlead";
}

choice!(ShownAs {
    Before "before" "it is",
    Number "number" "a number with fixed decimals",
    Money "money" "money",
    Percent "percent" "a percentage",
    Plain "plain" "an id, with no separators",
    Week "week" "the week",
    Month "month" "the month",
    Quarter "quarter" "the quarter",
    Year "year" "the year",
});

step! {
    LabelColumns "label_columns" "Label and format", Columns, Flow;
    help "Gives columns a label for headers and charts, or a way to show their values. Numbers \
          keep all their digits. A date that is shown as a period becomes the period's first day.";
    words "display currency money percent decimals unit period caption description number cells";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns".usually(Usual::Amount);
        label: String = "", "Label".hint("as it is");
        show: ShownAs = "before", "Show as";
        places: usize = 2, "Decimal places"
            .range(0.0, 12.0)
            .when("show", &["number", "money", "percent"]);
        currency: String = "$", "Currency".when("show", &["money"]);
        prefix: String = "", "Before it".hint("such as $").when("show", &["number"]);
        suffix: String = "", "After it".hint("such as kg").when("show", &["number"]);
    }
    sentence |s| match s.show {
        ShownAs::Before => format!("Label {} {}", s.columns, quoted(&s.label)),
        show => format!("Show {} as {show}", s.columns),
    };
    example "on\n2024-05-17", {"columns": ["on"], "show": "quarter"}, "on\n2024-04-01";
}

step! {
    DropUseless "drop_useless" "Drop useless columns", Columns, Flow;
    help "Drops the columns that are empty, constant, mostly missing, or an id (whole numbers or \
        text, different in every row).";
    words "empty constant id sparse prune";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing).learning(Learns::Layout).reading_all();
    fields {
        empty: bool = true, "Empty";
        constant: bool = true, "Constant";
        ids: bool = true, "Like an id";
        missing_over: Option<f64> = null, "Missing in more than (%)".range(0.0, 100.0).hint("keep");
    }
    sentence |s| {
        let kinds = [
            (s.empty, "empty"),
            (s.constant, "constant"),
            (s.missing_over.is_some(), "mostly missing"),
            (s.ids, "id"),
        ];
        format!(
            "Drop {} columns",
            listed(
                &kinds
                    .iter()
                    .filter(|(on, _)| *on)
                    .map(|(_, name)| *name)
                    .collect::<Vec<_>>(),
                4
            )
        )
    };
    example "id,state,note,n\n1,NY,,5\n2,NY,,5\n3,NY,,7", {}, "n\n5\n5\n7";
}
