//! A query's plan, made ready to print.

use crate::context::Context;
use notebook::expr::{Expr, Slot};
use notebook::plan::{Brought, Node, Op, Plan};
use notebook::{Result, refuse};
use recipe::lineage::Trees;
use std::collections::BTreeMap;

/// Each column's name where it is made, by its id.
#[derive(Default)]
struct Names(BTreeMap<u32, String>);

impl Names {
    fn slot(&mut self, slot: &mut Slot) {
        let name = self.0.entry(slot.id).or_insert_with(|| slot.name.clone());
        slot.name.clone_from(name);
    }

    fn tree(&mut self, tree: &mut Expr) {
        tree.replace(&mut |part| {
            let Expr::Slot(slot) = part else { return None };
            let mut slot = slot.clone();
            self.slot(&mut slot);
            Some(Expr::Slot(slot))
        });
    }

    fn node(&mut self, node: &mut Node) {
        for input in &mut node.inputs {
            self.node(input);
        }
        let (mut slots, mut trees): (Vec<&mut Slot>, Vec<&mut Expr>) = (vec![], vec![]);
        let mut made = vec![];
        match &mut node.op {
            Op::Read(_, all) => slots.extend(all.iter_mut().map(|(_, slot)| slot)),
            Op::Product { tests, .. } => trees.extend(tests.iter_mut().map(|test| &mut test.expr)),
            Op::Join { tests, .. } => trees.extend(tests),
            Op::Apply {
                keys,
                number,
                gives,
            } => {
                slots.extend(keys.iter_mut().chain([number]));
                match gives {
                    Brought::Exists(slot) => slots.push(slot),
                    Brought::Row(all) => slots.extend(all),
                }
            }
            Op::Project(all) | Op::Window(all) => made.extend(all),
            Op::Group { keys, measures } => made.extend(keys.iter_mut().chain(measures)),
            Op::Stack(all) => {
                for (slot, each) in all {
                    slots.extend(each.iter_mut().chain([slot]));
                }
            }
            Op::Top {
                order,
                per,
                limit,
                offset,
            } => {
                let order = order.iter_mut().map(|term| &mut term.value);
                trees.extend(order.chain(per).chain(limit).chain(offset));
            }
        }
        for (slot, tree) in made {
            slots.push(slot);
            trees.push(tree);
        }
        for tree in trees {
            self.tree(tree);
        }
        for slot in slots {
            self.slot(slot);
        }
    }
}

/// A cell's plan, in which an alias no longer gives one column two names.
pub fn plan_of_query(context: Context) -> Result<Plan> {
    let Trees::Query(plan) = &context.lineage.last().trees else {
        refuse!("It has not run.")
    };
    let (mut plan, mut names) = (Plan::clone(plan), Names::default());
    for node in plan.parts.iter_mut().flatten().chain([&mut plan.root]) {
        names.node(node);
    }
    for slot in &mut plan.columns {
        names.slot(slot);
    }
    Ok(plan)
}
