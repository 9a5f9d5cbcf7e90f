//! The first levels of a tree, drawn as questions.

use crate::job::Job;
use learn::Method;
use learn::tree::Tree;
use notebook::figure::{Axis, Figure, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{counted, number, percent};
use notebook::result::Grid;
use recipe::encoder::Encoded;

const DRAWN_DEPTH: usize = 3;
/// The height of a line of text, where neighbouring leaves are 1 apart.
const LINE: f64 = 0.36;

pub fn drawing(job: &Job, tree: &Tree) -> Figure {
    let labels = job.setup.labels();
    let outputs = tree.values.len() / tree.nodes.len();
    let likeliest = |at: usize| match (&tree.values[at * outputs..][..outputs], labels) {
        (value, []) => (0, value[0]),
        ([second], _) => (usize::from(*second > 0.5), second.max(1.0 - second)),
        (shares, _) => (
            job.decision.class(shares),
            shares[job.decision.class(shares)],
        ),
    };
    let outcome = |at: usize| match (likeliest(at), labels) {
        ((_, value), []) => number(value),
        ((class, share), _) => format!("{} {}", percent(share), labels[class]),
    };
    let question = |at: usize| {
        let node = &tree.nodes[at];
        let feature = &job.prepared.encoder.features[tree.nodes[at].feature as usize];
        let test = match feature {
            Encoded::Number { kind, .. } if kind.is_time() => {
                format!("after {}?", table::Value::Date(node.low.floor() as i64))
            }
            Encoded::Number { .. } => format!("> {}?", number(feature.unscaled(node.low))),
            _ => format!("is {}?", feature.labels()[node.high as usize]),
        };
        vec![feature.name().to_owned(), test]
    };
    // Levels run from left to right, so that labels have room.
    let depth = tree.depth.min(DRAWN_DEPTH);
    let mut marks = vec![];
    let mut rows = vec![];
    let mut open = vec![(0, 0, 0.0, String::from("All rows"))];
    while let Some((at, level, y, path)) = open.pop() {
        let x = level as f64;
        let asks = level < depth && !tree.is_leaf(at);
        let size = counted(tree.rows[at] as usize, "row");
        let lines = [
            if asks {
                question(at)
            } else {
                vec![outcome(at)]
            },
            vec![size.clone()],
        ]
        .concat();
        let top = (lines.len() - 1) as f64 * LINE / 2.0;
        for (answer, child, side) in [("no", 0, 1.0), ("yes", 1, -1.0)]
            .into_iter()
            .filter(|_| asks)
        {
            let next = y + side * 2f64.powi((depth - level) as i32 - 2);
            marks.push(Mark::new(
                Shape::Line(vec![
                    [x + 0.39, y],
                    [x + 0.45, y],
                    [x + 0.45, next],
                    [x + 0.61, next],
                ]),
                Paint::Muted,
            ));
            marks.push(Mark::new(
                Shape::Label {
                    at: [x + 0.53, next + 0.18],
                    room: [0.2, 0.4],
                    text: answer.into(),
                },
                Paint::Land,
            ));
            open.push((
                tree.nodes[at].left as usize + child,
                level + 1,
                next,
                format!("{path} › {} {answer}", question(at).join(" ")),
            ));
        }
        let (class, _) = likeliest(at);
        let paint = if asks {
            Paint::Land
        } else {
            Paint::Series(class)
        };
        marks.push(
            Mark::new(
                Shape::Rect([x - 0.39, y - top - 0.24], [x + 0.39, y + top + 0.24]),
                paint,
            )
            .tip(format!("{path}\n{}, {size}", outcome(at))),
        );
        for (line, text) in lines.into_iter().enumerate() {
            marks.push(Mark::new(
                Shape::Label {
                    at: [x, y + top - line as f64 * LINE],
                    room: [0.76, 0.4],
                    text,
                },
                paint,
            ));
        }
        rows.push(vec![path, outcome(at), size]);
    }
    let half = 2f64.powi(depth as i32 - 1);
    let panel = Panel::new(
        Axis::new("", Scale::Hidden, (-0.45, depth as f64 + 0.45)),
        Axis::new("", Scale::Hidden, (-half, half)),
        marks,
    );
    let title = if job.recipe.method == Method::Tree {
        "The tree"
    } else {
        "One of the forest's trees"
    };
    let notes = if tree.depth > depth {
        vec![format!("The first {depth} of its {} levels.", tree.depth)]
    } else {
        vec![]
    };
    Figure {
        height: 50.0 + 96.0 * half,
        notes,
        description: format!("{title}, as yes-or-no questions."),
        data: Grid::new(&["Path", "Prediction", "Rows"], rows),
        ..Figure::single(title, panel)
    }
}
