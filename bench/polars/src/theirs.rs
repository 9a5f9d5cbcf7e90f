//! The jobs, as polars does them. A family that is switched off is not linked.

use crate::data::Data;
use polars_arrow::array::{Array, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::ArrowDataType;
use polars_compute::cast::{CastOptionsImpl, cast};
use polars_compute::rolling::no_nulls::rolling_mean;
use polars_core::prelude::*;
use polars_ops::prelude::*;

/// Plain arrays, since a `Series` would link kernels of every family.
pub struct Arrays {
    town: StringChunked,
    amount: Float64Chunked,
    written: StringChunked,
    day: PrimitiveArray<i32>,
    ended: Vec<f64>,
}

pub fn arrays(data: &Data) -> Arrays {
    let texts = |name: &str, all: &[String]| {
        StringChunked::with_chunk(name.into(), Utf8ViewArray::from_slice_values(all))
    };
    Arrays {
        town: texts("town", &data.town),
        amount: Float64Chunked::from_vec("amount".into(), data.amount.clone()),
        written: texts("written", &data.written),
        day: PrimitiveArray::from_vec(data.days.clone()).to(ArrowDataType::Date32),
        ended: data.ended.clone(),
    }
}

fn last_number(array: &dyn Array) -> Option<f64> {
    array
        .as_any()
        .downcast_ref::<PrimitiveArray<f64>>()?
        .values()
        .last()
        .copied()
}

/// New text has to become a column of codes, whoever made it.
fn last_text(array: &Utf8ViewArray) -> String {
    let column = table::Column::of_texts(array.iter());
    column.get(column.len() - 1).to_string()
}

pub fn run(job: &str, arrays: &Arrays) -> Option<f64> {
    match job {
        _ if cfg!(feature = "casts") => casts(job, arrays),
        _ if cfg!(feature = "text") => text(job, arrays),
        _ if cfg!(feature = "series") => series(job, arrays),
        _ if cfg!(feature = "frames") => frames(job, arrays),
        _ => None,
    }
}

fn casts(job: &str, arrays: &Arrays) -> Option<f64> {
    let to = |array: &dyn Array, kind: ArrowDataType| {
        cast(array, &kind, CastOptionsImpl::default()).ok()
    };
    match job {
        "text to numbers" => last_number(&*to(
            arrays.written.downcast_as_array(),
            ArrowDataType::Float64,
        )?),
        "numbers to text" => {
            let texts = to(arrays.amount.downcast_as_array(), ArrowDataType::Utf8View)?;
            last_text(texts.as_any().downcast_ref()?).parse().ok()
        }
        _ => None,
    }
}

fn text(job: &str, arrays: &Arrays) -> Option<f64> {
    let texts = match job {
        "upper case, few values" => &arrays.town,
        "upper case, all different" => &arrays.written,
        _ => return None,
    };
    Some(last_text(texts.to_uppercase().downcast_as_array()).len() as f64)
}

fn series(job: &str, arrays: &Arrays) -> Option<f64> {
    let moving_mean = |values: &[f64], span: usize| {
        last_number(&*rolling_mean(values, span, 1, false, None, None).ok()?)
    };
    let amounts = arrays.amount.downcast_as_array().values();
    match job {
        "year of a date" => Some(
            (*polars_arrow::compute::temporal::year(&arrays.day)
                .ok()?
                .values()
                .last()?)
            .into(),
        ),
        "moving mean of 7" => moving_mean(amounts, 7),
        "moving mean of 365" => moving_mean(amounts, 365),
        "moving mean of seven zeros" => moving_mean(&arrays.ended, 7),
        _ => None,
    }
}

fn frames(job: &str, arrays: &Arrays) -> Option<f64> {
    let (town, amount) = (
        arrays.town.clone().into_column(),
        arrays.amount.clone().into_column(),
    );
    match job {
        "sum by group" => {
            let frame = DataFrame::new_infer_height(vec![town, amount]).ok()?;
            #[expect(
                deprecated,
                reason = "its successor is in polars-lazy, which is larger still"
            )]
            let sums = frame
                .group_by(["town"])
                .ok()?
                .select(["amount"])
                .sum()
                .ok()?;
            Some(sums.height() as f64)
        }
        "sort" => {
            let rows = arrays
                .amount
                .arg_sort(SortOptions::default().with_multithreaded(false));
            arrays.amount.take(&rows).ok()?.last()
        }
        "join" => {
            let towns = DataFrame::new_infer_height(vec![town.unique().ok()?]).ok()?;
            let rows = DataFrame::new_infer_height(vec![town]).ok()?;
            Some(rows.inner_join(&towns, ["town"], ["town"]).ok()?.height() as f64)
        }
        _ => None,
    }
}
