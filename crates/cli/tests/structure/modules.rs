//! Which modules of a crate name which.

use crate::source::Module;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

/// Every path of two or more names in the code, with the lists of a `use` spread out.
fn paths(code: TokenStream, prefix: &[String], found: &mut Vec<Vec<String>>) {
    let (mut path, mut colons) = (prefix.to_vec(), if prefix.is_empty() { 0 } else { 2 });
    for token in code {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
            TokenTree::Ident(name) if colons == 2 => {
                path.push(name.to_string());
                colons = 0;
            }
            TokenTree::Group(list) if colons == 2 && list.delimiter() == Delimiter::Brace => {
                paths(list.stream(), &std::mem::take(&mut path), found);
                colons = 0;
            }
            other => {
                if path.len() + colons / 2 > 1 {
                    found.push(path.clone());
                }
                path.clear();
                colons = 0;
                match other {
                    TokenTree::Ident(name) => path.push(name.to_string()),
                    TokenTree::Group(group) => paths(group.stream(), &[], found),
                    TokenTree::Punct(mark) if mark.as_char() == ',' && !prefix.is_empty() => {
                        (path, colons) = (prefix.to_vec(), 2)
                    }
                    _ => {}
                }
            }
        }
    }
    if path.len() > prefix.len().max(1) {
        found.push(path);
    }
}

/// The module that a path leads into, if it is one of the crate's.
fn resolved(path: &[String], from: &Module, all: &BTreeMap<Module, String>) -> Option<Module> {
    let mut module = from.clone();
    for (at, name) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if all.contains_key(&child) => module = child,
            _ if at == 0 => return None,
            _ => {
                // An exported macro is named from the root, wherever it is written.
                let defines = |(_, code): &(&Module, &String)| {
                    module.is_empty() && code.contains(&format!("macro_rules! {name} "))
                };
                return Some(
                    all.iter()
                        .find(defines)
                        .map_or(module.clone(), |(module, _)| module.clone()),
                );
            }
        }
    }
    Some(module)
}

/// Modules that lead back to the first, if there are any. A re-export counts as a use.
pub fn cycle(all: &BTreeMap<Module, String>) -> Option<Vec<String>> {
    let mut uses: BTreeMap<&Module, BTreeSet<Module>> = BTreeMap::new();
    for (module, code) in all {
        let mut found = vec![];
        let without_tests = code.split("#[cfg(test)]").next().unwrap();
        paths(without_tests.parse().unwrap(), &[], &mut found);
        let used = found.iter().filter_map(|path| resolved(path, module, all));
        uses.insert(module, used.filter(|used| used != module).collect());
    }
    // What is left when those that use nothing have been taken away, again and again, is tangled.
    while let Some(free) = uses
        .keys()
        .find(|module| uses[**module].iter().all(|used| !uses.contains_key(used)))
    {
        uses.remove(*free);
    }
    let mut walk = vec![*uses.keys().next()?];
    loop {
        let next = uses[walk[walk.len() - 1]]
            .iter()
            .find(|used| uses.contains_key(used))?;
        if let Some(start) = walk.iter().position(|module| *module == next) {
            return Some(
                walk[start..]
                    .iter()
                    .map(|module| format!("crate::{}", module.join("::")))
                    .collect(),
            );
        }
        walk.push(next);
    }
}

#[test]
fn a_cycle_is_found_however_it_is_spelled() {
    let has_cycle = |root: &str, inner: &str| {
        let files = [
            ("", root),
            ("a", "use crate::b::{inner::Deep, Other};"),
            ("b", ""),
            ("b inner", inner),
        ];
        let modules = files.map(|(path, code)| {
            (
                path.split_whitespace().map(String::from).collect(),
                code.to_owned(),
            )
        });
        cycle(&modules.into()).is_some()
    };
    assert!(!has_cycle(
        "pub use a::A;",
        "use std::fmt; use super::Other; // crate::a"
    ));
    assert!(has_cycle("pub use a::A;", "use crate::A;"));
    for inner in [
        "use crate::a::A;",
        "use crate::{b, a};",
        "use super::super::a::*;",
        "fn f() { g!(crate::a::h()) }",
    ] {
        assert!(has_cycle("", inner), "{inner}");
    }
}
