//! The columns that a name can mean.

use notebook::expr::{Name, Slot};
use notebook::lexer::same_name;
use notebook::schema::no_such_column;
use notebook::{ColumnInfo, Kind, Problem, Result, refuse};

/// The columns of a FROM, each with the name of its table.
#[derive(Clone, Default)]
pub struct Scope(pub Vec<Named>);

#[derive(Clone)]
pub struct Named {
    pub table: String,
    pub slot: Slot,
    /// A key of a USING join, which only its qualified name reaches.
    pub hidden: bool,
}

impl Scope {
    pub fn of(columns: &[Slot], table: &str) -> Self {
        let named = |slot: &Slot| Named {
            table: table.into(),
            slot: slot.clone(),
            hidden: false,
        };
        Self(columns.iter().map(named).collect())
    }

    /// The columns that a name reaches with this table before it, or with none.
    pub fn visible(&self, table: Option<&str>) -> Vec<&Slot> {
        let is_reached =
            |each: &&Named| table.map_or(!each.hidden, |table| same_name(table, &each.table));
        self.0
            .iter()
            .filter(is_reached)
            .map(|each| &each.slot)
            .collect()
    }

    /// `None` if no column has the name.
    pub fn find(&self, table: Option<&str>, name: &str) -> Result<Option<&Slot>> {
        let mut found = self.visible(table);
        let is_exact = found.iter().any(|slot| slot.name == name);
        found.retain(|slot| slot.name == name || (!is_exact && same_name(name, &slot.name)));
        if found.len() > 1 {
            refuse!("“{name}” could be more than one column. Put its table's name before it.");
        }
        Ok(found.pop())
    }

    /// What to say of a name that means nothing.
    pub fn lacks(
        &self,
        Name {
            table,
            name,
            is_double_quoted,
            ..
        }: &Name,
    ) -> Problem {
        let visible = self.visible(table.as_deref());
        if let (Some(table), []) = (table, &visible[..]) {
            return Problem::new(format!(
                "No table here is called “{table}”. A name with a dot goes in backticks."
            ));
        }
        let info = |slot: &&Slot| ColumnInfo {
            name: slot.name.clone(),
            kind: slot.kind.unwrap_or(Kind::Text),
        };
        let mut problem = no_such_column(name, &Vec::from_iter(visible.iter().map(info)));
        if *is_double_quoted {
            problem.message += " Text goes in single quotes.";
        } else if name.to_lowercase().starts_with("current_") {
            problem.message += " A notebook gives the same result on any day, so write the date, \
                                as DATE '2025-01-31'.";
        }
        problem
    }
}
