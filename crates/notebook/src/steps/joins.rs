//! Steps that read a second table.

use super::declare::*;
use crate::problem::Result;
use crate::refuse;

step! {
    Append "append" "Stack a table below (append)", Reshape, Flow;
    help "Puts another table's rows below this one's, matching columns by name.";
    words "union concat rbind combine";
    does |_| Effect::new(Rows::Appends, Makes::Table).reading_all();
    fields {
        other: String = "", "Table to stack".shown_as(Control::Table);
    }
    sentence |s| format!("Stack {} below", or(&s.other, "…"));
    example "n\n1\n2", {"other": "data"}, "n\n1\n2\n1\n2";
}

choice!(JoinKind {
    Left "left" "all rows of this table (left)",
    Inner "inner" "only matching rows (inner)",
    Right "right" "all rows of the other (right)",
    Full "full" "all rows of both (full)",
    Anti "anti" "rows with no match (anti)",
});

choice!(KeyMatch {
    Equal "equal" "equals",
    Similar "similar" "is spelled like",
    Earlier "earlier" "is at or next after",
});

record!(JoinKey {
    column: String = "", "This table's".column(Any);
    by: KeyMatch = "equal", "Match";
    other: String = "", "The other's"
        .column(Any)
        .owned_by(Owner::Other)
        .optional()
        .hint("same name");
    likeness: f64 = 85, "At least % alike".range(50.0, 100.0).when("by", &["similar"]);
    except: Vec<String> = [], "Leave unmatched".when("by", &["similar"]).values_of("column");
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
        accepted: Vec<String> = [], "Near matches that were reviewed".fixed();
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

    /// How the key at a position matches.
    pub fn matches_by(&self, at: usize) -> KeyMatch {
        self.keys.get(at).map_or(KeyMatch::Equal, |key| key.by)
    }
}

step! {
    Compare "compare" "Compare two versions", Reshape, Branch;
    help "Lists the rows that were added or removed since an earlier version of the table, and \
          each value that changed.";
    words "diff difference reconcile changes tables old new before after";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        other: String = "", "Earlier version".shown_as(Control::Table);
        keys: Columns = [], "Match rows by".optional();
    }
    sentence |s| format!("Compare with {}{}", or(&s.other, "…"), suffix("by", &s.keys));
    example "id,kg\n1,5\n2,7", {"other": "data", "keys": ["id"]}, "id,change,column,before,after";
}
