//! A file's first lines as the source's form shows them, and the settings that a click there makes.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use std::ops::Range;

/// A line of text, or a row of a sheet, that is not blank.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    /// How many lines come before it in the file.
    pub number: usize,
    pub cells: Vec<String>,
}

/// The lines around the top of a table. Empty for a file that names its own columns.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FirstLines {
    pub lines: Vec<Line>,
    /// The lines that hold the names.
    pub names: Range<usize>,
    /// The first line of data.
    pub data: usize,
}

impl FirstLines {
    /// Ticks or unticks a line as one of names. One that does not touch the others replaces them.
    pub fn toggling_names(&self, at: usize) -> Json {
        let Range { start, end } = self.names;
        if self.names.len() == 1 && at == start {
            self.settings(at..at, at)
        } else if self.names.contains(&at) {
            let rest = if at == start { at + 1..end } else { start..at };
            let data = if at == start || self.data > end {
                self.data
            } else {
                at
            };
            self.settings(rest, data)
        } else if !self.names.is_empty() && (at + 1 == start || at == end) {
            self.settings(start.min(at)..end.max(at + 1), self.data.max(at + 1))
        } else {
            self.settings(at..at + 1, at + 1)
        }
    }

    /// Makes a line the first of the data. Lines of names from there on become data.
    pub fn starting_data(&self, at: usize) -> Json {
        self.settings(self.names.start..self.names.end.min(at), at)
    }

    fn settings(&self, names: Range<usize>, data: usize) -> Json {
        if names.is_empty() {
            let skip = self.lines[data].number;
            return json!({"skip": skip, "header": "no", "header_rows": null, "label_rows": null});
        }
        json!({
            "skip": self.lines[names.start].number,
            "header": "yes",
            "header_rows": names.len(),
            "label_rows": data - names.end,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(names: Range<usize>, data: usize) -> FirstLines {
        let line = |at: usize| Line {
            number: at * 10,
            cells: vec![],
        };
        FirstLines {
            lines: (0..8).map(line).collect(),
            names,
            data,
        }
    }

    fn with(skip: usize, names: usize, labels: usize) -> Json {
        json!({"skip": skip, "header": "yes", "header_rows": names, "label_rows": labels})
    }

    #[test]
    fn clicks_move_the_header_and_the_data() {
        assert_eq!(shown(1..2, 2).toggling_names(2), with(10, 2, 0));
        assert_eq!(shown(1..2, 3).toggling_names(0), with(0, 2, 1));
        assert_eq!(shown(1..2, 2).toggling_names(5), with(50, 1, 0));
        assert_eq!(shown(1..3, 3).toggling_names(1), with(20, 1, 0));
        assert_eq!(shown(1..3, 3).toggling_names(2), with(10, 1, 0));
        assert_eq!(shown(1..3, 4).toggling_names(2), with(10, 1, 2));
        assert_eq!(shown(2..2, 2).toggling_names(2), with(20, 1, 0));
        assert_eq!(shown(1..2, 2).starting_data(4), with(10, 1, 2));
        assert_eq!(shown(1..3, 3).starting_data(2), with(10, 1, 0));
        for none in [
            shown(1..2, 2).toggling_names(1),
            shown(3..4, 4).starting_data(1),
        ] {
            assert_eq!((&none["skip"], &none["header"]), (&json!(10), &json!("no")));
        }
    }
}
