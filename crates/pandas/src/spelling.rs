//! Columns, types and orders in pandas.

use codegen::python::{dict, flag, joined, list, text, texts};
use codegen::{Context, INPUT};
use notebook::{ColumnInfo, Kind};

const RESERVED: &str = "False None True and as assert async await break class continue def del \
                        elif else except finally for from global if import in is lambda \
                        nonlocal not or pass raise return try while with yield";

/// A column of the step's input.
pub fn col(name: &str) -> String {
    of(INPUT, name)
}

pub fn of(table: &str, name: &str) -> String {
    format!("{table}[{}]", text(name))
}

pub fn some(table: &str, names: &[String]) -> String {
    format!("{table}[{}]", texts(names))
}

/// These types hold gaps, and their tests are missing where a value is, as Quern's are.
pub fn dtype(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "\"Int64\"",
        Kind::Number => "\"Float64\"",
        Kind::Text => "\"string\"",
        Kind::Boolean => "\"boolean\"",
        Kind::Date | Kind::Datetime => "\"datetime64[us]\"",
        Kind::Time | Kind::Duration => "\"timedelta64[us]\"",
    }
}

pub fn dtypes<'a>(columns: impl IntoIterator<Item = &'a ColumnInfo>) -> String {
    let entry = |each: &'a ColumnInfo| (&each.name, dtype(each.kind).to_owned());
    dict(columns.into_iter().map(entry))
}

/// Whether pandas would take it for another: a date for a datetime, or a time for a duration.
fn is_hidden(kind: Kind) -> bool {
    matches!(kind, Kind::Date | Kind::Time)
}

/// The columns of such types, as a dict, if there are any.
pub fn hidden_kinds(columns: &[ColumnInfo]) -> Option<String> {
    let hidden = columns.iter().filter(|each| is_hidden(each.kind));
    let hidden = Vec::from_iter(hidden.map(|each| (&each.name, text(each.kind.name()))));
    (!hidden.is_empty()).then(|| dict(hidden))
}

/// The last argument of a helper that writes values of a type.
pub fn kind_argument(kind: Option<Kind>) -> String {
    let hidden = kind.filter(|kind| is_hidden(*kind));
    hidden.map_or(String::new(), |kind| format!(", {}", text(kind.name())))
}

/// Whether a name can be a keyword argument. Python would respell letters of some other scripts.
fn is_plain(name: &str) -> bool {
    let is_letter = |c: char| {
        c.is_ascii_alphabetic()
            || (c.is_alphabetic() && matches!(c, 'À'..='ı' | 'Ł'..='ň' | 'Ŋ'..='ž' | 'Ά'..='ώ'))
            || matches!(c, '_' | 'Ѐ'..='ӿ' if c == '_' || c.is_alphabetic())
            || matches!(c, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
    };
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit())
        && !RESERVED.split(' ').any(|word| word == name)
}

/// Keyword arguments, through a dict where a name could not be one.
pub fn keywords<'a>(all: impl IntoIterator<Item = (&'a String, String)>) -> String {
    let all = Vec::from_iter(all);
    let run = |run: &[(&String, String)]| match run[0] {
        (name, _) if !is_plain(name) => format!("**{}", dict(run.iter().cloned())),
        _ => joined(run.iter().map(|(name, value)| format!("{name}={value}"))),
    };
    joined(
        all.chunk_by(|(a, _), (b, _)| is_plain(a) == is_plain(b))
            .map(run),
    )
}

/// A table with some columns added or replaced.
pub fn assigned<'a>(table: &str, all: impl IntoIterator<Item = (&'a String, String)>) -> String {
    let all = Vec::from_iter(all);
    if all.iter().any(|(name, _)| *name == "self") {
        return format!("{table}.pipe(with_columns, {})", dict(all));
    }
    match keywords(all) {
        none if none.is_empty() => table.into(),
        all => format!("{table}.assign({all})"),
    }
}

/// The call that sorts by some keys, each of which may descend, as the step did.
pub fn sorting(keys: &[(&str, bool)], context: Context) -> String {
    let (mut names, mut ascending, mut orders) = (vec![], vec![], vec![]);
    for &(name, descends) in keys {
        if names.contains(&text(name)) {
            continue;
        }
        // What is outside a sequence is last both ways, so the sequence itself is turned round.
        let mut listed = context.order(name).unwrap_or_default().to_vec();
        if descends {
            listed.reverse();
        }
        names.push(text(name));
        ascending.push(!descends || !listed.is_empty());
        if !context.sorts_plainly(name) {
            orders.push(format!("{}: {}", text(name), texts(&listed)));
        }
    }
    if names.is_empty() {
        return String::new();
    }
    let mut arguments = vec![list(names)];
    if ascending.contains(&false) {
        let each = ascending.iter().map(|up| flag(*up).to_owned());
        arguments.push(format!("ascending={}", list(each)));
    }
    if !orders.is_empty() {
        arguments.push(format!("key=in_order({{{}}})", joined(orders)));
    }
    format!(".sort_values({}, kind=\"stable\")", joined(arguments))
}

pub fn ascending(keys: &[String], context: Context) -> String {
    let keys = Vec::from_iter(keys.iter().map(|key| (key.as_str(), false)));
    sorting(&keys, context)
}

/// A column of a table, in its order.
pub fn in_its_order(table: &str, name: &str, context: Context) -> String {
    of(
        &format!("{table}{}", sorting(&[(name, false)], context)),
        name,
    )
}

/// The call that groups by some keys, with missing as a group of its own.
pub fn grouping(keys: &[String]) -> String {
    format!(".groupby({}, dropna=False)", texts(keys))
}
