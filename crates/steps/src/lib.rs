//! Runs the steps that clean, reshape and summarise tables. Each learns what it must, and hands
//! back a [`recipe::Made`].

pub mod basics;
pub mod bin;
mod changes;
pub mod checks;
pub mod columns;
pub mod compare;
pub mod conditions;
pub mod control;
pub mod convert;
pub mod dates;
pub mod details;
pub mod edits;
pub mod encode;
pub mod fill;
pub mod formulas;
pub mod join;
pub mod keys;
mod listing;
mod meanings;
pub mod missing;
mod names;
mod near;
mod next_steps;
pub mod pieces;
pub mod profile;
pub mod reshape;
pub mod rows;
pub mod scale;
pub mod showing;
pub mod sorting;
mod spellings;
pub mod split;
mod spreadsheet;
pub mod summaries;
pub mod summary;
pub mod text;
