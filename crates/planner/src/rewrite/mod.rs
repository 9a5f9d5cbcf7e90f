//! Rewritings that keep a plan's rows, and spare it work.

mod conditions;
mod pruning;
mod pushdown;

use crate::nodes::{depth, walk};
use notebook::expr::Expr;
use notebook::plan::{Node, Op, Plan, Source};

/// A long chain of WITH would otherwise become a tree too deep to walk.
const DEEPEST_INLINED: usize = 40;

pub fn improved(mut plan: Plan) -> Plan {
    inline_parts(&mut plan);
    let pushed = |node| pushdown::pushed(node, vec![]);
    plan.parts = plan
        .parts
        .into_iter()
        .map(|part| part.map(pushed))
        .collect();
    plan.root = pushed(plan.root);
    pruning::prune(&mut plan);
    plan
}

/// A part that is read once takes the place of its reading, so that tests can move into it.
fn inline_parts(plan: &mut Plan) {
    let mut readings = vec![0; plan.parts.len()];
    for (node, _) in plan
        .parts
        .iter()
        .flatten()
        .chain([&plan.root])
        .flat_map(walk)
    {
        if let Op::Read(Source::Part(at), _) = node.op {
            readings[at] += 1;
        }
    }
    for at in 0..plan.parts.len() {
        if let (earlier, [Some(part), ..]) = plan.parts.split_at_mut(at) {
            inline(part, earlier, &readings);
        }
    }
    inline(&mut plan.root, &mut plan.parts, &readings);
}

fn inline(node: &mut Node, parts: &mut [Option<Node>], readings: &[usize]) {
    for input in &mut node.inputs {
        inline(input, parts, readings);
    }
    if let Op::Read(Source::Part(at), columns) = &node.op
        && let Some(part) =
            parts[*at].take_if(|part| readings[*at] == 1 && depth(part) <= DEEPEST_INLINED)
    {
        let renamed = columns.iter().map(|(id, slot)| {
            let mut there = slot.clone();
            there.id = *id;
            (slot.clone(), Expr::Slot(there))
        });
        *node = Op::Project(renamed.collect()).on([part]);
    }
}
