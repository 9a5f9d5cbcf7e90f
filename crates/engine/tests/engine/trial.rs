//! A notebook under test, with the questions that tests ask of it.

use super::*;
use notebook::result::{Assessment, Note, Tone};

/// A notebook that has run, and can be changed by the offers of its notes.
pub struct Trial {
    pub session: Session,
    pub notebook: Notebook,
}

impl Trial {
    pub fn new(csv: &str, steps: Json) -> Self {
        Self::in_format(2, csv, steps)
    }

    pub fn in_format(format: u64, csv: &str, steps: Json) -> Self {
        Self::with_new_rows(format, csv, "", steps)
    }

    pub fn with_new_rows(format: u64, csv: &str, new: &str, steps: Json) -> Self {
        let (mut session, notebook) = (
            session_with(csv),
            Notebook {
                format,
                ..notebook(steps)
            },
        );
        session.add_file("new.csv", Rc::new(new.as_bytes().to_vec()));
        session.run(&notebook);
        Self { session, notebook }
    }

    #[track_caller]
    pub fn result(&self) -> &CellResult {
        let result = self.session.result("last").unwrap();
        assert_eq!(result.problem, None);
        result
    }

    pub fn table(&mut self, id: &str) -> Table {
        table(&mut self.session, id)
    }

    pub fn assessment(&self) -> &Assessment {
        self.result().assessment.as_ref().unwrap()
    }

    #[track_caller]
    pub fn metric(&self, name: &str) -> f64 {
        self.result()
            .metrics
            .iter()
            .find(|(own, _)| own == name)
            .unwrap()
            .1
    }

    pub fn warnings(&self) -> Vec<&Note> {
        self.result()
            .notes
            .iter()
            .filter(|note| note.tone == Tone::Warning)
            .collect()
    }

    #[track_caller]
    pub fn warns(&self, text: &str) -> &Self {
        let warnings = self.warnings();
        assert!(
            warnings.iter().any(|note| note.text.contains(text)),
            "{text}: {warnings:#?}"
        );
        self
    }

    #[track_caller]
    pub fn is_quiet(&self) {
        assert_eq!(self.warnings(), [] as [&Note; 0]);
    }

    /// Takes the offer of the last cell's note whose button starts so.
    #[track_caller]
    pub fn accept(&mut self, label: &str) -> &mut Self {
        let mut offers = self
            .result()
            .notes
            .iter()
            .filter_map(|note| note.action.clone());
        let action = offers
            .find(|action| action.label.starts_with(label))
            .expect(label);
        let settings: notebook::Settings = serde_json::from_str(&action.settings).unwrap();
        self.notebook.upgrade();
        let cells = &mut self.notebook.cells;
        match action.above() {
            Some(step) => cells
                .iter_mut()
                .rfind(|cell| cell.step == step)
                .unwrap()
                .settings
                .extend(settings),
            None if action.step.is_empty() => cells.last_mut().unwrap().settings.extend(settings),
            None => *cells.last_mut().unwrap() = Cell::new("last", &action.step, settings.into()),
        }
        self.session.run(&self.notebook);
        self
    }

    /// The last cell's table is this one.
    #[track_caller]
    pub fn gives(&mut self, expected: &str) -> &mut Self {
        assert_eq!(text(&self.table("last")), expected);
        self
    }

    /// One column of the last cell's table has these values, parted by bars.
    #[track_caller]
    pub fn has(&mut self, column: &str, expected: &str) -> &mut Self {
        let one = Table::new(vec![self.table("last").column(column).unwrap().clone()]);
        let values = text(&one).split('\n').skip(1).collect::<Vec<_>>().join("|");
        assert_eq!(values, expected);
        self
    }

    #[track_caller]
    pub fn notes(&mut self, text: &str) -> &mut Self {
        assert_noted(self.result(), text);
        self
    }
}

/// The types of the last cell's columns.
pub fn kinds(trial: &Trial) -> String {
    let names = trial
        .result()
        .columns
        .iter()
        .map(|column| column.kind.name());
    names.collect::<Vec<_>>().join(",")
}
