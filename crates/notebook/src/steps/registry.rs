//! The list of all steps.

use super::{
    basics::*, chart::*, columns::*, forecast::*, groups::*, joins::*, mending::*, missing::*,
    models::*, numbers::*, prepare::*, readers::*, reshape::*, rows::*, statistics::*,
    summaries::*, surveys::*, text::*,
};
use crate::field::form::Settings;
use crate::problem::Result;
use crate::refuse;
use crate::steps::effect::Effect;
use crate::steps::spec::Spec;

macro_rules! register {
    ($($($type:ident),*;)*) => {
        /// A step with its settings read. Every runner and exporter matches on this exhaustively.
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
        pub enum Step { $($($type(Box<$type>),)*)* }

        /// Every step, in the order of the palette.
        pub static SPECS: &[Spec] = &[$($($type::SPEC,)*)*];

        impl Step {
            /// The step of this id, with these settings.
            pub fn read(id: &str, settings: &Settings) -> Result<Self> {
                $($(if id == $type::SPEC.id {
                    return Ok(Self::$type(Box::new($type::from_settings(settings)?)));
                })*)*
                refuse!("This version of Quern does not know the step “{id}”. Its settings are \
                         kept. Update Quern, or switch the cell off.")
            }

            /// What it does with rows and columns.
            pub fn effect(&self) -> Effect {
                match self { $($(Self::$type(step) => step.effect(),)*)* }
            }

            /// What it does, in words.
            pub fn sentence(&self) -> String {
                match self { $($(Self::$type(step) => step.sentence(),)*)* }
            }
        }
    };
}

register! {
    // basics
    Source, Text;
    // rows
    Filter, RemoveDuplicates, Sort, Top, Sample, Outliers;
    // mending
    EditCells, Checks;
    // columns
    KeepColumns, DropColumns, ReorderColumns, RenameColumns, RenameByRule, ChangeType, OrderValues,
    LabelColumns, DropUseless;
    // missing
    MissingReport, MarkMissing, DropMissing, FillMissing;
    // text
    Trim, ChangeCase, ReplaceText, SplitText, TextPart, ExtractText, CombineText, MapValues,
    AssignKeyword, MergeRare, MergeSpellings;
    // numbers
    Calculate, Formula, Round, Bin, Rules, Transform, DateParts, DateDifference, Window;
    // groups
    GroupBy, ValueCounts, Distinct, Pivot;
    // joins
    Append, Join, Compare;
    // reshape
    Unpivot, SplitRows, Transpose, Sql;
    // summaries
    Describe, Profile, Schema;
    // statistics
    CompareGroups, Regression, CrossTable, Correlation, Survival;
    // surveys
    TickAll, Ratings, ScaleScore;
    // chart
    Chart;
    // prepare
    Split, OneHot, CategoryIndex, Ordinal, Scale, Pca, WordColumns;
    // forecast
    Forecast;
    // models
    Model, CompareModels, Predict, Reasons, WhatIf, KMeans, Dbscan, Agglomerative;
    // readers
    ReaderControl, BigNumber, ShowTable;
}

/// The declaration of the step with this id.
pub fn spec(id: &str) -> Option<&'static Spec> {
    SPECS.iter().find(|spec| spec.id == id)
}
