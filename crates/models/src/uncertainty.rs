//! How far a model's figures could be from those that new rows would give.

use crate::scores::{ACCURACY, MAE, Metric, PRECISION, R2, RECALL, RMSE, ROC_AUC};
use learn::Target;
use learn::intervals::{Bounds, Units};
use learn::metrics::Decision;
use notebook::result::Separation;
use table::Table;

/// Test rows in time are cut into at most so many spells, of at least so many rows, that count as
/// independent.
const MOST_SPELLS: usize = 10;
const ROWS_IN_A_SPELL: usize = 3;

/// Rows that a split kept together count as one, and so do those near in time.
fn units(tested: &Table) -> Units {
    match tested.apart() {
        None => Units::single(tested.rows),
        Some(apart) if apart.by == Separation::Time => {
            let spells = (tested.rows / ROWS_IN_A_SPELL).clamp(1, MOST_SPELLS);
            let mut of_row = vec![0; tested.rows];
            for (place, row) in apart.sequence().into_iter().enumerate() {
                of_row[row as usize] = (place * spells / tested.rows) as u32;
            }
            Units::new(of_row)
        }
        Some(apart) => Units::new(apart.units().of_row),
    }
}

/// Those of the figures that have one, on some test rows. The leading figure's comes first.
pub fn intervals(
    tested: &Table,
    actual: &Target,
    predicted: &[f64],
    decision: Decision,
) -> Vec<(Metric, Bounds)> {
    let units = units(tested);
    if actual.classes == 0 {
        let errors = |size: fn(f64) -> f64| -> Vec<f64> {
            actual
                .values
                .iter()
                .zip(predicted)
                .map(|(a, p)| size(a - p))
                .collect()
        };
        let Bounds { low, high } = units.mean_error(&errors(|gap| gap * gap));
        return vec![
            (R2, units.r2(&actual.values, predicted)),
            (
                RMSE,
                Bounds {
                    low: low.sqrt(),
                    high: high.sqrt(),
                },
            ),
            (MAE, units.mean_error(&errors(f64::abs))),
        ];
    }
    let right_among = |counts: &dyn Fn(usize, usize) -> bool| {
        let hit = |(class, chances): (&f64, &[f64])| {
            let (class, chosen) = (*class as usize, decision.class(chances));
            Some(class == chosen).filter(|_| counts(class, chosen))
        };
        units.share(
            &actual
                .values
                .iter()
                .zip(predicted.chunks(actual.classes))
                .map(hit)
                .collect::<Vec<_>>(),
        )
    };
    let mut all = vec![
        (ROC_AUC, units.roc_auc(actual, predicted)),
        (ACCURACY, right_among(&|_, _| true)),
    ];
    if actual.classes == 2 {
        all.push((
            PRECISION,
            right_among(&|_, chosen| chosen == decision.positive),
        ));
        all.push((RECALL, right_among(&|class, _| class == decision.positive)));
    }
    all
}

/// What no constant guess can beat.
pub fn chance(leading: Metric) -> f64 {
    if leading == R2 { 0.0 } else { 0.5 }
}

/// Whether the leading figure's interval lies wholly above chance.
pub fn beats_chance(intervals: &[(Metric, Bounds)]) -> bool {
    intervals
        .first()
        .is_some_and(|(leading, bounds)| bounds.low > chance(*leading))
}
