//! Runs the steps that clean, reshape and summarise tables. Each learns what it must, and hands
//! back a [`recipe::Made`].

pub mod basics;
pub mod bin;
pub mod columns;
pub mod conditions;
pub mod convert;
pub mod dates;
pub mod details;
pub mod encode;
pub mod fill;
pub mod formulas;
pub mod join;
mod meanings;
pub mod missing;
mod names;
mod next_steps;
pub mod pieces;
pub mod profile;
pub mod reshape;
pub mod rows;
pub mod scale;
pub mod sorting;
mod spellings;
pub mod split;
pub mod summaries;
pub mod text;
