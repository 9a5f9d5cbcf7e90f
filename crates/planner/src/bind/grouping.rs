//! GROUP BY. Several sets of keys are each grouped alone, and stacked.

use super::binder::{Binder, Rows};
use super::expressions::name_for;
use super::stage::Stage;
use crate::nodes::{extended, read_by};
use notebook::Result;
use notebook::expr::{Expr, Slot};
use notebook::plan::{Made, Node, Op};

/// A number has only so many bits.
const MOST_ASKED: usize = 62;

impl Binder<'_> {
    /// One row for each group. A key that is a column keeps its slot.
    pub fn group(&mut self, mut stage: Stage, sets: &[Vec<Expr>]) -> Result<Stage> {
        let (mut written, mut keys): (Vec<Made>, Vec<Made>) = (vec![], vec![]);
        for key in sets.iter().flatten() {
            if written.iter().all(|(_, known)| known != key) {
                let slot = match key {
                    Expr::Slot(slot) if !read_by(key).is_empty() && !self.is_outer(slot) => {
                        slot.clone()
                    }
                    _ => self.slot_for(&name_for(key), key),
                };
                keys.push((slot.clone(), self.ready(&mut stage, key.clone())?));
                written.push((slot, key.clone()));
            }
        }
        let mut measures = vec![];
        for (slot, measure) in self.level().measures.clone() {
            measures.push((slot, self.ready(&mut stage, measure)?));
        }
        let node = match sets {
            [_] if self.level().groupings.is_empty() => {
                Op::Group { keys, measures }.on([stage.node])
            }
            _ => self.stacked_groups(stage.node, sets, &written, &keys, &measures)?,
        };
        Ok(Stage::new(node, written))
    }

    fn stacked_groups(
        &mut self,
        input: Node,
        sets: &[Vec<Expr>],
        written: &[Made],
        keys: &[Made],
        measures: &[Made],
    ) -> Result<Node> {
        self.is_portable = false;
        let columns = input.columns();
        let shared = self.shared(Rows {
            node: input,
            columns: columns.clone(),
        });
        let mut parts = vec![];
        for set in sets {
            let renamed = columns
                .iter()
                .cloned()
                .zip(shared.columns.iter().map(Expr::from));
            let input = Op::Project(renamed.collect()).on([self.copy(&shared.node)?]);
            let (mut own, mut more) = (vec![], self.groupings(set, written)?);
            for (key, (slot, as_written)) in keys.iter().zip(written) {
                if set.contains(as_written) {
                    own.push(key.clone());
                } else {
                    more.push((slot.clone(), Expr::MISSING));
                }
            }
            parts.push(extended(
                Op::Group {
                    keys: own,
                    measures: measures.to_vec(),
                }
                .on([input]),
                more,
            ));
        }
        let each = |slot: Slot| (slot.clone(), vec![slot; sets.len()]);
        Ok(Op::Stack(parts[0].columns().into_iter().map(each).collect()).on(parts))
    }

    /// The value of each call of `grouping` in the rows of one set.
    fn groupings(&mut self, set: &[Expr], keys: &[Made]) -> Result<Vec<Made>> {
        let source = self.source;
        let one = |(slot, asked): &(Slot, Vec<Expr>)| {
            let is_a_key = |each: &Expr| keys.iter().any(|(_, key)| key == each);
            if !(1..=MOST_ASKED).contains(&asked.len()) || !asked.iter().all(is_a_key) {
                return Err(slot
                    .place
                    .problem(source, "grouping() takes keys of the GROUP BY."));
            }
            let bits = asked
                .iter()
                .fold(0, |bits, key| bits * 2 + i64::from(!set.contains(key)));
            Ok((
                slot.clone(),
                Expr::Literal(notebook::expr::Literal::Integer(bits)),
            ))
        };
        self.level().groupings.iter().map(one).collect()
    }
}
