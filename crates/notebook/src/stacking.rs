//! Sources whose files could be one table.

use crate::document::{Cell, MADE_IN, Notebook};
use crate::schema::bare_name;
use crate::sorting::{arrange_by, distinct};
use serde_json::Value as Json;

/// Sources with much the same columns, by their ids.
#[derive(Clone, Debug, PartialEq)]
pub struct Stackable {
    /// The one that would read all the files.
    pub target: String,
    /// Those that it would replace. Nothing reads them.
    pub others: Vec<String>,
    /// Whether all have just the same columns.
    pub are_same: bool,
}

/// Whether `other` has no setting that would be lost.
fn can_absorb(target: &Cell, other: &Cell) -> bool {
    let is_shared = |(key, value): (&String, &Json)| {
        ["file", "more_files", MADE_IN].contains(&key.as_str())
            || target.settings.get(key) == Some(value)
    };
    other.settings.iter().all(is_shared)
        && !other
            .files()
            .any(|name| target.files().any(|own| own == name))
}

impl Notebook {
    /// `columns` gives the names in a source's own files, once they have been read.
    pub fn stackable(&self, columns: &dyn Fn(&Cell) -> Option<Vec<String>>) -> Vec<Stackable> {
        let names = |cell: &Cell| {
            let mut names = columns(cell).filter(|_| cell.file().is_some() && !cell.off)?;
            // The last of a stack says which file a row is from.
            names.truncate(
                names
                    .len()
                    .saturating_sub(usize::from(cell.files().count() > 1)),
            );
            Some(distinct(names.iter().map(|name| bare_name(name))))
        };
        let cells = self.cells.iter().enumerate();
        let mut sources: Vec<_> = cells
            .filter_map(|(at, cell)| Some((at, cell, names(cell)?)))
            .collect();
        if sources.len() < 2 {
            return vec![];
        }
        let links = (0..self.cells.len()).filter_map(|at| self.links(at).ok());
        let read = distinct(links.flat_map(|links| Vec::from_iter(links.all())));
        arrange_by(&mut sources, |(at, ..)| !read.contains(at));
        let mut found = vec![];
        while !sources.is_empty() {
            let (_, target, own) = sources.remove(0);
            let others: Vec<_> = sources
                .extract_if(.., |(at, other, names)| {
                    let is_alike =
                        own.intersection(names).count() * 3 >= own.union(names).count() * 2;
                    is_alike && !read.contains(at) && can_absorb(target, other)
                })
                .collect();
            found.extend(others.first().map(|_| {
                Stackable {
                    target: target.id.clone(),
                    others: others
                        .iter()
                        .map(|(_, other, _)| other.id.clone())
                        .collect(),
                    are_same: others.iter().all(|(.., names)| *names == own),
                }
            }));
        }
        found
    }

    /// Makes the target read the others' files too, and removes them.
    pub fn stack(&mut self, Stackable { target, others, .. }: &Stackable) {
        let absorbed = self.cells.extract_if(.., |cell| others.contains(&cell.id));
        let files: Vec<String> = absorbed
            .flat_map(|cell| Vec::from_iter(cell.files().map(String::from)))
            .collect();
        if let Some(at) = self.position(target) {
            self.cells[at].add_files(files);
        }
    }
}

impl Cell {
    /// Gives a source more files to stack, but none twice.
    pub fn add_files(&mut self, names: Vec<String>) {
        let mut all: Vec<String> = self.files().map(String::from).collect();
        for name in names {
            if !all.contains(&name) {
                all.push(name);
            }
        }
        self.set_files(all);
    }

    /// Points a source at another file in place of one of its own, or else of its first.
    pub fn replace_file(&mut self, old: &str, new: &str) {
        let mut all: Vec<String> = self.files().map(String::from).collect();
        match all
            .iter()
            .position(|name| name == old)
            .or((!all.is_empty()).then_some(0))
        {
            Some(at) => all[at] = new.into(),
            None => all.push(new.into()),
        }
        self.set_files(all);
    }

    fn set_files(&mut self, all: Vec<String>) {
        if let Some((first, more)) = all.split_first() {
            self.settings.insert("file".into(), first.as_str().into());
            if !more.is_empty() {
                self.settings.insert("more_files".into(), more.into());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    fn columns(cell: &Cell) -> Option<Vec<String>> {
        let names = match cell.id.as_str() {
            "other" => "x y",
            "wider" => "a B c d",
            _ if cell.files().count() > 1 => "a b c file",
            _ => "a b c",
        };
        Some(names.split(' ').map(String::from).collect())
    }

    fn add(notebook: &mut Notebook, id: &str) {
        notebook.insert(
            usize::MAX,
            Cell::new(id, "source", json!({"file": format!("{id}.csv")})),
        );
    }

    #[test]
    fn unread_sources_with_like_columns_join_the_one_in_use() {
        let mut notebook = Notebook::new("");
        for id in ["jan", "other", "feb"] {
            add(&mut notebook, id);
        }
        notebook.insert(usize::MAX, Cell::new("count", "group", json!({})));
        let found = notebook.stackable(&columns);
        let expected = Stackable {
            target: "feb".into(),
            others: vec!["jan".into()],
            are_same: true,
        };
        assert_eq!(found, [expected]);
        notebook.stack(&found[0]);
        add(&mut notebook, "wider");
        let found = notebook.stackable(&columns);
        assert!(!found[0].are_same);
        notebook.stack(&found[0]);
        assert_eq!(
            Vec::from_iter(notebook.cells[1].files()),
            ["feb.csv", "jan.csv", "wider.csv"]
        );
        assert_eq!(notebook.input_of(2), Ok(1));

        add(&mut notebook, "new");
        notebook.insert(usize::MAX, Cell::new("count", "group", json!({})));
        assert_eq!(notebook.stackable(&columns), []);
    }
}
