//! A chart in the making.

use crate::axes::{has_order, is_continuous};
use crate::levels::{COLOURS, Levels, largest};
use crate::measure::Measure;
use crate::timeline::{Room, Timeline};
use notebook::figure::{Legend, Panel, Region};
use notebook::format::counted;
use notebook::result::Note;
use notebook::sorting::arrange_by;
use notebook::steps::{BarOrder, Chart, Statistic};
use notebook::{Result, ask, refuse};
use recipe::Input;
use table::ops::groups::Groups;
use table::{Column, Table};

/// A chart in the making. `step` has its kind and columns settled.
pub struct Plot<'a> {
    pub step: Chart,
    pub table: Table,
    /// The number of the input's rows that are drawn.
    pub rows: usize,
    /// Whether the table is [stacked](crate::several).
    pub has_several: bool,
    pub input: Input<'a>,
    pub zoom: Option<Region>,
    pub facets: Levels,
    pub notes: Vec<String>,
    /// For what may make the whole chart mislead.
    pub warning: Option<Note>,
}

#[derive(Clone, Copy)]
pub enum Side {
    X,
    Y,
}

/// One panel for each facet, and the numbers behind them.
pub struct Drawn {
    pub panels: Vec<Panel>,
    pub legend: Legend,
    pub data: Vec<Column>,
    /// Of one panel.
    pub height: f64,
}

impl Plot<'_> {
    /// What the form calls a side.
    pub fn role(&self, side: Side) -> &'static str {
        self.step.kind.roles()[side as usize]
    }

    pub fn required(&self, side: Side) -> Result<Column> {
        let name = [&self.step.x, &self.step.y][side as usize];
        if name.is_empty() {
            ask!("Choose a column for “{}”.", self.role(side));
        }
        self.table.column(name).cloned()
    }

    /// A column of numbers or times.
    pub fn continuous(&self, side: Side) -> Result<Column> {
        let column = self.required(side)?;
        if !is_continuous(&column) {
            refuse!(
                "“{}” takes numbers or dates in this kind of chart, and “{}” holds {} values. \
                 Choose another column, or a bar chart.",
                self.role(side),
                column.name,
                column.kind
            );
        }
        Ok(column)
    }

    pub fn colours(&mut self) -> Result<Levels> {
        let Some(column) = self.table.optional(&self.step.colour)? else {
            return Ok(Levels::whole(self.table.rows));
        };
        let amounts = self
            .table
            .find(&self.step.y)
            .filter(|y| y.kind.is_numeric());
        let colours = Levels::of_colours(column, amounts, &mut self.notes);
        Ok(if self.has_several {
            colours.selecting_nothing()
        } else {
            colours
        })
    }

    /// What the chart summarises by, for the values in the named column.
    pub fn measure(&self, name: &str, usual: Statistic) -> Result<Measure> {
        Ok(Measure {
            weights: self.table.optional(&self.step.weight)?.cloned(),
            affixes: [self.step.prefix.clone(), self.step.suffix.clone()],
            ..Measure::new(self.step.summary, &self.table, name, usual)?
        })
    }

    /// The periods of an axis of time. A cell of format 1 shows only those that have rows, and is
    /// offered the others.
    pub fn timeline(&mut self, column: &Column, measure: &Measure, room: Room) -> Option<Timeline> {
        let timeline = Timeline::of(column, room)?;
        let (name, empty) = (&column.name, timeline.empty());
        if self.input.format == 1 {
            let note = Note::warning(format!(
                "The chart skips {} of “{name}” with no rows.",
                counted(empty, "period")
            ));
            if empty > 0 && timeline.merged.is_none() && measure.adds_up() {
                self.warning = Some(note.offers_the_newest("Show empty periods"));
            }
            return None;
        }
        if let Some((period, _)) = &timeline.merged {
            self.notes.push(format!(
                "{name} is summarised by {period}. The first and the last may be only part of one."
            ));
        }
        if empty > 0 {
            let shown = if measure.adds_up() { "as 0" } else { "as gaps" };
            self.notes.push(format!(
                "{} with no rows, shown {shown}.",
                counted(empty, "period")
            ));
        }
        Some(timeline)
    }

    /// Arranges groups in one of the orders that go by neither label nor falling size.
    fn put_in_order(&self, shown: &mut [usize], column: &Column, groups: &Groups) {
        let text = |group: &usize| column.get(groups.first[*group] as usize).label();
        let listed = &self.step.listed;
        match self.step.order {
            BarOrder::Smallest => shown.reverse(),
            BarOrder::Table => arrange_by(shown, |group| groups.first[*group] as usize),
            BarOrder::Listed => {
                let place = |group: &usize| listed.iter().position(|own| *own == text(group));
                arrange_by(shown, |group| place(group).unwrap_or(usize::MAX));
            }
            BarOrder::Auto | BarOrder::Value | BarOrder::Label => {}
        }
    }

    /// The values with the largest measure. Plain text goes largest first, and what has an order
    /// keeps it.
    pub fn ranked(
        &mut self,
        column: &Column,
        measure: &Measure,
        usual_most: usize,
        merge_rest: bool,
    ) -> Result<Levels> {
        let groups = Groups::sorted(&[column], column.len());
        let has_order = has_order(column);
        let by_size = matches!(self.step.order, BarOrder::Value | BarOrder::Smallest)
            || (self.step.order == BarOrder::Auto && (!has_order || self.step.top.is_some()));
        let most = self.step.top.unwrap_or(if has_order && !merge_rest {
            usual_most * 3
        } else {
            usual_most
        });
        let most = if merge_rest && groups.len() > most.min(COLOURS) {
            most.min(COLOURS - 1)
        } else {
            most
        };
        let mut shown = largest(&measure.of(&groups)?, most, by_size);
        self.put_in_order(&mut shown, column, &groups);
        Ok(Levels::showing(
            column,
            &groups,
            &shown,
            merge_rest,
            &mut self.notes,
        ))
    }
}
