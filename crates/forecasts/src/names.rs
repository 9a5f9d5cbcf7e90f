//! What sentences call periods, and the places in a season.

use crate::calendar::Calendar;
use chrono::Datelike;
use notebook::clock::{DAY, MONTHS, time_text};
use notebook::forecasting::Unit;
use notebook::format::counted;
use table::date_of;

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

impl Calendar {
    /// Such as "month" or "working day".
    pub fn noun(&self) -> String {
        let noun = match (self.0.unit, self.0.stride) {
            (Unit::Step, _) => "period",
            (Unit::Hour, 1) => "hour",
            (Unit::Day, 1) if self.0.cycle > 1 => "working day",
            (Unit::Day, 1) => "day",
            (Unit::Day, 7) => "week",
            (Unit::Month, 1) => "month",
            (Unit::Month, 3) => "quarter",
            (Unit::Month, 6) => "half-year",
            (Unit::Month, 12) => "year",
            (Unit::Hour, hours) => return format!("{hours}-hour period"),
            (Unit::Day, days) if days % 7 == 0 => return format!("{}-week period", days / 7),
            (Unit::Day, days) => return format!("{days}-day period"),
            (Unit::Month, months) if months % 12 == 0 => {
                return format!("{}-year period", months / 12);
            }
            (Unit::Month, months) => return format!("{months}-month period"),
        };
        noun.into()
    }

    pub fn plural(&self) -> String {
        self.noun() + "s"
    }

    /// Such as "1 month" or "144 months".
    pub fn counted(&self, periods: usize) -> String {
        counted(periods, &self.noun())
    }

    /// A period that is a date, such as "Mar 2024", "2024 Q1" or "Mon 4 Mar 2024".
    pub fn name(&self, period: i64) -> String {
        let tick = self.tick(period);
        let year = date_of(tick.div_euclid(DAY)).map_or(9999, |date| date.year());
        let [weekday, day, hour] = ["week", "year", "day"].map(|season| self.place(season, period));
        match (self.0.unit, self.0.stride) {
            (Unit::Month, 12..) => year.to_string(),
            (Unit::Month, _) => format!("{day} {year}"),
            (Unit::Day, 1) => format!("{weekday} {day} {year}"),
            (Unit::Day, 7) => format!("the week of {day} {year}"),
            (Unit::Hour, _) => format!("{day} {year} {hour}"),
            _ => format!("{day} {year}"),
        }
    }

    /// Where a period lies in the day, the week or the year.
    pub fn place(&self, season: &str, period: i64) -> String {
        let tick = self.tick(period);
        let date = date_of(tick.div_euclid(DAY)).unwrap_or_default();
        let (month, weekday) = (
            MONTHS[date.month0() as usize],
            WEEKDAYS[date.weekday() as usize],
        );
        let hour = &time_text(tick.rem_euclid(DAY))[..5];
        match (season, self.0.unit, self.0.stride) {
            ("day", ..) => hour.into(),
            ("week", Unit::Hour, _) => format!("{weekday} {hour}"),
            ("week", ..) => weekday.into(),
            (_, Unit::Month, 3) if date.month0() % 3 != 1 => format!("Q{}", date.month0() / 3 + 1),
            (_, Unit::Month, _) => month.into(),
            _ => format!("{} {month}", date.day()),
        }
    }

    /// A number that puts periods in their order within the day, the week or the year.
    pub fn rank(&self, season: &str, period: i64) -> i64 {
        let tick = self.tick(period);
        let date = date_of(tick.div_euclid(DAY)).unwrap_or_default();
        let days = match season {
            "day" => 0,
            "week" => date.weekday() as u32,
            _ => date.month() * 31 + date.day(),
        };
        i64::from(days) * DAY + tick.rem_euclid(DAY)
    }

    /// The days and hours that have no periods, if there are any.
    pub fn closed(&self) -> Option<String> {
        let per_day = Some(self.0.cycle / 7).filter(|per_day| *per_day > 0)?;
        let is_closed = |day: &usize| self.0.open.iter().all(|slot| slot / per_day != *day as i64);
        let mut closed =
            Vec::from_iter((0..7).filter(is_closed).map(|day| WEEKDAYS[day].to_owned()));
        let hours = per_day as usize - self.0.open.len() / (7 - closed.len());
        closed.extend((hours > 0).then(|| format!("{hours} hours of each day")));
        Some(closed.join(" and "))
    }
}
