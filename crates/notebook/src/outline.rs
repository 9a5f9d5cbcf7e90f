//! Which tables a query reads, and where. It is drawn from the tokens, so it needs no parser and
//! serves for text that is half typed.

use crate::lexer::{self, Token, same_name};
use std::ops::Range;

const ENDS_A_FROM: [&str; 13] = [
    "where",
    "group",
    "having",
    "order",
    "limit",
    "union",
    "select",
    "intersect",
    "except",
    "minus",
    "qualify",
    "window",
    "fetch",
];
const FOLLOWS_A_TABLE: [&str; 12] = [
    "on", "using", "join", "inner", "left", "right", "full", "cross", "natural", "offset", "semi",
    "anti",
];

/// A table in a FROM. Places are positions among the tokens.
struct Mention {
    at: usize,
    alias: Option<usize>,
    /// Where its own query stands, if it is a subquery or a part of a WITH.
    query: Option<Range<usize>>,
}

/// The tables of one query.
pub struct Outline {
    tokens: Vec<Token>,
    /// Where each token starts in the text.
    starts: Vec<usize>,
    /// The position of each query's first word: its SELECT, or a FROM that comes before that.
    heads: Vec<usize>,
    mentions: Vec<Mention>,
}

impl Outline {
    /// That of a query's text.
    pub fn of(query: &str) -> Self {
        let solid = lexer::solid_tokens(query).into_iter();
        let (tokens, starts) = solid.map(|(token, span)| (token, span.start)).unzip();
        let mut outline = Self {
            tokens,
            starts,
            heads: vec![],
            mentions: vec![],
        };
        outline.heads = outline.find_heads();
        outline.mentions = outline
            .table_places()
            .into_iter()
            .filter_map(|at| outline.mention(at))
            .collect();
        outline
    }

    /// The names of the tables that it takes from outside.
    pub fn tables(&self) -> impl Iterator<Item = &str> {
        let outer = self.mentions.iter().filter(|each| each.query.is_none());
        outer.filter_map(|each| self.tokens[each.at].name())
    }

    /// Whether the text ends where a table must follow.
    pub fn awaits_a_table(&self) -> bool {
        self.table_places().last() == Some(&self.tokens.len())
    }

    /// The table from outside that a name before a dot stands for.
    pub fn table_called(&self, name: &str) -> Option<&str> {
        let is_called = |each: &&Mention| {
            let called = self.tokens[each.alias.unwrap_or(each.at)].name();
            each.query.is_none() && called.is_some_and(|called| same_name(called, name))
        };
        self.tokens[self.mentions.iter().find(is_called)?.at].name()
    }

    /// Whether the name that starts at this byte can be a column of a table that `is_wanted`.
    pub fn is_column_of(&self, start: usize, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        let at = self.starts.partition_point(|other| *other < start);
        let is_a_table = |each: &Mention| each.at == at || each.alias == Some(at);
        if self.is_symbol(at + 1, '.')
            || self.mentions.iter().any(is_a_table)
            || self.defined_at(at).is_some()
        {
            return false;
        }
        let qualifier = (at > 1 && self.is_symbol(at - 1, '.'))
            .then(|| self.tokens[at - 2].name())
            .flatten();
        let fits = |each: &&Mention| {
            let called = self.tokens[each.alias.unwrap_or(each.at)].name();
            qualifier.is_none_or(|table| called.is_some_and(|called| same_name(called, table)))
        };
        // A subquery may name a table of the queries around it.
        let mut select = self.select_of(at);
        while let Some(own) = select {
            let is_own = |each: &&Mention| self.select_of(each.at) == select;
            let mut meant = self.mentions.iter().filter(is_own).filter(fits).peekable();
            if meant.peek().is_some() {
                return meant.any(|each| self.draws_on(each, is_wanted));
            }
            select = self.opening(own).and_then(|open| self.select_of(open));
        }
        false
    }

    fn draws_on(&self, mention: &Mention, is_wanted: &dyn Fn(&str) -> bool) -> bool {
        let Some(query) = &mention.query else {
            return self.tokens[mention.at].name().is_some_and(is_wanted);
        };
        let mut inner = self.mentions.iter().filter(|each| query.contains(&each.at));
        inner.any(|each| self.draws_on(each, is_wanted))
    }

    fn is_symbol(&self, at: usize, symbol: char) -> bool {
        self.tokens.get(at) == Some(&Token::Symbol(symbol))
    }

    fn is_word(&self, at: usize, words: &[&str]) -> bool {
        self.tokens
            .get(at)
            .is_some_and(|token| words.iter().any(|word| token.is_word(word)))
    }

    /// The bracket that closes the one at a position, or else the end.
    fn closing(&self, open: usize) -> usize {
        let mut depth = 0;
        let closes = |at: &usize| {
            depth += i32::from(self.is_symbol(*at, '(')) - i32::from(self.is_symbol(*at, ')'));
            depth == 0
        };
        (open..self.tokens.len())
            .find(closes)
            .unwrap_or(self.tokens.len())
    }

    /// The nearest bracket that is open at a position.
    fn opening(&self, token: usize) -> Option<usize> {
        let mut depth = 0;
        (0..token).rev().find(|at| {
            depth += i32::from(self.is_symbol(*at, ')')) - i32::from(self.is_symbol(*at, '('));
            depth < 0
        })
    }

    fn find_heads(&self) -> Vec<usize> {
        // At each depth, whether a query may start, and whether one that has still lacks a SELECT.
        let (mut state, mut outer, mut heads) = ((true, false), vec![], vec![]);
        for at in 0..self.tokens.len() {
            let (may_start, lacks_select) = state;
            if self.is_symbol(at, '(') {
                outer.push(state);
                state = (self.is_word(at + 1, &["from", "with"]), false);
            } else if self.is_symbol(at, ')') {
                state = outer.pop().unwrap_or_default();
            } else if self.is_word(at, &["union", "intersect", "except"]) {
                state = (!self.is_symbol(at + 1, '('), false);
            } else if self.is_word(at, &["select"]) {
                heads.extend((!lacks_select).then_some(at));
                state = (false, false);
            } else if may_start && self.is_word(at, &["from"]) {
                heads.push(at);
                state = (false, true);
            }
        }
        heads
    }

    fn is_head(&self, at: usize) -> bool {
        self.heads.binary_search(&at).is_ok()
    }

    /// The head of the query that a token belongs to.
    fn select_of(&self, token: usize) -> Option<usize> {
        let mut depth: usize = 0;
        (0..token).rev().find(|at| {
            depth = (depth + usize::from(self.is_symbol(*at, ')')))
                .saturating_sub(usize::from(self.is_symbol(*at, '(')));
            depth == 0 && self.is_head(*at)
        })
    }

    /// The positions at which a table can start.
    fn table_places(&self) -> Vec<usize> {
        #[derive(Clone, Copy, PartialEq)]
        enum Clause {
            Select,
            From,
            Other,
        }
        let (mut clause, mut outer, mut places) = (Clause::Other, vec![], vec![]);
        for at in 0..self.tokens.len() {
            let is_a_place = places.last() == Some(&at);
            if self.is_symbol(at, '(') {
                outer.push(clause);
                let is_a_join =
                    is_a_place && !self.is_word(at + 1, &["select", "with", "values", "from"]);
                clause = if is_a_join {
                    Clause::From
                } else {
                    Clause::Other
                };
                places.extend(is_a_join.then_some(at + 1));
            } else if self.is_symbol(at, ')') {
                clause = outer.pop().unwrap_or(Clause::Other);
            } else if self.is_word(at, &["select"]) {
                clause = Clause::Select;
            } else if self.is_head(at)
                || clause == Clause::Select
                    && self.is_word(at, &["from"])
                    && !self.is_word(at - 1, &["distinct"])
                || clause == Clause::From
                    && !is_a_place
                    && (self.is_word(at, &["join"]) || self.is_symbol(at, ','))
            {
                clause = Clause::From;
                places.push(at + 1);
            } else if clause == Clause::From
                && !is_a_place
                && self.is_word(at, &ENDS_A_FROM)
                && !self.is_symbol(at - 1, '.')
                && !self.is_symbol(at + 1, '.')
            {
                clause = Clause::Other;
            }
        }
        places
    }

    /// The query of the part of a WITH whose name stands at a position.
    fn defined_at(&self, at: usize) -> Option<Range<usize>> {
        let after_names = if self.is_symbol(at + 1, '(') {
            self.closing(at + 1) + 1
        } else {
            at + 1
        };
        let mut open = after_names + 1;
        while self.is_word(open, &["not", "materialized"]) {
            open += 1;
        }
        (self.is_word(after_names, &["as"]) && self.is_symbol(open, '('))
            .then(|| open + 1..self.closing(open))
    }

    fn mention(&self, at: usize) -> Option<Mention> {
        let (query, last) = if self.is_symbol(at, '(') {
            (Some(at + 1..self.closing(at)), self.closing(at))
        } else {
            let name = self.tokens.get(at)?.name()?;
            let namesakes = (0..at).filter(|earlier| {
                self.tokens[*earlier]
                    .name()
                    .is_some_and(|other| same_name(name, other))
            });
            (
                namesakes
                    .filter_map(|earlier| self.defined_at(earlier))
                    .rfind(|query| query.end < at),
                at,
            )
        };
        let next = last + 1 + usize::from(self.is_word(last + 1, &["as"]));
        let is_alias = self
            .tokens
            .get(next)
            .is_some_and(|token| token.name().is_some())
            && !self.is_word(next, &ENDS_A_FROM)
            && !self.is_word(next, &FOLLOWS_A_TABLE);
        Some(Mention {
            at,
            alias: is_alias.then_some(next),
            query,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Outline;

    #[test]
    fn a_table_is_awaited_only_in_a_from() {
        for (query, awaits) in [
            ("SELECT 1 FROM ", true),
            ("SELECT 1 FROM a x, ", true),
            ("SELECT 1 FROM a JOIN b ON f(c, d), ", true),
            ("SELECT 1 FROM a LEFT JOIN ", true),
            ("", false),
            ("SELECT a, ", false),
            ("SELECT extract(year FROM ", false),
            ("SELECT a IS DISTINCT FROM ", false),
            ("SELECT 1 FROM a JOIN b USING (c, ", false),
            ("SELECT 1 FROM a GROUP BY b, ", false),
        ] {
            assert_eq!(Outline::of(query).awaits_a_table(), awaits, "{query}");
        }
    }
}
