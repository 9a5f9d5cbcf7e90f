//! Settles what is predicted from what, and refuses what is hopeless before any training starts.

use learn::{Data, Method, Target};
use notebook::format::{count, counted, listed};
use notebook::result::{Decisions, ModelPlan, Note};
use notebook::schema::Columns;
use notebook::steps::{Algorithm, Task};
use notebook::{Kind, Result, json, refuse};
use recipe::encoder::Encoder;
use recipe::lineage::Lineage;
use recipe::{Input, Kept};
use std::rc::Rc;
use table::ids::is_id_like;
use table::limits::fits;
use table::ops::categories::Categories;
use table::ops::groups::{Groups, distinct_count};
use table::ops::split::test_rows;
use table::{Column, Table};

/// Of a table that has not been split.
const TEST_SHARE: f64 = 0.2;
const LEAST_ROWS: usize = 4;
const MOST_CLASSES: usize = 100;
/// Linear models solve a square matrix of this side.
const MOST_LINEAR_COLUMNS: usize = 1500;

pub struct Wish<'a> {
    pub target: &'a str,
    pub features: &'a Columns,
    pub ignore: &'a Columns,
    pub task: Task,
    pub algorithms: &'a [Algorithm],
    pub seed: u64,
}

pub struct Setup {
    /// Every row, split.
    pub table: Table,
    pub lineage: Lineage,
    pub kept: Kept,
    pub made_split: bool,
    pub target: String,
    pub features: Vec<String>,
    /// One-hot families that are used whole, and so may gain or lose columns in a fold.
    families: Vec<Rc<str>>,
    /// `None` for regression.
    pub classes: Option<Categories>,
    pub notes: Vec<Note>,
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

fn is_classification(wish: &Wish, target: &Column) -> Result<bool> {
    let possible = |classifying: bool| {
        wish.algorithms
            .iter()
            .all(|algorithm| algorithm.suits(classifying))
    };
    let few = || {
        distinct_count(target)
            <= if target.kind == Kind::Integer {
                (target.len() / 10).clamp(2, 5)
            } else {
                2
            }
    };
    let classifying = match wish.task {
        Task::Auto if target.kind.is_numeric() => !possible(false) || (possible(true) && few()),
        Task::Auto => true,
        task => task == Task::Classification,
    };
    if target.kind.is_time() || (!classifying && target.kind == Kind::Text) {
        refuse!(
            "“{}” holds {} values, which cannot be predicted as {}. Choose another column, or \
             convert it above.",
            target.name,
            target.kind,
            if classifying { "classes" } else { "numbers" }
        );
    }
    if let Some(unfit) = wish
        .algorithms
        .iter()
        .find(|algorithm| !algorithm.suits(classifying))
    {
        let (is, cure) = if classifying {
            ("classes", "logistic regression")
        } else {
            ("numbers", "least squares")
        };
        refuse!(
            "“{}” holds {is}, which {unfit} cannot predict. Choose another method, such as {cure} \
             or a random forest.",
            target.name
        );
    }
    Ok(classifying)
}

impl Setup {
    pub fn new(wish: &Wish, input: Input) -> Result<Self> {
        let (mut table, mut notes) = (input.table.clone(), vec![]);
        let name = wish.target;
        let missing = table.column(wish.target)?.is_missing();
        let known = table::rows_where(table.rows, |row| !missing[row]);
        let labelled = table.take(known.clone());
        if known.len() < table.rows {
            notes.push(Note::plain(format!(
                "{} with no “{name}” played no part in training or testing.",
                counted(table.rows - known.len(), "row")
            )));
        }
        let classifying = is_classification(wish, labelled.training().column(name)?)?;
        let made_split = table.is_test.is_none();
        if made_split {
            let strata = Groups::sorted(
                Some(labelled.column(name)?)
                    .filter(|_| classifying)
                    .as_slice(),
                labelled.rows,
            );
            let mut is_test = vec![Some(false); table.rows];
            for (row, tested) in known.iter().zip(test_rows(&strata, TEST_SHARE, wish.seed)) {
                is_test[*row as usize] = Some(tested);
            }
            table.is_test = Some(Column::of_booleans(is_test));
            notes.push(Note::plain(format!(
                "Set 20% of the rows aside for testing, at random{}.",
                if classifying {
                    ", keeping the classes' shares"
                } else {
                    ""
                }
            )));
        }
        let training = table.take(known.clone()).training();
        let target = training.column(name)?;
        match distinct_count(target) {
            _ if training.rows < LEAST_ROWS => refuse!(
                "Only {} can be used for training, and a model needs at least {LEAST_ROWS}. \
                 Loosen the filters above, or bring more data.",
                counted(training.rows, "row")
            ),
            1 => refuse!(
                "“{name}” is {} in every training row, so there is nothing to learn. Choose \
                 another column, or loosen the filters above.",
                target.get(0)
            ),
            classes if classifying && (classes > MOST_CLASSES || classes == training.rows) => {
                refuse!(
                    "“{name}” has {} different values in {}, too many to be classes. Bin it, or \
                     merge its rare values, first.",
                    count(classes),
                    counted(training.rows, "training row")
                )
            }
            _ if training.rows == known.len() => {
                refuse!("The split leaves no test row that has “{name}”. Raise the test share.")
            }
            _ => {}
        }
        if wish.task == Task::Auto
            && classifying
            && target.kind.is_numeric()
            && wish
                .algorithms
                .iter()
                .all(|algorithm| algorithm.suits(false))
        {
            notes.push(
                Note::plain(format!(
                    "“{name}” has few values, so they were taken as classes."
                ))
                .sets("Predict it as a number", json!({"task": "regression"})),
            );
        }
        let above = input.above.expect("a model has an input");
        let classes = if classifying {
            Some(Categories::sorted(target, usize::MAX))
        } else {
            None
        };
        let mut setup = Self {
            table,
            lineage: above.lineage.clone(),
            kept: above.kept.clone(),
            made_split,
            target: name.into(),
            features: vec![],
            families: vec![],
            classes,
            notes,
        };
        setup.choose_features(wish, &training)?;

        Ok(setup)
    }

    fn choose_features(&mut self, wish: &Wish, training: &Table) -> Result<()> {
        let ignored = training.chosen(wish.ignore)?;
        let automatic = wish.features.is_empty();
        let mut chosen = if automatic {
            training.columns.iter().collect()
        } else {
            training.chosen(wish.features)?
        };
        chosen.retain(|column| {
            column.name != wish.target
                && !column.traits.marks_split
                && ignored.iter().all(|other| other.name != column.name)
        });
        // The target's fellow one-hot columns would spell it out.
        let family = |column: &Column| {
            column
                .traits
                .family
                .as_ref()
                .map(|family| family.column.clone())
        };
        let of_target = family(training.column(wish.target)?);
        chosen.retain(|column| of_target.is_none() || family(column) != of_target);
        let is_useless = |column: &&Column| {
            column.missing_count() == column.len()
                || (automatic && column.kind == Kind::Text && is_id_like(column))
        };
        let (useless, chosen): (Vec<&Column>, Vec<&Column>) =
            chosen.into_iter().partition(is_useless);
        if !useless.is_empty() {
            self.notes.push(Note::plain(format!(
                "Left out, as empty or different in every row: {}.",
                listed(
                    &useless
                        .iter()
                        .map(|column| &column.name)
                        .collect::<Vec<_>>(),
                    5
                )
            )));
        }
        if chosen.is_empty() {
            refuse!(
                "No column is left to predict “{}” from. Choose some under “From”.",
                wish.target
            );
        }
        self.features = chosen.iter().map(|column| column.name.clone()).collect();
        let partial: Vec<Rc<str>> = training
            .columns
            .iter()
            .filter(|column| !self.features.contains(&column.name))
            .filter_map(family)
            .collect();
        self.families = chosen
            .into_iter()
            .filter_map(family)
            .filter(|name| !partial.contains(name))
            .collect();
        self.families.dedup();
        Ok(())
    }

    pub fn columns<'a>(&self, table: &'a Table) -> Vec<&'a Column> {
        let is_feature = |column: &&Column| {
            column
                .traits
                .family
                .as_ref()
                .is_some_and(|family| self.families.contains(&family.column))
                || self.features.contains(&column.name)
        };
        table.columns.iter().filter(is_feature).collect()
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
            + self.families.len();
        // The matrix is held here, on its way, and in the worker that trains.
        fits(
            3.0 * 8.0 * table.rows as f64 * (features + target.classes) as f64,
            "Training",
            "Sample the rows or choose fewer columns, or export the notebook to Spark.",
        )?;
        let needs_scale = matches!(
            method,
            Method::Ridge | Method::ElasticNet | Method::Logistic | Method::Neighbours
        );
        let encoder = Encoder::learn(&columns, may_standardise && needs_scale)?;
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
    ) -> Decisions {
        Decisions::Model(ModelPlan {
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
                .families
                .iter()
                .map(|family| family.to_string())
                .collect(),
            parameters,
        })
    }
}
