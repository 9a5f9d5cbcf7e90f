//! A long formula is deep along its first arguments, as `a + b + c` is `(a + b) + c`. A browser
//! gives a worker too little stack to recurse that far, so that way is walked in a loop.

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

    /// Its parts, a level at a time. A query's are not among them.
    fn levels<'a>(&'a self) -> impl Iterator<Item = Vec<&'a Self>> {
        let inside = |part: &&'a Self| match part {
            Self::Call(_, arguments) | Self::Aggregate(Aggregate { arguments, .. }) => arguments,
            Self::Among(value, _) => std::slice::from_ref(&**value),
            Self::Column(_) | Self::Literal(_) | Self::Subquery(_) => &[],
        };
        std::iter::successors(Some(vec![self]), move |level| {
            let next: Vec<&Self> = level.iter().flat_map(inside).collect();
            Some(next).filter(|next| !next.is_empty())
        })
    }

    /// The length of the longest way from it to a column, a constant or a query.
    pub fn depth(&self) -> usize {
        self.levels().count()
    }

    /// The number of its parts. A query inside it counts as many.
    pub fn size(&self) -> usize {
        let own = |part: &Self| match part {
            Self::Subquery(_) | Self::Among(..) => QUERY_SIZE,
            _ => 1,
        };
        self.levels().flatten().map(own).sum()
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
