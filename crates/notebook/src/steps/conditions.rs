//! The condition builder, which filters and if-then rules share.

use super::declare::*;

choice!(Test {
    Equals "equals" "is",
    Differs "differs" "is not",
    Below "below" "<",
    AtMost "at_most" "≤",
    Above "above" ">",
    AtLeast "at_least" "≥",
    Between "between" "is between",
    OneOf "one_of" "is one of",
    NoneOf "none_of" "is none of",
    Contains "contains" "contains",
    Lacks "lacks" "does not contain",
    Starts "starts" "starts with",
    Ends "ends" "ends with",
    Matches "matches" "matches the pattern",
    Missing "missing" "is missing",
    Present "present" "is not missing",
});

impl Test {
    /// Whether it is another test, turned round.
    pub fn is_negative(self) -> bool {
        matches!(self, Self::Differs | Self::NoneOf | Self::Lacks)
    }
}

choice!(Gaps {
    Auto "auto" "automatic",
    Missing "missing" "stay missing",
    Otherwise "otherwise" "count as otherwise",
});

impl Gaps {
    /// Whether a row that cannot be tested stays missing. In format 1 it did not.
    pub fn stay(self, format: u64) -> bool {
        self == Self::Missing || (self == Self::Auto && format > 1)
    }
}

pub(super) const TESTS_WITH_A_VALUE: &[&str] = &[
    "equals", "differs", "below", "at_most", "above", "at_least", "between", "contains", "lacks",
    "starts", "ends", "matches",
];

record!(Condition {
    column: String = "", "Column".column(Any);
    test: Test = "equals", "Test";
    value: String = "", "Value".when("test", TESTS_WITH_A_VALUE).values_of("column");
    upper: String = "", "and".when("test", &["between"]);
    values: Vec<String> = [], "Values".when("test", &["one_of", "none_of"]).values_of("column");
    open: bool = false, "Follows a control, so that empty means any".at_hand();
});

impl Condition {
    pub(crate) fn is_about_gaps(&self) -> bool {
        matches!(self.test, Test::Missing | Test::Present)
    }

    /// The same, with a range that a control leaves open at one end as a test of the other.
    pub fn closed(&self) -> Self {
        let (test, value) = match (self.value.as_str(), self.upper.as_str()) {
            _ if !self.open || self.test != Test::Between => return self.clone(),
            (from, "") => (Test::AtLeast, from),
            ("", to) => (Test::AtMost, to),
            _ => return self.clone(),
        };
        Self {
            test,
            value: value.into(),
            open: false,
            ..self.clone()
        }
    }

    /// Whether it has all the values that its test needs.
    pub fn is_complete(&self) -> bool {
        match self.test {
            Test::Missing | Test::Present => true,
            Test::OneOf | Test::NoneOf => !self.values.is_empty(),
            Test::Between => !self.value.is_empty() && !self.upper.is_empty(),
            _ => !self.value.is_empty(),
        }
    }
}

impl std::fmt::Display for Condition {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let shown = |text: &str| match text.parse::<f64>() {
            Ok(_) if !text.starts_with('0') => crate::format::readable(text),
            _ => or(text, "…").into(),
        };
        if self.open && !self.is_complete() {
            return match self.closed() {
                half if half.is_complete() => half.fmt(out),
                _ => write!(out, "{} is anything", self.column),
            };
        }
        write!(out, "{} {}", self.column, self.test)?;
        match self.test {
            Test::Missing | Test::Present => Ok(()),
            Test::OneOf | Test::NoneOf => {
                write!(out, " {}", or(&shortened(&self.values.join(", "), 60), "…"))
            }
            Test::Between => write!(out, " {} and {}", shown(&self.value), shown(&self.upper)),
            _ => write!(out, " {}", shown(&self.value)),
        }
    }
}
