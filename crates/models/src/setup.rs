//! Settles what is predicted from what, and refuses what is hopeless before any training starts.

use crate::features::{Features, candidates};
use crate::leaks::{self, Suspects};
use crate::likeness::Variable;
use crate::patterns::{self, Survey};
use crate::wish::{Wish, is_classification, offering_the_newest};
use crate::{replay, splitting};
use learn::{Data, Method, Target};
use notebook::format::{count, counted};
use notebook::result::{ModelPlan, Note, Separation, Tone};
use notebook::steps::{HoldOut, Task};
use notebook::{Result, json, refuse};
use recipe::encoder::{Encoder, Treatment};
use recipe::lineage::Lineage;
use recipe::{Input, Kept, Output};
use std::rc::Rc;
use table::limits::fits;
use table::ops::categories::Categories;
use table::ops::groups::distinct_count;
use table::{Column, Table};

const LEAST_ROWS: usize = 4;
const MOST_CLASSES: usize = 100;
/// Linear models solve a square matrix of this side.
const MOST_LINEAR_COLUMNS: usize = 1500;
/// Rows that are looked at for ids and leaks.
const SAMPLED_ROWS: usize = 3000;

pub struct Setup {
    /// Every row, split.
    pub table: Table,
    pub lineage: Lineage,
    pub kept: Kept,
    pub made_split: bool,
    pub target: String,
    pub features: Features,
    /// `None` for regression.
    pub classes: Option<Categories>,
    pub notes: Vec<Note>,
    pub doubts: Doubts,
    pub is_format_1: bool,
}

/// What the notes mean for the figures.
pub struct Doubts {
    /// The score may be better than new rows would give.
    pub is_flattered: bool,
    /// The test rows' targets reached the model.
    pub is_void: bool,
    /// Rows are alike in groups or over time.
    pub has_dependent_rows: bool,
    /// Rows that add nothing to a test, since they are copies. In order.
    pub copied: Vec<u32>,
}

/// Training and held-out rows, ready for a model.
pub struct Prepared {
    pub encoder: Encoder,
    pub data: Rc<Data>,
    pub target: Rc<Target>,
    pub held_out: Rc<Data>,
    pub held_out_target: Target,
    /// Where the training rows are in the table.
    pub training_rows: Vec<u32>,
    pub held_out_rows: Vec<u32>,
}

/// `target` has the training rows, and `labelled` counts all rows that have one.
fn refuse_the_hopeless(target: &Column, labelled: usize, classifying: bool) -> Result<()> {
    let (name, training) = (&target.name, target.len());
    match distinct_count(target) {
        _ if training < LEAST_ROWS => refuse!(
            "Only {} can be used for training, and a model needs at least {LEAST_ROWS}. \
                 Loosen the filters above, or bring more data.",
            counted(training, "row")
        ),
        1 => refuse!(
            "“{name}” is {} in every training row, so there is nothing to learn. Choose \
                 another column, or loosen the filters above.",
            target.get(0)
        ),
        classes if classifying && (classes > MOST_CLASSES || classes == training) => {
            refuse!(
                "“{name}” has {} different values in {}, too many to be classes. Bin it, or \
                     merge its rare values, first.",
                count(classes),
                counted(training, "training row")
            )
        }
        _ if training == labelled => {
            refuse!("The split leaves no test row that has “{name}”. Raise the test share.")
        }
        _ => {}
    }
    Ok(())
}

/// The marks for the rows that have a target: those of the split above, or else of one that suits.
fn marks_for(
    wish: &Wish,
    labelled: &Table,
    with_dropped: &Table,
    above: Option<&Table>,
    classifying: bool,
    notes: &mut Vec<Note>,
) -> Result<(Column, Doubts)> {
    let target = labelled.column(wish.target)?;
    let (features, _) = candidates(wish, labelled)?;
    let survey = Survey {
        table: with_dropped,
        target,
        outcome: Variable::of(target, classifying),
        features,
    };
    let patterns = patterns::find(&survey);
    let marks = match &labelled.is_test {
        Some(marks) => {
            if wish.split != HoldOut::Auto {
                notes.push(Note::plain(
                    "The table is split already, so this cell's own choice of \
                 test rows is not used.",
                ));
            }
            marks.clone()
        }
        None => {
            let (marks, note) = splitting::split(wish, &survey, &patterns, classifying)?;
            notes.push(note);
            marks
        }
    };
    let unheeded = splitting::unheeded(wish.target, &patterns, &marks, above);
    let repeats = patterns
        .iter()
        .find(|pattern| pattern.is_strong && pattern.apart.by == Separation::Repeats);
    let doubts = Doubts {
        copied: repeats.map_or(vec![], |pattern| {
            splitting::copied_rows(&pattern.apart, &marks)
        }),
        is_flattered: unheeded.iter().any(|note| note.tone == Tone::Warning),
        is_void: false,
        has_dependent_rows: patterns.iter().any(|pattern| pattern.is_strong),
    };
    notes.extend(unheeded);
    notes.extend(patterns::offer_a_forecast(&survey, &patterns, labelled).filter(|_| !classifying));
    Ok((marks, doubts))
}

impl Setup {
    pub fn new(wish: &Wish, input: Input) -> Result<Self> {
        let Output { lineage, kept, .. } = input.above.expect("a model has an input");
        let (mut table, mut notes, name) = (input.table.clone(), vec![], wish.target);
        let missing = table.column(name)?.is_missing();
        let known = table::rows_where(table.rows, |row| !missing[row]);
        let with_target = |table: &Table| table.keep(|row| !missing[row]);
        let labelled = with_target(&table);
        if known.len() < table.rows {
            notes.push(Note::plain(format!(
                "{} with no “{name}” played no part in training or testing.",
                counted(table.rows - known.len(), "row")
            )));
        }
        let classifying = is_classification(wish, labelled.training().column(name)?)?;
        if labelled.rows < LEAST_ROWS {
            refuse_the_hopeless(labelled.column(name)?, labelled.rows, classifying)?;
        }
        let with_dropped = with_target(&splitting::with_dropped_columns(&table, lineage, kept));
        let above = kept.split.as_deref().filter(|_| table.is_test.is_some());
        let (marks, mut doubts) = marks_for(
            wish,
            &labelled,
            &with_dropped,
            above,
            classifying,
            &mut notes,
        )?;
        doubts.copied = stats::pick(&known, &doubts.copied);
        let made_split = table.is_test.is_none();
        if made_split {
            table.is_test = Some(splitting::spread_out(marks, &known, table.rows));
        }
        let training = with_target(&table).training();
        let target = training.column(name)?;
        refuse_the_hopeless(target, known.len(), classifying)?;
        let could_be_numbers = wish
            .algorithms
            .iter()
            .all(|algorithm| algorithm.suits(false));
        if wish.task == Task::Auto && classifying && target.kind.is_numeric() && could_be_numbers {
            let text = format!("“{name}” has few values, so they were taken as classes.");
            notes.push(
                Note::plain(text).sets("Predict it as a number", json!({"task": "regression"})),
            );
        }
        let mut setup = Self {
            features: Features::choose(wish, &training, &mut notes)?,
            classes: if classifying {
                Some(Categories::sorted(target, usize::MAX))
            } else {
                None
            },
            table,
            lineage: lineage.clone(),
            kept: kept.clone(),
            made_split,
            target: name.into(),
            notes,
            doubts,
            is_format_1: wish.is_format_1,
        };
        setup.look_for_trouble(wish, &training)?;
        Ok(setup)
    }

    /// Adds what will train, but may mislead.
    fn look_for_trouble(&mut self, wish: &Wish, training: &Table) -> Result<()> {
        let sample = training.take(stats::shuffled(training.rows, SAMPLED_ROWS, 1));
        let suspects = Suspects {
            sample: &sample,
            training,
            features: self.features.columns(&sample),
            free_texts: &self.features.free_texts,
        };
        for leak in leaks::find(wish, &self.lineage, suspects, &self.target_of(&sample)?) {
            self.doubts.is_flattered = true;
            self.doubts.is_void |= leak.voids_the_score;
            self.notes.push(leak.note);
        }
        let outcome = Variable::of(sample.column(&self.target)?, self.classes.is_some());
        self.notes.extend(self.features.doubts(
            wish,
            &sample,
            &outcome,
            self.doubts.has_dependent_rows,
        )?);
        if let Some(apart) = self
            .table
            .apart()
            .filter(|_| wish.validates && self.shuffles_time())
        {
            let text = format!(
                "The split goes by “{}”, but the folds are shuffled, so their figures are too \
                 good.",
                apart.column
            );
            self.notes.push(offering_the_newest(
                Note::warning(text),
                "Let the folds follow time",
            ));
        }
        Ok(())
    }

    /// Format 1 shuffles its folds even below a split by time.
    pub fn shuffles_time(&self) -> bool {
        self.is_format_1
            && !self.made_split
            && self
                .table
                .apart()
                .is_some_and(|apart| apart.by == Separation::Time)
    }

    pub fn columns<'a>(&self, table: &'a Table) -> Vec<&'a Column> {
        self.features.columns(table)
    }

    /// Learns how to encode the features of some training rows.
    pub fn encoder(&self, training: &Table, standardise: bool, is_rich: bool) -> Result<Encoder> {
        let treatment = Treatment {
            standardise,
            flags_gaps: self.features.flags_gaps,
            codes: &self.features.codes,
            is_rich,
            free_texts: &self.features.free_texts,
            plain_times: &self.features.plain_times,
        };
        Encoder::learn(&self.columns(training), treatment)
    }

    pub fn labels(&self) -> &[String] {
        self.classes.as_ref().map_or(&[], |classes| &classes.labels)
    }

    /// NaN where it is missing, or is a class that training never saw.
    pub fn target_of(&self, table: &Table) -> Result<Target> {
        let column = table.column(&self.target)?;
        let classes = self.labels().len();
        let values = match &self.classes {
            Some(known) => known
                .places(column)
                .into_iter()
                .map(|place| {
                    if place as usize == classes {
                        f64::NAN
                    } else {
                        place.into()
                    }
                })
                .collect(),
            None => column.floats().to_vec(),
        };
        Ok(Target { values, classes })
    }

    pub fn prepare(
        &self,
        table: &Table,
        method: Method,
        may_standardise: bool,
    ) -> Result<Prepared> {
        let target = self.target_of(table)?;
        let is_test = table.is_test.as_ref().expect("the table is split").wholes();
        let [training_rows, held_out_rows] = [false, true].map(|tested| {
            table::rows_where(table.rows, |row| {
                !target.values[row].is_nan() && (is_test[row] == 1) == tested
            })
        });
        let training = table.take(training_rows.clone());
        let columns = self.columns(&training);
        if training.rows < 2 || columns.is_empty() {
            refuse!("A fold has too few rows to train on. Use fewer folds.");
        }
        let features = columns
            .iter()
            .filter(|column| column.traits.family.is_none())
            .count()
            + self.features.families.len();
        // The matrix is held here, on its way, and in the worker that trains.
        fits(
            3.0 * 8.0 * table.rows as f64 * (features + target.classes) as f64,
            "Training",
            "Sample the rows or choose fewer columns, or export the notebook to Spark.",
        )?;
        let needs_scale = matches!(
            method,
            Method::Ridge
                | Method::ElasticNet
                | Method::Logistic
                | Method::Neighbours
                | Method::Machine
        );
        let encoder = self.encoder(
            &training,
            may_standardise && needs_scale,
            method == Method::Automatic,
        )?;
        let data = encoder.encode(&training)?;
        if matches!(
            method,
            Method::LeastSquares | Method::Ridge | Method::ElasticNet
        ) && data.width() > MOST_LINEAR_COLUMNS
        {
            refuse!(
                "With its categories spread out the table has {} columns, and this method takes \
                 at most {}. Choose fewer, or use a random forest.",
                count(data.width()),
                count(MOST_LINEAR_COLUMNS)
            );
        }
        let held_out = Rc::new(encoder.encode(&table.take(held_out_rows.clone()))?);
        Ok(Prepared {
            encoder,
            data: Rc::new(data),
            target: Rc::new(target.take(&training_rows)),
            held_out,
            held_out_target: target.take(&held_out_rows),
            training_rows,
            held_out_rows,
        })
    }

    /// What exports need to know.
    pub fn plan(
        &self,
        encoder: &Encoder,
        positive: usize,
        parameters: Vec<(String, f64)>,
    ) -> ModelPlan {
        ModelPlan {
            features: self
                .columns(&self.table)
                .iter()
                .map(|column| column.info())
                .collect(),
            standardised: encoder.standardised(),
            classes: self.labels().to_vec(),
            positive: self
                .labels()
                .get(positive)
                .filter(|_| self.labels().len() == 2)
                .cloned(),
            families: self
                .features
                .families
                .iter()
                .map(|family| family.to_string())
                .collect(),
            parameters,
            codes: self.features.codes.clone(),
            gaps: encoder.flagged(),
            apart: self
                .table
                .apart()
                .map(|apart| (apart.by, apart.column.clone())),
            needs: replay::needs(&self.lineage, &self.kept, encoder),
            sorts: replay::sorts(&self.lineage, &self.kept, encoder)
                .iter()
                .map(|node| node.key.to_string())
                .collect(),
            free_texts: self.features.free_texts.clone(),
            ..ModelPlan::default()
        }
    }
}
