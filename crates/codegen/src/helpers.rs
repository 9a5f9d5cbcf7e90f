//! Picks the Python helpers, and the imports, that a script uses.

use crate::wrapping::bare_characters;
use std::collections::{BTreeMap, BTreeSet};

/// Past this, ruff wants a line for each name.
const LONGEST_IMPORT: usize = 88;

const PACKAGES: [&str; 8] = [
    "matplotlib",
    "numpy",
    "pandas",
    "pyarrow",
    "pyspark",
    "scipy",
    "sklearn",
    "statsmodels",
];

/// The helpers that every runtime has.
const SHARED: [&str; 3] = [
    include_str!("../runtime/spellings.py"),
    include_str!("../runtime/inference.py"),
    include_str!("../runtime/drawing.py"),
];

/// The Python that a target's scripts draw on.
pub struct Runtime {
    /// Modules of helpers, in which two blank lines part the definitions.
    pub files: &'static [&'static str],
    /// What only the generated code imports, a statement on each line.
    pub imports: &'static [&'static str],
}

fn words(code: &str) -> impl Iterator<Item = String> {
    let mut bare = vec![b' '; code.len()];
    for (at, c) in bare_characters(code).filter(|(_, c)| c.is_ascii()) {
        bare[at] = c as u8;
    }
    let bare = String::from_utf8_lossy(&bare).into_owned();
    // A keyword argument names nothing outside its call.
    let names = bare
        .split_inclusive(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c))
        .filter(|path| !path.ends_with('='))
        .filter_map(|path| {
            path.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                .next()
        });
    names.map(String::from).collect::<Vec<_>>().into_iter()
}

/// The name that a piece defines, and its text.
fn pieces(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let last_import = file
        .rfind("\nfrom ")
        .max(file.rfind("\nimport "))
        .map_or(0, |at| at + 1);
    let body = file[last_import..]
        .split_once("\n\n")
        .map_or("", |(_, body)| body);
    body.split("\n\n\n").map(str::trim).map(|piece| {
        (
            piece
                .trim_start_matches("def ")
                .trim_start_matches("class ")
                .split(['(', ':', ' '])
                .next()
                .unwrap_or_default(),
            piece,
        )
    })
}

/// `from` a module, with its names in the order that linters want.
fn import_of(from: &str, names: &BTreeSet<&str>) -> String {
    let mut names = Vec::from_iter(names.iter().copied());
    names.sort_by_key(|name| {
        let is_constant = !name.contains(char::is_lowercase);
        let is_class = name.starts_with(char::is_uppercase);
        (!is_constant, !is_class, name.to_lowercase())
    });
    let line = format!("{from}import {}", names.join(", "));
    if line.len() <= LONGEST_IMPORT {
        return line;
    }
    format!("{from}import (\n    {},\n)", names.join(",\n    "))
}

impl Runtime {
    fn pieces(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.files.iter().copied().chain(SHARED).flat_map(pieces)
    }

    /// Whether it defines a name.
    pub fn defines(&self, name: &str) -> bool {
        self.pieces().any(|(defined, _)| defined == name)
    }

    /// A name that it defines twice. A script holds all in one scope, so there must be none.
    pub fn repeated_name(&self) -> Option<&'static str> {
        let mut seen = BTreeSet::new();
        let mut names = self.pieces().map(|(name, _)| name);
        names.find(|name| !name.is_empty() && !name.starts_with('#') && !seen.insert(*name))
    }

    /// The imports of these names: first the standard library's, and then the packages'.
    fn imports_of(&self, used: &BTreeSet<String>) -> String {
        let on_one_line = |file: &&str| {
            file.replace("(\n    ", "")
                .replace(",\n    ", ", ")
                .replace(",\n)", "\n")
        };
        let files = Vec::from_iter(
            self.files
                .iter()
                .chain(&SHARED)
                .chain(self.imports)
                .map(on_one_line),
        );
        let mut imports: [BTreeMap<(bool, &str), BTreeSet<&str>>; 2] = Default::default();
        for line in files.iter().flat_map(|file| file.lines()) {
            let is_from = line.starts_with("from ") && !line.starts_with("from .");
            if !is_from && !line.starts_with("import ") {
                continue;
            }
            let (from, names) = line.split_once("import ").unwrap_or_default();
            let is_package = PACKAGES.iter().any(|package| line.contains(package));
            for name in names.split(", ") {
                if used.contains(name.rsplit(' ').next().unwrap_or_default()) {
                    let start = if is_from { from } else { line };
                    let group = &mut imports[usize::from(is_package)];
                    group.entry((is_from, start)).or_default().insert(name);
                }
            }
        }
        let groups = imports.map(|group| {
            let lines = group.iter().map(|((is_from, start), names)| match is_from {
                true => import_of(start, names),
                false => (*start).into(),
            });
            Vec::from_iter(lines).join("\n")
        });
        groups.join("\n\n").trim().into()
    }

    /// The imports that some code needs, and then the helpers.
    pub(crate) fn needed_by(&self, code: &str) -> String {
        let all = Vec::from_iter(self.pieces());
        let mut used: BTreeSet<String> = words(code).collect();
        let mut taken = vec![false; all.len()];
        while let Some(at) = (0..all.len()).find(|at| !taken[*at] && used.contains(all[*at].0)) {
            taken[at] = true;
            used.extend(free_words(all[at].1));
        }
        let helpers = all.iter().zip(taken).filter(|(_, taken)| *taken);
        let helpers = Vec::from_iter(helpers.map(|((_, piece), _)| *piece)).join("\n\n\n");
        let is_definition = helpers.starts_with("def ") || helpers.starts_with("class ");
        let gap = if is_definition { "\n\n\n" } else { "\n\n" };
        [self.imports_of(&used), helpers].join(gap)
    }
}

/// The names in a definition, and in its f-strings, but not in its docstrings.
fn free_words(definition: &str) -> Vec<String> {
    let code = String::from_iter(definition.split("\"\"\"").step_by(2));
    // Line by line, so that a quote inside single quotes cannot hide the rest.
    let mut found = Vec::from_iter(code.lines().flat_map(words));
    for line in code.lines().filter(|line| line.contains("f\"")) {
        for field in line.split('{').skip(1) {
            found.extend(words(field.split('}').next().unwrap_or_default()));
        }
    }
    found
}
