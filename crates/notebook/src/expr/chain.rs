//! A long formula is deep along its first arguments, as `a + b + c` is `(a + b) + c`. A browser
//! gives a worker too little stack to recurse that far, so that way is walked in a loop.

use crate::expr::slot::Slot;
use crate::expr::tree::{Aggregate, Callee, Expr};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const QUERY_SIZE: usize = 1000;

/// One call of a chain.
pub struct Link<'a> {
    /// The call itself.
    pub whole: &'a Expr,
    pub callee: Callee,
    /// The first is the link before.
    pub arguments: &'a [Expr],
}

impl Expr {
    /// What lies at the end of its first arguments, and the calls from there out to itself.
    pub fn chain(&self) -> (&Self, Vec<Link<'_>>) {
        let (mut start, mut links) = (self, vec![]);
        while let Self::Call(callee, arguments) = start
            && let Some(first) = arguments.first()
        {
            links.push(Link {
                whole: start,
                callee: *callee,
                arguments,
            });
            start = first;
        }
        links.reverse();
        (start, links)
    }

    /// The expressions just inside it. A query's are not among them.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Call(_, all)
            | Self::Aggregate(Aggregate { arguments: all, .. })
            | Self::Subquery(_, _, all)
            | Self::Grouping(all) => all.iter().collect(),
            Self::Window(window) => {
                let order = window.order.iter().map(|term| &term.value);
                (window.arguments.iter().chain(&window.per).chain(order)).collect()
            }
            Self::Column(_) | Self::Literal(_) | Self::Slot(_) => vec![],
        }
    }

    /// As [`Self::children`].
    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Call(_, all)
            | Self::Aggregate(Aggregate { arguments: all, .. })
            | Self::Subquery(_, _, all)
            | Self::Grouping(all) => all.iter_mut().collect(),
            Self::Window(window) => {
                let order = window.order.iter_mut().map(|term| &mut term.value);
                (window
                    .arguments
                    .iter_mut()
                    .chain(&mut window.per)
                    .chain(order))
                .collect()
            }
            Self::Column(_) | Self::Literal(_) | Self::Slot(_) => vec![],
        }
    }

    /// It and all that is inside it, in the order of the text.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut left) = (vec![], vec![self]);
        while let Some(part) = left.pop() {
            parts.push(part);
            left.extend(part.children().into_iter().rev());
        }
        parts
    }

    /// The slots that it reads, in the order of the text.
    pub fn slots(&self) -> Vec<&Slot> {
        let mut slots = vec![];
        for part in self.parts() {
            if let Self::Slot(slot) = part {
                slots.push(slot);
            }
        }
        slots
    }

    /// Replaces each outermost part for which `change` has another.
    pub fn replace(&mut self, change: &mut dyn FnMut(&Self) -> Option<Self>) {
        let mut left = vec![self];
        while let Some(part) = left.pop() {
            match change(part) {
                Some(other) => *part = other,
                None => left.extend(part.children_mut()),
            }
        }
    }

    /// The length of the longest way from it to a column, a constant or a query.
    pub fn depth(&self) -> usize {
        let (mut deepest, mut left) = (0, vec![(self, 1)]);
        while let Some((part, depth)) = left.pop() {
            deepest = deepest.max(depth);
            left.extend(part.children().into_iter().map(|child| (child, depth + 1)));
        }
        deepest
    }

    /// The number of its parts. A query inside it counts as many.
    pub fn size(&self) -> usize {
        let own = |part: &Self| match part {
            Self::Subquery(..) => QUERY_SIZE,
            _ => 1,
        };
        self.parts().into_iter().map(own).sum()
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let mut both = (self, other);
        while let (Self::Call(a, ours), Self::Call(b, theirs)) = both {
            if a != b || ours.get(1..) != theirs.get(1..) {
                return false;
            }
            let Some(firsts) = ours.first().zip(theirs.first()) else {
                return true;
            };
            both = firsts;
        }
        match both {
            (Self::Column(a), Self::Column(b)) => a == b,
            (Self::Literal(a), Self::Literal(b)) => a == b,
            (Self::Aggregate(a), Self::Aggregate(b)) => a == b,
            (Self::Window(a), Self::Window(b)) => a == b,
            (Self::Subquery(a, b, c), Self::Subquery(x, y, z)) => (a, b, c) == (x, y, z),
            (Self::Grouping(a), Self::Grouping(b)) => a == b,
            (Self::Slot(a), Self::Slot(b)) => a == b,
            _ => false,
        }
    }
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Start<'a>(#[serde(with = "Expr")] &'a Expr);

        let (start, links) = self.chain();
        let calls: Vec<(Callee, &[Self])> = links
            .iter()
            .map(|link| (link.callee, &link.arguments[1..]))
            .collect();
        (Start(start), calls).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Start(#[serde(with = "Expr")] Expr);

        let (Start(start), calls): (Start, Vec<(Callee, Vec<Self>)>) =
            Deserialize::deserialize(deserializer)?;
        Ok(calls.into_iter().fold(start, |first, (callee, mut rest)| {
            rest.insert(0, first);
            Self::Call(callee, rest)
        }))
    }
}
