//! The workspace's crates and their files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A module's path within its crate. The root's is empty.
pub type Module = Vec<String>;

pub struct Crate {
    pub name: String,
    /// Those of this workspace, without the ones that only its tests use.
    pub dependencies: Vec<String>,
    pub modules: BTreeMap<Module, String>,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read_modules(folder: &Path, path: &[String], modules: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let stem = entry.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_own_root = ["lib", "main", "mod"].contains(&stem.as_str());
        let path = if is_own_root {
            path.to_vec()
        } else {
            [path, &[stem]].concat()
        };
        if entry.is_dir() {
            read_modules(&entry, &path, modules);
        } else if entry.extension().is_some_and(|extension| extension == "rs") {
            modules.insert(path, fs::read_to_string(entry).unwrap());
        }
    }
}

pub fn crates() -> Vec<Crate> {
    let mut folders = BTreeMap::from([("page".to_owned(), root())]);
    for entry in fs::read_dir(root().join("crates"))
        .unwrap()
        .map(Result::unwrap)
    {
        folders.insert(entry.file_name().into_string().unwrap(), entry.path());
    }
    let read = |(name, folder): (&String, &PathBuf)| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let is_used = |section: &&str| {
            section
                .lines()
                .next()
                .is_some_and(|title| title == "dependencies]" || title.starts_with("target."))
        };
        let lines = manifest.split("\n[").filter(is_used).flat_map(str::lines);
        let named = lines
            .filter_map(|line| line.split(['.', ' ']).next())
            .map(|name| name.trim_start_matches("quern-"));
        let dependencies = named
            .filter(|name| folders.contains_key(*name))
            .map(String::from)
            .collect();
        let mut modules = BTreeMap::new();
        read_modules(&folder.join("src"), &[], &mut modules);
        Crate {
            name: name.clone(),
            dependencies,
            modules,
        }
    };
    folders.iter().map(read).collect()
}
