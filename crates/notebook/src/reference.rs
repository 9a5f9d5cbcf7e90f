//! The step reference page, generated from the declarations.

use crate::field::{Control, Field};
use crate::functions::{Function, Signature};
use crate::idioms::{IDIOMS, Idiom};
use crate::steps::{Group, SPECS};
use std::fmt::Write;

/// The reference of steps and functions, as Markdown.
pub fn page() -> String {
    let mut page = String::from(
        "# Step reference\n\nGenerated from the step declarations by `QUERN_UPDATE=1 cargo test \
         -p quern-notebook`. Every example is also a test. A blank cell is a missing value.\n",
    );
    for group in Group::ALL {
        _ = write!(page, "\n## {group}\n");
        for spec in SPECS.iter().filter(|spec| spec.group == *group) {
            _ = write!(
                page,
                "\n### {} (`{}`)\n\n{}\n",
                spec.name, spec.id, spec.help
            );
            let fields = (spec.fields)();
            if !fields.is_empty() {
                page +=
                    "\n| Setting | In the form | Takes | Default |\n| --- | --- | --- | --- |\n";
                field_rows(&mut page, "", &fields);
            }
            let example = &spec.example;
            if !example.output.is_empty() {
                let settings = example.settings();
                _ = write!(
                    page,
                    "\nWith `{settings}`:\n\n```text\n{}\n```\n",
                    side_by_side(example.input, example.output)
                );
            }
        }
    }
    page += "\n## Functions\n\nFormulas and SQL share these. SQL adds the aggregates listed in \
             [formulas.md](formulas.md).\n\n| Function | Meaning | Example | Value |\n| --- | --- \
             | --- | --- |\n";
    for function in Function::ALL {
        let Signature {
            usage,
            meaning,
            example,
            example_value,
            ..
        } = function.signature();
        _ = writeln!(
            page,
            "| `{usage}` | {meaning} | `{example}` | {example_value} |"
        );
    }
    page += "\n## Spreadsheet functions\n\nFormulas have these too.\n\n\
             | Function | Meaning | Example | Value |\n\
             | --- | --- | --- | --- |\n";
    for Idiom {
        usage,
        meaning,
        example,
        example_value,
    } in IDIOMS
    {
        _ = writeln!(
            page,
            "| `{usage}` | {meaning} | `{example}` | {example_value} |"
        );
    }
    page
}

fn field_rows(page: &mut String, prefix: &str, fields: &[Field]) {
    for field in fields {
        let takes = match &field.control {
            Control::Choice(options) | Control::Choices(options) => options
                .iter()
                .map(|(id, _)| format!("`{id}`"))
                .collect::<Vec<_>>()
                .join(", "),
            Control::Columns => "column names, or `all`, `numeric`, `text`, `date`".into(),
            Control::Records(_) | Control::Items | Control::Order | Control::Files => {
                "a list".into()
            }
            Control::Table | Control::Model => "a cell's id".into(),
            Control::Flag => "`true`, `false`".into(),
            Control::Number | Control::Slider => "a number".into(),
            Control::Column => "a column name".into(),
            _ => "text".into(),
        };
        _ = writeln!(
            page,
            "| `{prefix}{}` | {} | {takes} | `{}` |",
            field.key,
            field.label,
            field.default()
        );
        if let Control::Records(inner) = &field.control {
            field_rows(page, &format!("{}[].", field.key), inner);
        }
    }
}

fn side_by_side(before: &str, after: &str) -> String {
    let before: Vec<&str> = before.lines().collect();
    let after: Vec<&str> = after.lines().collect();
    let width = before
        .iter()
        .map(|line| line.chars().count())
        .max()
        .unwrap_or(0);
    let line = |at: usize| {
        let [left, right] = [&before, &after].map(|lines| lines.get(at).copied().unwrap_or(""));
        format!(
            "{left:width$}   {}   {right}",
            if at == 0 { "→" } else { " " }
        )
        .trim_end()
        .to_owned()
    };
    (0..before.len().max(after.len()))
        .map(line)
        .collect::<Vec<_>>()
        .join("\n")
}
