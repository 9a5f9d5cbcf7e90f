//! The rules of docs/architecture.md, checked against the source.

mod modules;
mod source;

use source::{Crate, crates, root};
use std::collections::{BTreeMap, BTreeSet};

const WIDTH: usize = 100;

/// Each crate's layer, as the table in the architecture document gives it.
fn layers() -> BTreeMap<String, u32> {
    let document = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let row = |line: &str| {
        let mut cells = line.strip_prefix('|')?.split('|').map(str::trim);
        let layer = cells.next()?.parse().ok()?;
        Some((cells.next()?.split('`').nth(1)?.to_owned(), layer))
    };
    document.lines().filter_map(row).collect()
}

fn words(each: &Crate) -> BTreeSet<&str> {
    each.modules
        .values()
        .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'))
        .collect()
}

#[test]
fn a_crate_depends_only_on_lower_layers() {
    let (layers, crates) = (layers(), crates());
    assert_eq!(
        layers.keys().collect::<Vec<_>>(),
        crates.iter().map(|each| &each.name).collect::<Vec<_>>()
    );
    for Crate {
        name, dependencies, ..
    } in &crates
    {
        assert_eq!(dependencies.is_empty(), layers[name] == 0, "{name}");
        for dependency in dependencies {
            assert!(
                layers[dependency] < layers[name],
                "{name} depends on {dependency}"
            );
        }
    }
}

#[test]
fn the_page_links_no_tables_and_no_models() {
    let crates = crates();
    let mut linked = vec!["page"];
    while let Some(name) = linked.pop() {
        assert!(!["table", "learn"].contains(&name));
        let each = crates.iter().find(|each| each.name == name).unwrap();
        linked.extend(each.dependencies.iter().map(String::as_str));
    }
}

#[test]
fn no_crate_has_a_cycle_among_its_modules() {
    let cycles = crates()
        .into_iter()
        .filter_map(|each| Some((modules::cycle(&each.modules)?, each.name)));
    assert_eq!(cycles.collect::<Vec<_>>(), []);
}

#[test]
fn no_crate_but_the_page_is_more_than_a_quarter_of_the_source() {
    let lines = |each: &Crate| {
        each.modules
            .values()
            .map(|code| code.lines().count())
            .sum::<usize>()
    };
    let crates = crates();
    let all: usize = crates.iter().map(lines).sum();
    for each in crates.iter().filter(|each| each.name != "page") {
        assert!(
            lines(each) * 4 <= all,
            "{} has {} of {all} lines",
            each.name,
            lines(each)
        );
    }
}

/// rustfmt leaves long strings, comments and macros as they are.
#[test]
fn no_line_is_too_wide() {
    let mut wide = vec![];
    for each in crates() {
        for (module, code) in &each.modules {
            let long = code
                .lines()
                .zip(1..)
                .filter(|(line, _)| line.chars().count() > WIDTH);
            wide.extend(
                long.map(|(_, number)| {
                    format!("{} {}, line {number}", each.name, module.join("::"))
                }),
            );
        }
    }
    assert!(wide.is_empty(), "{wide:#?}");
}

/// Leptos does not remove such a listener when it redraws, so a click would act on old data too.
#[test]
fn no_listener_is_put_on_a_component() {
    let page = crates().into_iter().find(|each| each.name == "page");
    for (module, code) in page.unwrap().modules {
        for tag in code.split('<').skip(1) {
            let is_component = tag.starts_with(char::is_uppercase);
            let attributes = tag.split("/>").next().unwrap();
            assert!(
                !(is_component && attributes.contains(" on:")),
                "{module:?}: <{attributes}"
            );
        }
    }
}

/// The name of the public item that a line starts.
fn item_name(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix("pub ")?;
    let kinds = [
        "const fn ",
        "fn ",
        "struct ",
        "enum ",
        "trait ",
        "const ",
        "type ",
    ];
    let name = kinds.iter().find_map(|kind| rest.strip_prefix(kind))?;
    name.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .filter(|name| !name.is_empty())
}

/// An item counts as used if its module is exported, and a crate that depends on its own has its
/// name.
#[test]
fn what_another_crate_uses_is_documented() {
    let (crates, mut bare) = (crates(), vec![]);
    for each in &crates {
        let users = crates
            .iter()
            .filter(|other| other.dependencies.contains(&each.name));
        let used: BTreeSet<&str> = users.flat_map(words).collect();
        let lib = &each.modules[&vec![]];
        let is_exported = |top: &String| {
            lib.contains(&format!("pub mod {top};")) || lib.contains(&format!("pub use {top}::"))
        };
        for (module, code) in each
            .modules
            .iter()
            .filter(|(module, _)| module.first().is_none_or(is_exported))
        {
            let mut has_doc = false;
            for line in code
                .lines()
                .map(str::trim_start)
                .filter(|line| !line.starts_with("#["))
            {
                if let Some(name) = item_name(line).filter(|name| used.contains(name) && !has_doc) {
                    bare.push(format!("{} {}::{name}", each.name, module.join("::")));
                }
                has_doc = line.starts_with("///");
            }
        }
    }
    assert!(bare.is_empty(), "{bare:#?}");
}
