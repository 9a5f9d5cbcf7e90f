//! Drops the columns, and the parts, that nothing reads.

use crate::nodes::{Ids, ids};
use notebook::expr::{Holds, Slot};
use notebook::plan::{Node, Op, Plan, Source};

/// What is read of each part. `None` if nothing reads it.
struct Wanted(Vec<Option<Ids>>);

pub fn prune(plan: &mut Plan) {
    let mut parts = Wanted(vec![None; plan.parts.len()]);
    parts.prune(&mut plan.root, ids(&plan.columns));
    // A part reads only those before it.
    for (at, part) in plan.parts.iter_mut().enumerate().rev() {
        match (part.as_mut(), parts.0[at].take()) {
            (Some(node), Some(wanted)) => parts.prune(node, wanted),
            _ => *part = None,
        }
    }
}

impl Wanted {
    fn of(&mut self, part: usize) -> &mut Ids {
        self.0[part].get_or_insert_default()
    }

    fn prune(&mut self, node: &mut Node, mut wanted: Ids) {
        let is_wanted = |slot: &Slot| wanted.contains(&slot.id);
        match &mut node.op {
            Op::Read(source, all) => {
                all.retain(|(_, slot)| is_wanted(slot));
                if let Source::Part(at) = source {
                    self.of(*at).extend(all.iter().map(|(id, _)| *id));
                }
            }
            Op::Project(all) | Op::Group { measures: all, .. } => {
                all.retain(|(slot, _)| is_wanted(slot));
                wanted.clear();
            }
            Op::Window(all) => all.retain(|(slot, _)| is_wanted(slot)),
            Op::Stack(all) => {
                all.retain(|(slot, _)| is_wanted(slot));
                for (at, input) in node.inputs.iter_mut().enumerate() {
                    self.prune(
                        input,
                        ids(&Vec::from_iter(
                            all.iter().map(|(_, each)| each[at].clone()),
                        )),
                    );
                }
                return;
            }
            Op::Apply {
                keys,
                number,
                gives,
            } => {
                let mut inner = ids(gives.slots());
                inner.insert(number.id);
                self.prune(&mut node.inputs[1], inner);
                wanted.extend(ids(keys));
                return self.prune(&mut node.inputs[0], wanted);
            }
            Op::Product { .. } | Op::Join { .. } | Op::Top { .. } => {}
        }
        for slot in node.op.exprs().into_iter().flat_map(|expr| expr.slots()) {
            match slot.holds {
                Holds::Rows => wanted.insert(slot.id),
                Holds::Constant(part) | Holds::List(part) => self.of(part).insert(slot.id),
            };
        }
        for input in &mut node.inputs {
            self.prune(input, wanted.clone());
        }
    }
}
