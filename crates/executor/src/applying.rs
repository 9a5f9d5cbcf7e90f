//! Correlated subqueries: once for all the distinct values that they read, and joined back.

use crate::rows::Rows;
use crate::run::{Need, Run};
use notebook::Result;
use notebook::expr::Slot;
use notebook::plan::{Brought, NUMBER, Node};
use table::ops::groups::Groups;
use table::{Column, NO_ROW, Reach};

impl Run<'_> {
    pub fn apply(
        &mut self,
        both: &[Node],
        keys: &[Slot],
        number: &Slot,
        gives: &Brought,
        need: Need,
    ) -> Result<Rows> {
        let mut outer = self.node(&both[0], need.passed_on())?;
        let columns = Vec::from_iter(keys.iter().map(|key| outer.column(key).clone()));
        let by = Vec::from_iter(&columns);
        let groups = Groups::of(&by, outer.count());
        let mut domain = Rows::blank(groups.len());
        for (key, values) in keys.iter().zip(groups.keys(&by)) {
            domain.add(key, values);
        }
        domain.add(
            &Slot {
                id: NUMBER,
                ..Slot::default()
            },
            Column::of_counts(0..groups.len()),
        );

        let seen = self.seen.len();
        self.domains.push(domain);
        let need = match gives {
            Brought::Exists(_) => Need::Presence(number.id),
            Brought::Row(_) => Need::Rows,
        };
        let inner = self.node(&both[1], need)?;
        self.domains.pop();

        let mut found = vec![NO_ROW; groups.len()];
        for (group, row) in inner.column(number).wholes().iter().zip(0..) {
            let earlier = std::mem::replace(&mut found[*group as usize], row);
            if let (Brought::Row(slots), false) = (gives, earlier == NO_ROW) {
                let message = "This subquery must give one row, and gives several for some of \
                               the rows around it.";
                return Err(self.problem(&slots[0], message));
            }
        }
        let found = stats::pick(&found, &groups.of_row);
        for slot in gives.slots() {
            let column = match gives {
                Brought::Row(_) => inner.column(slot).take_or_missing(&found),
                Brought::Exists(_) => {
                    Column::of_booleans(found.iter().map(|row| Some(*row != NO_ROW)))
                        .made_from(&self.seen[seen..])
                        .reaching(Reach::All)
                }
            };
            outer.add(slot, column.keyed_by(&columns));
        }
        Ok(outer)
    }
}
