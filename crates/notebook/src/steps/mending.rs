//! Steps that check a table, and that change single cells.

use super::conditions::{Condition, Test};
use super::declare::*;

record!(Edit {
    row: usize = 1, "Row".fixed();
    column: String = "", "Column".column(Any).fixed();
    was: String = "", "Was".hint("missing").fixed();
    value: String = "", "Now".hint("missing");
    row_was: Vec<String> = [], "What the row held".fixed();
});

step! {
    EditCells "edit_cells" "Edit cells", Rows, Flow;
    help "Double-click a cell in a table to change it. An edit follows its row if that moves, and \
          is held back with a warning if the row has changed.";
    words "fix mend correct type overwrite change value manual";
    does |_| Effect::new(Rows::Mends, Makes::InPlace).reading_all();
    fields {
        edits: Vec<Edit> = [], "Edits".hint("None yet. Double-click a cell below.").fixed();
        known_by: Columns = [], "The columns that rows are known by".optional().fixed();
    }
    sentence |s| match &s.edits[..] {
        [] => "Edit cells".into(),
        [only] => format!(
            "Change {} from {} to {} {}",
            only.column,
            or(&shortened(&only.was, 30), "missing"),
            or(&shortened(&only.value, 30), "missing"),
            s.row_of(only)
        ),
        all => format!("Edit {}", counted(all.len(), "cell")),
    };
    example "id,kg\na,5\nb,700",
        {"edits": [{"row": 2, "column": "kg", "was": "700", "value": "7"}]},
        "id,kg\na,5\nb,7";
}

impl EditCells {
    /// The names of some columns, each with what an edit's row held there.
    pub fn marks_of<'a>(&'a self, edit: &'a Edit) -> Vec<(&'a String, &'a String)> {
        let names = match &self.known_by {
            Columns::Named(names) => &names[..],
            Columns::Every(_) => &[],
        };
        let mut marks = Vec::from_iter(names.iter().zip(&edit.row_was));
        marks.push((&edit.column, &edit.was));
        marks
    }

    /// "in row 3 (Order ID 141234)".
    pub fn row_of(&self, edit: &Edit) -> String {
        let is_telling =
            |(name, value): &(&String, &String)| **name != edit.column && !value.is_empty();
        let mark = self.marks_of(edit).into_iter().find(is_telling);
        let mark = mark.map(|(name, value)| format!(" ({name} {})", shortened(value, 30)));
        format!("in row {}{}", count(edit.row), mark.unwrap_or_default())
    }
}

choice!(Demand {
    Unique "unique" "unique",
    Present "present" "not missing",
    Range "range" "in a range",
    Listed "listed" "in a list",
});

record!(Check {
    columns: Columns = [], "Columns";
    rule: Demand = "present", "Must be";
    low: String = "", "From".hint("no limit").when("rule", &["range"]);
    high: String = "", "To".hint("no limit").when("rule", &["range"]);
    values: Vec<String> = [], "Values".when("rule", &["listed"]).values_of("columns");
});

impl Check {
    /// What each value of a column must meet. `None` for uniqueness, which no one value can.
    pub fn condition(&self, column: &str) -> Option<Condition> {
        let (test, value) = match (self.rule, self.low.as_str(), self.high.as_str()) {
            (Demand::Unique, ..) => return None,
            (Demand::Present, ..) => (Test::Present, ""),
            (Demand::Listed, ..) => (Test::OneOf, ""),
            (Demand::Range, low, "") => (Test::AtLeast, low),
            (Demand::Range, "", high) => (Test::AtMost, high),
            (Demand::Range, low, _) => (Test::Between, low),
        };
        Some(Condition {
            open: false,
            column: column.into(),
            test,
            value: value.into(),
            upper: self.high.clone(),
            values: self.values.clone(),
        })
    }
}

choice!(Failing {
    Warn "warn" "warn",
    Stop "stop" "stop the steps below",
});

step! {
    Checks "checks" "State what must hold", Rows, Flow;
    help "States what must hold, and warns when a new file breaks it. The table goes on as it is.";
    words "check data checks validate validation assert expect unique missing range list \
        allowed rules";
    does |_| Effect::new(Rows::Picks, Makes::Nothing).reading_the_pattern();
    fields {
        checks: Vec<Check> = [{}], "Checks";
        failing: Failing = "warn", "If one fails".advanced();
    }
    sentence |s| match &s.checks[..] {
        [only] => format!("Check that {} is {}", only.columns, only.rule),
        all => format!("Run {}", counted(all.len(), "check")),
    };
    example "id,kg\n1,5\n2,7", {"checks": [{"columns": ["id"], "rule": "unique"}]},
        "id,kg\n1,5\n2,7";
}
