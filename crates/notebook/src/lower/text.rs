use super::conditions::outcomes;
use super::*;
use crate::lexer::text;
use crate::schema::Accepts::{Any, Textual};
use crate::schema::Kind;
use crate::steps::{
    AssignKeyword, Case, ChangeCase, CombineText, ExtractText, MapValues, Piece, ReplaceText, Side, SplitText,
    TextPart, Trim,
};

/// Spelled out, because Rust's and Java's `\s` differ on the no-break space.
const SPACE: &str = r"[\s\u00a0]";

fn trimmed(formula: &str) -> String {
    format!("regexp_replace({formula}, '^{SPACE}+|{SPACE}+$', '')")
}

pub fn trim(step: &Trim, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let shrunk = |name: &str| format!("trim(regexp_replace({name}, '{SPACE}+', ' '))");
    in_place(schema, &step.columns, Textual, |name| if step.inside { shrunk(name) } else { trimmed(name) })
}

pub fn change_case(step: &ChangeCase, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let function = if step.case == Case::Title { "initcap" } else { step.case.id() };
    in_place(schema, &step.columns, Textual, |name| format!("{function}({name})"))
}

pub fn replace(step: &ReplaceText, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let function = if step.pattern && !step.find.is_empty() { "regexp_replace" } else { "replace" };
    in_place(schema, &step.columns, Textual, |name| {
        format!("{function}({name}, {}, {})", text(&step.find), text(&step.with))
    })
}

pub fn split(step: &SplitText, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let name = one(schema, &step.column, Textual)?;
    if step.marker.is_empty() {
        refuse!("Type the marker to split at, such as a comma or a space.");
    }
    let part = |n: usize| {
        (format!("{}_{n}", step.column), format!("nullif(trim(split_part({name}, {}, {n})), '')", text(&step.marker)))
    };
    Ok((1..=step.parts).map(part).collect())
}

pub fn part(step: &TextPart, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let escaped = |marker: &String| {
        marker
            .chars()
            .flat_map(|c| r"\.+*?()|[]{}^$".contains(c).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    let markers = step.markers.iter().filter(|marker| !marker.is_empty()).map(escaped).collect::<Vec<_>>().join("|");
    let (pattern, kept) = match step.side {
        Side::BeforeFirst => (format!("(?s)(?:{markers}).*"), ""),
        Side::BeforeLast => (format!("(?s)^(.*)(?:{markers}).*"), "$1"),
        Side::AfterFirst => (format!("(?s)^.*?(?:{markers})"), ""),
        Side::AfterLast => (format!("(?s)^.*(?:{markers})"), ""),
    };
    in_place(schema, &step.columns, Textual, |name| {
        let cut = if markers.is_empty() {
            name.into()
        } else {
            format!("regexp_replace({name}, {}, '{kept}')", text(&pattern))
        };
        if step.trim { format!("trim({cut})") } else { cut }
    })
}

pub fn extract(step: &ExtractText, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let name = one(schema, &step.column, Textual)?;
    let found = |pattern: &str| format!("nullif(regexp_extract({name}, {}, {}), '')", text(pattern), step.group);
    let formula = match step.piece {
        Piece::Number => format!(
            "CAST(replace({}, ',', '') AS DOUBLE)",
            found(r"-?(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?")
        ),
        Piece::Word => found(r"\p{L}+"),
        Piece::Pattern => found(&step.pattern),
    };
    named(&step.name, formula)
}

pub fn combine(step: &CombineText, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let names: String =
        several(schema, &step.columns, Any)?.iter().map(|column| format!(", {}", lexer::name(&column.name))).collect();
    named(&step.name, format!("nullif(concat_ws({}{names}), '')", text(&step.between)))
}

pub fn map_values(step: &MapValues, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let mappings: Vec<_> = step.mappings.iter().filter(|each| !each.from.is_empty()).collect();
    let assignment = |column: ColumnInfo| {
        let name = lexer::name(&column.name);
        let results =
            outcomes(&mappings.iter().map(|each| each.to.as_str()).collect::<Vec<_>>(), column.kind.is_numeric());
        let becomes_text = column.kind != Kind::Text && results.iter().any(|result| result.starts_with('\''));
        let tests = mappings.iter().map(|each| Ok(format!("{name} = {}", literal(&each.from, &column)?)));
        let arms = tests.collect::<Result<Vec<_>>>()?.into_iter().zip(results).collect();
        Ok((column.name, case(arms, &if becomes_text { format!("CAST({name} AS STRING)") } else { name })))
    };
    several(schema, &step.columns, Any)?.into_iter().map(assignment).collect()
}

pub fn assign_keyword(step: &AssignKeyword, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let name = one(schema, &step.column, Textual)?;
    let arm = |keyword: &String| (format!("contains(lower({name}), {})", text(&keyword.to_lowercase())), text(keyword));
    named(&step.name, case(step.keywords.iter().map(arm).collect(), &outcomes(&[&step.otherwise], false)[0]))
}
