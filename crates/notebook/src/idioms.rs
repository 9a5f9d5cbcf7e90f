//! The help for a spreadsheet's functions, which the parser rewrites as Quern's own.

/// One of a spreadsheet's functions.
pub struct Idiom {
    /// How a call is written.
    pub usage: &'static str,
    pub meaning: &'static str,
    pub example: &'static str,
    pub example_value: &'static str,
}

impl Idiom {
    /// In capitals.
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    /// The one of this name, in any case.
    pub fn named(name: &str) -> Option<&'static Self> {
        IDIOMS
            .iter()
            .find(|idiom| idiom.name().eq_ignore_ascii_case(name))
    }
}

macro_rules! idioms {
    ($($usage:literal, $meaning:literal, $example:literal = $value:literal;)*) => {
        /// In the order of the reference page.
        pub static IDIOMS: &[Idiom] = &[$(Idiom {
            usage: $usage,
            meaning: $meaning,
            example: $example,
            example_value: $value,
        }),*];
    };
}

idioms! {
    "IFS(test, value, …)", "The value after the first test that holds",
        r#"=IFS(1 > 2, "a", TRUE, "b")"# = "b";
    "SWITCH(x, match, value, …)", "The value after the match, or else a last one",
        r#"=SWITCH(2, 1, "a", "b")"# = "b";
    "CHOOSE(n, value, …)", "The nth value",
        r#"=CHOOSE(2, "a", "b")"# = "b";
    "AND(test, …)", "Whether all hold", "=AND(1 < 2, 2 < 1)" = "false";
    "OR(test, …)", "Whether any holds", "=OR(1 < 2, 2 < 1)" = "true";
    "IFNA(a, b)", "As IFERROR", "=IFNA(NULL, 5)" = "5";
    "ISBLANK(x)", "Whether it is missing", "=ISBLANK(NULL)" = "true";
    "ISERROR(x)", "Whether it has no result", "=ISERROR(1 / 0)" = "true";
    "ISNUMBER(x)", "Whether it is, or reads as, a number",
        r#"=ISNUMBER(SEARCH("x", "a"))"# = "false";
    "MID(text, from, count)", "Part of a text, counting from 1",
        r#"=MID("quern", 2, 3)"# = "uer";
    "PROPER(text)", "A capital at the start of each word",
        r#"=PROPER("new YORK")"# = "New York";
    "SUBSTITUTE(text, old, new)", "Replaces every occurrence",
        r#"=SUBSTITUTE("a.b", ".", "_")"# = "a_b";
    "REPLACE(text, from, count, new)", "Replaces some characters",
        r#"=REPLACE("quern", 4, 1, "e")"# = "queen";
    "FIND(part, text, from)", "Where the part starts; missing if nowhere",
        r#"=FIND("e", "quern")"# = "3";
    "SEARCH(part, text, from)", "As FIND, in any case",
        r#"=SEARCH("E", "quern")"# = "3";
    "EXACT(a, b)", "Whether two texts are the same",
        r#"=EXACT("a", "A")"# = "false";
    "CONCATENATE(a, …)", "Joins texts, as & does",
        r#"=CONCATENATE("a", NULL, 1)"# = "a1";
    "TEXTJOIN(between, TRUE, a, …)", "Joins those that are not missing",
        r#"=TEXTJOIN("-", TRUE, 1, 2)"# = "1-2";
    "TEXTBEFORE(text, marker)", "What is before the first marker",
        r#"=TEXTBEFORE("a-b-c", "-")"# = "a";
    "TEXTAFTER(text, marker)", "What is after the first marker",
        r#"=TEXTAFTER("a-b-c", "-")"# = "b-c";
    "TEXT(value, format)", "A number or a date as text",
        r#"=TEXT(0.256, "0.0%")"# = "25.6%";
    "VALUE(text)", "A text as a number",
        r#"=VALUE("1.5")"# = "1.5";
    "INT(x)", "Rounds down", "=INT(-1.5)" = "-2";
    "MOD(x, y)", "The remainder, with the sign of y", "=MOD(-1, 3)" = "2";
    "ROUNDUP(x, places)", "Rounds away from zero", "=ROUNDUP(1.21, 1)" = "1.3";
    "ROUNDDOWN(x, places)", "Rounds towards zero", "=ROUNDDOWN(1.29, 1)" = "1.2";
    "MROUND(x, step)", "To the nearest multiple", "=MROUND(17, 5)" = "15";
    "CEILING(x, step)", "Up to a multiple", "=CEILING(17, 5)" = "20";
    "FLOOR(x, step)", "Down to a multiple", "=FLOOR(1.3, 0.25)" = "1.25";
    "TRUNC(x)", "Without its fraction", "=TRUNC(-1.5)" = "-1";
    "PI()", "3.14159…", "=ROUND(PI(), 2)" = "3.14";
    "SUM(a, b, …)", "Adds values of one row; gaps count as 0", "=SUM(1, NULL, 2)" = "3";
    "AVERAGE(a, b, …)", "The mean of values of one row", "=AVERAGE(1, NULL, 2)" = "1.5";
    "MIN(a, b, …)", "The least of values of one row", "=MIN(3, 2)" = "2";
    "MAX(a, b, …)", "The greatest of values of one row", "=MAX(3, 2)" = "3";
    "DATE(year, month, day)", "A date; parts that overflow carry",
        "=DATE(2024, 3, 0)" = "2024-02-29";
    "EDATE(date, months)", "The same day of a later month",
        r#"=EDATE("2024-01-31", 1)"# = "2024-02-29";
    "EOMONTH(date, months)", "The last day of a later month",
        r#"=EOMONTH("2024-01-15", 1)"# = "2024-02-29";
    "DAYS(end, start)", "Days between two dates",
        r#"=DAYS("2024-03-01", "2024-02-01")"# = "29";
    "DATEDIF(start, end, unit)", "Whole years, months or days",
        r#"=DATEDIF("2005-03-01", "2023-02-28", "Y")"# = "17";
    "DATEVALUE(text)", "A text as a date", r#"=DATEVALUE("2024-03-31")"# = "2024-03-31";
    "NETWORKDAYS(start, end)", "Mondays to Fridays, with both ends",
        r#"=NETWORKDAYS("2024-03-01", "2024-03-31")"# = "21";
    "WEEKNUM(date)", "The week, from Sunday and from 1 January",
        r#"=WEEKNUM("2024-03-31")"# = "14";
    "ISOWEEKNUM(date)", "The ISO week",
        r#"=ISOWEEKNUM("2024-03-31")"# = "13";
}
