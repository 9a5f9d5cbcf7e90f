//! Makes one value of each period's rows, and tells how.

use crate::edges::{are_partial, outages};
use crate::rhythm::Rhythm;
use crate::study::Study;
use crate::totals::{Total, Totals};
use notebook::format::{count, counted, listed};
use notebook::json;
use notebook::result::Note;
use notebook::steps::{Combine, EmptyPeriod, LastPeriod};
use table::Column;
use table::naming::is_a_level;

/// One group's past.
pub struct History {
    /// Its place among the groups.
    pub group: usize,
    /// The number of its first period.
    pub first: i64,
    /// NaN where a period's value is not known.
    pub values: Vec<f64>,
}

impl History {
    /// The first period of its future.
    pub fn end(&self) -> i64 {
        self.first + self.values.len() as i64
    }
}

/// Each group's periods, on their way to being histories.
pub struct Tallies<'a> {
    pub study: &'a Study,
    pub rhythm: &'a Rhythm,
    pub groups: Vec<Totals>,
    pub notes: &'a mut Vec<Note>,
}

impl Tallies<'_> {
    fn filled(&self) -> impl Iterator<Item = (i64, &Total)> {
        let all = self
            .groups
            .iter()
            .flat_map(|group| (group.first..).zip(&group.all));
        all.filter(|(_, total)| total.rows > 0)
    }

    fn holds_one_time(&self) -> bool {
        self.rhythm
            .own
            .as_ref()
            .is_some_and(|own| own.days() == self.study.calendar.days())
    }

    /// A few periods by name.
    fn named(&self, periods: impl Iterator<Item = i64>) -> String {
        listed(
            &Vec::from_iter(periods.map(|period| self.study.name(period))),
            3,
        )
    }

    /// Whether periods with several rows are more like their neighbours as sums than as means.
    fn repeats_add_up(&self) -> bool {
        let pairs = self.groups.iter().flat_map(|group| group.all.windows(2));
        let both_ways = pairs.flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]);
        let lead_of_the_sum = |(own, next): (Total, Total)| {
            (own.sum / f64::from(own.rows) - next.sum).abs() - (own.sum - next.sum).abs()
        };
        both_ways
            .filter(|(own, next)| own.rows > 1 && next.rows == 1)
            .map(lead_of_the_sum)
            .sum::<f64>()
            > 0.0
    }

    /// How a period's rows become one value.
    pub fn combine(&mut self, value: Option<&Column>) -> Combine {
        let (asked, noun) = (self.study.step.combine, self.study.calendar.noun());
        let Some(value) = value else {
            self.notes
                .push(Note::plain(format!("Counted the rows in each {noun}.")));
            return Combine::Count;
        };
        let repeated = Vec::from_iter(
            self.filled()
                .filter(|(_, total)| total.rows > 1)
                .map(|(period, _)| period),
        );
        let are_slips = self.holds_one_time()
            && !self.rhythm.are_events
            && repeated.len() * 4 < self.filled().count();
        let are_readings = !self.rhythm.is_even && !self.rhythm.are_events;
        let combine = match asked {
            Combine::Auto if are_readings || is_a_level(value, self.rhythm.are_events) => {
                Combine::Mean
            }
            Combine::Auto if are_slips && !repeated.is_empty() && !self.repeats_add_up() => {
                Combine::Mean
            }
            Combine::Auto => Combine::Sum,
            asked => asked,
        };
        let (done, other, instead) = match combine {
            Combine::Sum => ("added up", "mean", "Take their mean"),
            Combine::Mean => ("averaged", "sum", "Add them up"),
            _ => ("reduced to the latest", "sum", "Add them up"),
        };
        let note = if repeated.is_empty() {
            return combine;
        } else if are_slips {
            let text = format!(
                "Some times are repeated: {}. The rows of each were {done}.",
                self.named(repeated.into_iter())
            );
            if asked == Combine::Auto {
                Note::warning(text)
            } else {
                Note::plain(text)
            }
        } else {
            let rows = self.filled().map(|(_, total)| total.rows as usize).sum();
            Note::plain(format!(
                "The {} were {done} within each {noun}.",
                counted(rows, "row")
            ))
        };
        self.notes.push(if asked == Combine::Auto {
            note.sets(instead, json!({"combine": other}))
        } else {
            note
        });
        combine
    }

    /// Leaves out a first and a last period that are only partly there. Gives the end of the rest.
    fn trim(&mut self, whole: &Totals) -> i64 {
        let (calendar, last) = (&self.study.calendar, whole.end() - 1);
        let [starts_late, stops_early] = are_partial(whole, calendar, self.holds_one_time());
        let (noun, name, asked) = (calendar.noun(), self.study.name(last), self.study.step.last);
        let partly = format!("The last {noun}, {name}, is only partly there");
        self.notes.extend(match (asked, stops_early) {
            (LastPeriod::Auto, true) => Some(
                Note::plain(format!(
                    "{partly}. It is left out of the history, and forecast in full."
                ))
                .sets("It is complete", json!({"last": "keep"})),
            ),
            (LastPeriod::Drop, _) => Some(Note::plain(format!(
                "The last {noun}, {name}, is left out of the history, and forecast."
            ))),
            (LastPeriod::Keep, true) => Some(Note::plain(format!(
                "{partly}, it seems, and counts as complete."
            ))),
            _ => None,
        });
        if starts_late {
            self.notes.push(Note::plain(format!(
                "The first {noun}, {}, is only partly there, and is left out.",
                self.study.name(whole.first)
            )));
        }
        let drops_last = asked == LastPeriod::Drop || (asked == LastPeriod::Auto && stops_early);
        let (first, end) = (
            whole.first + i64::from(starts_late),
            whole.end() - i64::from(drops_last),
        );
        for group in &mut self.groups {
            group.keep(first, end);
        }
        end
    }

    /// Tells of sums that lack some of the readings which their neighbours have.
    fn tell_of_thin_periods(&mut self) {
        let mut thin = vec![];
        for group in &self.groups {
            let is_thin = |run: &[Total]| {
                run[1].rows > 0
                    && f64::from(run[1].rows) < 0.8 * f64::from(run[0].rows.min(run[2].rows))
            };
            thin.extend(
                (group.first + 1..)
                    .zip(group.all.windows(3))
                    .filter(|(_, run)| is_thin(run))
                    .map(|(period, _)| period),
            );
        }
        if !thin.is_empty() {
            let text = format!(
                "Some {} have fewer rows than those around them, so their sums may be too low: {}.",
                self.study.calendar.plural(),
                self.named(thin.into_iter())
            );
            self.notes
                .push(Note::warning(text).sets("Take means instead", json!({"combine": "mean"})));
        }
    }

    /// Whether a period with no row is a zero, and not unknown.
    pub fn gaps_are_zeros(&self, combine: Combine) -> bool {
        let is_count = |total: &Total| total.sum >= 1.0 && total.sum.fract() == 0.0;
        // Small counts that are never 0 come from a list that leaves its zeros out.
        let leaves_zeros_out = || {
            let periods: usize = self.groups.iter().map(|group| group.all.len()).sum();
            self.filled().count() * 10 < periods * 9
                && self.filled().all(|(_, total)| is_count(total))
                && self.filled().any(|(_, total)| total.sum == 1.0)
        };
        match (self.study.step.gaps, combine) {
            (EmptyPeriod::Auto, Combine::Count) => true,
            (EmptyPeriod::Auto, Combine::Sum) => self.rhythm.are_events || leaves_zeros_out(),
            (asked, _) => asked == EmptyPeriod::Zero,
        }
    }

    fn tell_of_gaps(&mut self, zeros: Vec<i64>, unknown: Vec<i64>) {
        let is_automatic = self.study.step.gaps == EmptyPeriod::Auto;
        let all: usize = self.groups.iter().map(|group| group.all.len()).sum();
        let kinds = [
            (
                zeros,
                "counted as 0",
                "They are unknown",
                "fill",
                !self.rhythm.are_events,
            ),
            (
                unknown,
                "filled from the periods around and the season",
                "Count them as 0",
                "zero",
                true,
            ),
        ];
        for (gaps, done, instead, other, is_a_guess) in
            kinds.into_iter().filter(|(gaps, ..)| !gaps.is_empty())
        {
            let matters = is_a_guess && gaps.len() * 10 > all;
            let text = format!(
                "Gaps: no value in {} of the {} ({}), {done}.",
                count(gaps.len()),
                self.study.calendar.counted(all),
                self.named(gaps.into_iter())
            );
            let note = if matters && is_automatic {
                Note::warning(text)
            } else {
                Note::plain(text)
            };
            self.notes.push(if is_automatic {
                note.sets(instead, json!({"gaps": other}))
            } else {
                note
            });
        }
    }

    pub fn histories(mut self, combine: Combine, gaps_are_zeros: bool) -> Vec<History> {
        let whole = Totals::merged(&self.groups);
        let end = self.trim(&whole);
        if combine == Combine::Sum && !self.rhythm.are_events {
            self.tell_of_thin_periods();
        }
        let outages = match self.study.step.gaps {
            EmptyPeriod::Auto => outages(&whole, &self.study.calendar),
            EmptyPeriod::Zero | EmptyPeriod::Fill => vec![],
        };
        let (mut histories, mut zeros, mut unknown) = (vec![], vec![], vec![]);
        for (group, totals) in self.groups.iter_mut().enumerate() {
            if gaps_are_zeros && !totals.all.is_empty() {
                totals.extend_to(end);
            }
            let is_out =
                |period: i64| gaps_are_zeros && outages.iter().any(|run| run.contains(&period));
            let value = |(period, total): (i64, &Total)| match combine {
                _ if total.rows == 0 && gaps_are_zeros && !is_out(period) => {
                    zeros.push(period);
                    0.0
                }
                _ if total.rows == 0 || is_out(period) => {
                    unknown.push(period);
                    f64::NAN
                }
                Combine::Mean => total.sum / f64::from(total.rows),
                Combine::Last => total.latest,
                Combine::Auto | Combine::Sum | Combine::Count => total.sum,
            };
            let values = (totals.first..).zip(&totals.all).map(value).collect();
            histories.push(History {
                group,
                first: totals.first,
                values,
            });
        }
        self.tell_of_gaps(zeros, unknown);
        histories
    }
}

/// One group's past and its future.
pub struct Case {
    pub history: History,
    pub outlook: series::Outlook,
}
