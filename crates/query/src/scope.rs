//! The columns that an expression can name.

use notebook::lexer::same_name;
use notebook::{ColumnInfo, Result, refuse};
use table::Table;

/// The columns that names can mean, each with the name of its table.
#[derive(Clone, Default)]
pub struct Scope {
    pub columns: Vec<Named>,
}

#[derive(Clone)]
pub struct Named {
    pub table: String,
    pub info: ColumnInfo,
    /// A key of a USING join, which only its qualified name reaches.
    pub hidden: bool,
}

impl Scope {
    pub fn of(table: &Table, name: &str) -> Self {
        Self {
            columns: table
                .columns
                .iter()
                .map(|column| Named {
                    table: name.into(),
                    info: column.info(),
                    hidden: false,
                })
                .collect(),
        }
    }

    /// The columns that a name reaches with this table before it, or with none, and their
    /// positions.
    pub fn visible(&self, table: Option<&str>) -> impl Iterator<Item = (usize, &Named)> {
        self.columns.iter().enumerate().filter(move |(_, column)| {
            table.map_or(!column.hidden, |table| same_name(table, &column.table))
        })
    }

    pub fn find(&self, table: Option<&str>, name: &str) -> Result<usize> {
        let visible = || self.visible(table);
        let exact: Vec<usize> = visible()
            .filter(|(_, column)| column.info.name == name)
            .map(|(at, _)| at)
            .collect();
        let found = if exact.is_empty() {
            visible()
                .filter(|(_, column)| same_name(name, &column.info.name))
                .map(|(at, _)| at)
                .collect()
        } else {
            exact
        };
        match (&found[..], table) {
            ([only], _) => Ok(*only),
            ([], Some(table)) if visible().next().is_none() => refuse!(
                "No table here is called “{table}”. A subquery cannot use the tables around it \
                 (correlated subqueries are not supported); a name with a dot goes in backticks."
            ),
            ([], _) => Err(notebook::schema::no_such_column(
                name,
                &visible()
                    .map(|(_, column)| column.info.clone())
                    .collect::<Vec<_>>(),
            )),
            _ => refuse!("“{name}” could be more than one column. Put its table's name before it."),
        }
    }
}
