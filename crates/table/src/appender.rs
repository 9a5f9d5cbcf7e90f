//! A table that grows a piece at a time, without keeping the pieces.

use crate::column::Column;
use crate::interner::Interner;
use crate::ops::join::stack;
use crate::parse::convert::widened;
use crate::stacking::recode;
use crate::table::Table;
use notebook::{Kind, Result, refuse};

/// Of its three lists, it fills the one for its type.
struct Growing {
    /// A column of no rows, with the name, the type and the details.
    like: Column,
    wholes: Vec<i64>,
    numbers: Vec<f64>,
    codes: Vec<u32>,
    interner: Interner,
}

impl Growing {
    fn new(like: &Column, room: usize) -> Self {
        let mut new = Self {
            like: like.take(vec![]).dense(),
            wholes: vec![],
            numbers: vec![],
            codes: vec![],
            interner: Interner::default(),
        };
        match like.kind {
            Kind::Text => new.codes.reserve_exact(room),
            Kind::Number => new.numbers.reserve_exact(room),
            _ => new.wholes.reserve_exact(room),
        }
        new
    }

    fn push(&mut self, column: &Column) -> Result<()> {
        let own = self.like.kind;
        match (own, column.kind) {
            _ if column.has_stand_ins() => refuse!(
                "“{}” holds the least of all whole numbers. Read it as a number or as text.",
                column.name
            ),
            (Kind::Text, Kind::Text) => recode(column, &mut self.interner, &mut self.codes),
            (Kind::Number, Kind::Number) => self.numbers.extend_from_slice(&column.floats()),
            _ if own == column.kind => self.wholes.extend_from_slice(&column.wholes()),
            (Kind::Number, Kind::Integer) | (Kind::Datetime, Kind::Date) => {
                return self.push(&widened(column, own));
            }
            _ if column.missing_count() == column.len() => {
                return self.push(&Column::missing(own, column.len()));
            }
            _ => return self.widen(column),
        }
        self.like.places = self.like.places.zip(column.places).map(|(a, b)| a.max(b));
        Ok(())
    }

    fn widen(&mut self, column: &Column) -> Result<()> {
        let earlier = std::mem::replace(self, Self::new(column, 0)).finish();
        let Some(mut both) = stack(&[earlier.clone(), column.clone()]) else {
            refuse!(
                "“{}” is {} in some rows of the file, and {} in others. Change its type first.",
                column.name,
                earlier.kind,
                column.kind
            );
        };
        both.traits = earlier.traits;
        *self = Self::new(&both, both.len());
        self.push(&both)
    }

    fn finish(self) -> Column {
        let mut column = match self.like.kind {
            Kind::Text => Column::of_codes(self.codes, self.interner.dictionary),
            Kind::Number => Column::of_numbers(self.numbers),
            kind => Column::of_wholes(kind, self.wholes),
        };
        if let Some(order) = self.like.own_order() {
            column = column.ordered_as(&order);
        }
        (column.traits, column.places) = (self.like.traits, self.like.places);
        column.inheriting(&self.like.details).named(&self.like.name)
    }
}

/// Takes tables that have the same columns, and puts them end to end.
pub struct Appender {
    columns: Vec<Growing>,
    pub rows: usize,
}

impl Appender {
    /// For the columns of a table, whose rows it does not take. It makes room for so many.
    pub fn like(table: &Table, room: usize) -> Self {
        Self {
            columns: table
                .columns
                .iter()
                .map(|like| Growing::new(like, room))
                .collect(),
            rows: 0,
        }
    }

    /// Adds the rows of a table, which may have other columns too.
    pub fn push(&mut self, table: &Table) -> Result<()> {
        for growing in &mut self.columns {
            growing.push(table.column(&growing.like.name)?)?;
        }
        self.rows += table.rows;
        Ok(())
    }

    /// The memory that its values take.
    pub fn bytes(&self) -> usize {
        let of = |each: &Growing| {
            8 * (each.wholes.len() + each.numbers.len())
                + 4 * each.codes.len()
                + each.interner.dictionary.bytes()
        };
        self.columns.iter().map(of).sum()
    }

    /// All the rows.
    pub fn finish(self) -> Table {
        Table {
            columns: self.columns.into_iter().map(Growing::finish).collect(),
            rows: self.rows,
            is_test: None,
        }
    }
}
