//! Steps on dates and times.

use super::assignments::{assigned, named, one, several};
use crate::ask;
use crate::clock::{DAY, HOUR, MINUTE, SECOND};
use crate::expr::{Assignment, Expr, Operator};
use crate::functions::Function;
use crate::problem::Result;
use crate::schema::Accepts::Moment;
use crate::schema::{ColumnInfo, Kind, find};
use crate::steps::{DateDifference, DatePart, DateParts, TimeUnit, or};

impl DatePart {
    /// Its formula.
    pub fn of(self, date: Expr) -> Expr {
        let start_of = |unit: &str| Function::Trunc.of([date.clone(), Expr::text(unit)]);
        match self {
            Self::Year => Function::Year.of([date]),
            Self::Quarter => Function::Quarter.of([date]),
            Self::Month => Function::Month.of([date]),
            Self::Week => Function::WeekOfYear.of([date]),
            // A week belongs to the year of its Thursday.
            Self::WeekYear => {
                Function::Year.of([Function::DateAdd.of([start_of("week"), Expr::count(3)])])
            }
            Self::Day => Function::Day.of([date]),
            Self::Weekday => Operator::Add.of([Function::Weekday.of([date]), Expr::count(1)]),
            Self::DayOfYear => Function::DayOfYear.of([date]),
            Self::Trend => Function::DateDiff.of([
                date,
                Operator::Cast(Kind::Date).of([Expr::text("1970-01-01")]),
            ]),
            Self::Hour => Function::Hour.of([date]),
            Self::Minute => Function::Minute.of([date]),
            Self::WeekStart => start_of("week"),
            Self::MonthStart => start_of("month"),
            Self::QuarterStart => start_of("quarter"),
            Self::Date => Operator::Cast(Kind::Date).of([date]),
            Self::Time => Operator::Cast(Kind::Time).of([date]),
        }
    }
}

impl DateParts {
    /// Its formulas, in which the year may be that of the week.
    pub fn formulas(
        &self,
        schema: &[ColumnInfo],
        year_of_the_week: bool,
    ) -> Result<Vec<Assignment>> {
        let mut all = vec![];
        for ColumnInfo { name, .. } in several(schema, &self.columns, Moment)? {
            for part in &self.parts {
                let meant = if *part == DatePart::Year && year_of_the_week {
                    DatePart::WeekYear
                } else {
                    *part
                };
                all.push(assigned(
                    format!("{name}_{}", part.id()),
                    meant.of(Expr::column(&name)),
                ));
            }
        }
        Ok(all)
    }
}

impl DateDifference {
    fn length(&self, schema: &[ColumnInfo]) -> Result<Expr> {
        let end = |name: &String| {
            let own = one(schema, name, Moment)?;
            Ok(if find(schema, name)?.kind == Kind::Date {
                Operator::Cast(Kind::Datetime).of([own])
            } else {
                own
            })
        };
        let (from, to) = (end(&self.from)?, end(&self.to)?);
        let is_a_time =
            |name: &String| find(schema, name).is_ok_and(|column| column.kind == Kind::Time);
        if is_a_time(&self.from) != is_a_time(&self.to) {
            ask!("Choose two dates, or two times of day. A formula can add a time to a date.");
        }
        if self.overnight && is_a_time(&self.to) {
            // A time of day goes round the clock.
            let back = Operator::Subtract.of([to, Operator::Cast(Kind::Duration).of([from])]);
            return Ok(Operator::Cast(Kind::Duration).of([back]));
        }
        Ok(Operator::Subtract.of([to, from]))
    }

    /// Its formula, with years of the calendar or else of 365.25 days.
    pub fn formulas(&self, schema: &[ColumnInfo], calendar_years: bool) -> Result<Vec<Assignment>> {
        let length = self.length(schema)?;
        let counted_in = |unit: i64| {
            Operator::Divide.of([
                Operator::Cast(Kind::Number).of([length.clone()]),
                Expr::count((unit / SECOND) as usize),
            ])
        };
        let age =
            |function: Function| function.of([Expr::column(&self.to), Expr::column(&self.from)]);
        let count = match self.unit {
            TimeUnit::Seconds => counted_in(SECOND),
            TimeUnit::Minutes => counted_in(MINUTE),
            TimeUnit::Hours => counted_in(HOUR),
            TimeUnit::Days => counted_in(DAY),
            TimeUnit::Weeks => counted_in(7 * DAY),
            TimeUnit::Months => age(Function::AgeInMonths),
            TimeUnit::Years if calendar_years => age(Function::AgeInYears),
            TimeUnit::Years => counted_in(365 * DAY + DAY / 4),
            TimeUnit::Duration => length,
        };
        named(
            or(&self.name, self.unit.id()),
            if self.whole {
                Operator::Cast(Kind::Integer).of([count])
            } else {
                count
            },
        )
    }
}
