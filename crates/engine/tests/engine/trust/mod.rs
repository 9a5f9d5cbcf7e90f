//! Whether a model's score can be trusted, on tables that are built to mislead.

mod defaults;
mod leaks;
mod predicting;
mod splits;
mod verdicts;

use super::*;
use notebook::result::{Assessment, Note, Tone};

struct Dice(fastrand::Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(stats::seeded(seed, 7))
    }

    /// Normal, to four places.
    fn normal(&mut self) -> f64 {
        let length = (-2.0 * (1.0 - self.0.f64()).ln()).sqrt();
        (length * (std::f64::consts::TAU * self.0.f64()).cos() * 1e4).round() / 1e4
    }

    fn normals(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.normal()).collect()
    }

    fn below(&mut self, count: usize) -> usize {
        self.0.usize(..count)
    }
}

fn csv(header: &str, rows: usize, mut row: impl FnMut(usize, &mut Dice) -> String) -> String {
    let mut dice = Dice::new(1);
    (0..rows).fold(header.to_owned(), |text, n| {
        text + "\n" + &row(n, &mut dice)
    })
}

fn day(n: usize) -> String {
    Value::Date(18_000 + n as i64).to_string()
}

/// y = 2a + noise. b and shop say nothing.
fn sound() -> String {
    csv("a,b,shop,y", 500, |_, dice| {
        let a = dice.normal();
        format!(
            "{a},{},s{},{:.4}",
            dice.normal(),
            dice.below(90),
            2.0 * a + dice.normal()
        )
    })
}

fn walk(time: &str, at: fn(usize) -> String) -> String {
    let mut level = 0.0;
    csv(&format!("{time},a,y"), 400, |n, dice| {
        level += dice.normal();
        format!("{},{},{level:.3}", at(n), dice.normal())
    })
}

fn model(settings: Json) -> Json {
    let mut step = json!({"step": "model", "target": "y", "trees": 15});
    step.as_object_mut()
        .unwrap()
        .extend(settings.as_object().unwrap().clone());
    step
}

fn split() -> Json {
    json!({"step": "split", "method": "every_nth"})
}

/// A notebook that has run, and can be changed by the offers of its notes.
struct Trial {
    session: Session,
    notebook: Notebook,
}

impl Trial {
    fn new(csv: &str, steps: Json) -> Self {
        Self::in_format(2, csv, steps)
    }

    fn in_format(format: u64, csv: &str, steps: Json) -> Self {
        Self::with_new_rows(format, csv, "", steps)
    }

    fn with_new_rows(format: u64, csv: &str, new: &str, steps: Json) -> Self {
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
    fn result(&self) -> &CellResult {
        let result = self.session.result("last").unwrap();
        assert_eq!(result.problem, None);
        result
    }

    fn table(&mut self, id: &str) -> Table {
        table(&mut self.session, id)
    }

    fn assessment(&self) -> &Assessment {
        self.result().assessment.as_ref().unwrap()
    }

    #[track_caller]
    fn metric(&self, name: &str) -> f64 {
        self.result()
            .metrics
            .iter()
            .find(|(own, _)| own == name)
            .unwrap()
            .1
    }

    fn warnings(&self) -> Vec<&Note> {
        self.result()
            .notes
            .iter()
            .filter(|note| note.tone == Tone::Warning)
            .collect()
    }

    #[track_caller]
    fn warns(&self, text: &str) -> &Self {
        let warnings = self.warnings();
        assert!(
            warnings.iter().any(|note| note.text.contains(text)),
            "{text}: {warnings:#?}"
        );
        self
    }

    #[track_caller]
    fn is_quiet(&self) {
        assert_eq!(self.warnings(), [] as [&Note; 0]);
    }

    /// Takes the offer of the last cell's note whose button starts so.
    #[track_caller]
    fn accept(&mut self, label: &str) -> &mut Self {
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
}
