//! Steps on text.

use super::assignments::{
    Lower, assigned, case, in_place, missing_if_blank, named, one, replaced, several,
};
use super::extraction::first_number;
use super::literals::{outcomes, text_outcome};
use super::meanings::Meaning;
use crate::expr::{Assignment, Expr, Literal, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::refuse;
use crate::schema::Accepts::{Any, Textual};
use crate::schema::{ColumnInfo, Kind};
use crate::steps::{
    AssignKeyword, Case, ChangeCase, CombineText, DecimalMark, ExtractText, Gaps, MapValues, Piece,
    ReplaceText, Side, SplitText, TextPart, Trim,
};

/// Spelled out, because Rust's and Java's `\s` differ on the no-break space.
const SPACE: &str = r"[\s\u00a0]";
const WORD: &str = r"\p{L}+";

/// A text as a pattern that matches only itself.
fn escaped(text: &str) -> String {
    let mut pattern = String::new();
    for letter in text.chars() {
        if r"\.+*?()|[]{}^$".contains(letter) {
            pattern.push('\\');
        }
        pattern.push(letter);
    }
    pattern
}

impl Lower for Trim {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        in_place(schema, &self.columns, Textual, |own| {
            if self.inside {
                Function::Trim.of([replaced(own, &format!("{SPACE}+"), " ")])
            } else {
                replaced(own, &format!("^{SPACE}+|{SPACE}+$"), "")
            }
        })
    }
}

/// `initcap` starts a word only after a space, so a marked space goes wherever else one starts.
fn title_case(text: Expr) -> Expr {
    const MARKED_SPACE: &str = "\u{e000} ";
    const AFTER_A_SIGN: &str = r#"([-–—/&.(\[{"“«¿¡\t\n\u00a0]|(?:^| )['‘])"#;
    const AFTER_A_PREFIX: &str = r"((?:^| )(?:[odlODL]['’]|[mM][cC]))(\p{L}{2})";
    let parted = replaced(text, AFTER_A_SIGN, &format!("$1{MARKED_SPACE}"));
    let parted = replaced(parted, AFTER_A_PREFIX, &format!("$1{MARKED_SPACE}$2"));
    Function::Replace.of([
        Function::InitCap.of([parted]),
        Expr::text(MARKED_SPACE),
        Expr::text(""),
    ])
}

impl Lower for ChangeCase {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        in_place(schema, &self.columns, Textual, |own| match self.case {
            Case::Lower => Function::Lower.of([own]),
            Case::Upper => Function::Upper.of([own]),
            Case::Title => title_case(own),
        })
    }
}

impl Lower for ReplaceText {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let is_pattern = self.pattern && !self.find.is_empty();
        let function = if is_pattern {
            Function::RegexpReplace
        } else {
            Function::Replace
        };
        in_place(schema, &self.columns, Textual, |own| {
            function.of([own, Expr::text(&self.find), Expr::text(&self.with)])
        })
    }
}

impl Lower for SplitText {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let own = one(schema, &self.column, Textual)?;
        if self.marker.is_empty() {
            refuse!("Type the marker to split at, such as a comma or a space.");
        }
        let part = |n: usize| {
            let piece =
                Function::SplitPart.of([own.clone(), Expr::text(&self.marker), Expr::count(n)]);
            assigned(
                format!("{}_{n}", self.column),
                missing_if_blank(Function::Trim.of([piece])),
            )
        };
        Ok((1..=self.parts).map(part).collect())
    }
}

impl Lower for TextPart {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let markers = self.markers.iter().filter(|marker| !marker.is_empty());
        let markers = markers
            .map(|marker| escaped(marker))
            .collect::<Vec<_>>()
            .join("|");
        let (pattern, kept) = match self.side {
            Side::BeforeFirst => (format!("(?s)(?:{markers}).*"), ""),
            Side::BeforeLast => (format!("(?s)^(.*)(?:{markers}).*"), "$1"),
            Side::AfterFirst => (format!("(?s)^.*?(?:{markers})"), ""),
            Side::AfterLast => (format!("(?s)^.*(?:{markers})"), ""),
        };
        in_place(schema, &self.columns, Textual, |own| {
            let cut = if markers.is_empty() {
                own
            } else {
                replaced(own, &pattern, kept)
            };
            if self.trim {
                Function::Trim.of([cut])
            } else {
                cut
            }
        })
    }
}

impl Lower for ExtractText {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let own = one(schema, &self.column, Textual)?;
        let found = |pattern: &str| {
            missing_if_blank(Function::RegexpExtract.of([
                own.clone(),
                Expr::text(pattern),
                Expr::count(self.group),
            ]))
        };
        let piece = match self.piece {
            Piece::Number => first_number(own, self.decimal == DecimalMark::Comma),
            Piece::Word => found(WORD),
            Piece::Pattern => found(&self.pattern),
        };
        named(&self.name, piece)
    }
}

impl Lower for CombineText {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mut arguments = vec![Expr::text(&self.between)];
        for column in several(schema, &self.columns, Any)? {
            arguments.push(Expr::column(&column.name));
        }
        named(
            &self.name,
            missing_if_blank(Function::ConcatWs.of(arguments)),
        )
    }
}

impl Lower for MapValues {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let mappings: Vec<_> = self
            .mappings
            .iter()
            .filter(|each| !each.from.is_empty())
            .collect();
        let typed: Vec<&str> = mappings.iter().map(|each| each.to.as_str()).collect();
        let mut all = vec![];
        for column in several(schema, &self.columns, Any)? {
            let own = Expr::column(&column.name);
            let results = outcomes(&typed, column.kind.is_numeric());
            let gives_text = results
                .iter()
                .any(|result| matches!(result, Expr::Literal(Literal::Text(_))));
            let mut arms = vec![];
            for (mapping, result) in mappings.iter().zip(results) {
                arms.push([
                    Meaning::of(&column, &mapping.from)?.test(Operator::Equal),
                    result,
                ]);
            }
            let otherwise = if gives_text && column.kind != Kind::Text {
                Operator::Cast(Kind::Text).of([own])
            } else {
                own
            };
            all.push(assigned(column.name, case(arms, otherwise)));
        }
        Ok(all)
    }
}

impl Lower for AssignKeyword {
    fn assignments(&self, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
        let small = Function::Lower.of([one(schema, &self.column, Textual)?]);
        let arm = |keyword: &String| {
            let test = Function::Contains.of([small.clone(), Expr::text(&keyword.to_lowercase())]);
            [test, Expr::text(keyword)]
        };
        let mut arms: Vec<[Expr; 2]> = self.keywords.iter().map(arm).collect();
        if self.gaps != Gaps::Otherwise && !self.otherwise.is_empty() {
            arms.push([
                Operator::IsMissing.of([Expr::column(&self.column)]),
                Expr::MISSING,
            ]);
        }
        named(&self.name, case(arms, text_outcome(&self.otherwise)))
    }
}
