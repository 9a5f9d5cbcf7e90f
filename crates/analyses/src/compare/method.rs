//! The tests that a comparison can come to.

/// A test, once the automatic choice is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Welch,
    Student,
    MannWhitney,
    Anova,
    WelchAnova,
    Kruskal,
    ChiSquare,
    Fisher,
    T,
    Wilcoxon,
    McNemar,
    Binomial,
}

impl Method {
    /// What the exporters know it by.
    pub fn id(self) -> &'static str {
        match self {
            Self::Welch => "welch",
            Self::Student => "student",
            Self::MannWhitney => "mann_whitney",
            Self::Anova => "anova",
            Self::WelchAnova => "welch_anova",
            Self::Kruskal => "kruskal",
            Self::ChiSquare => "chi_square",
            Self::Fisher => "fisher",
            Self::T => "t",
            Self::Wilcoxon => "wilcoxon",
            Self::McNemar => "mcnemar",
            Self::Binomial => "binomial",
        }
    }

    /// Its name, and the symbol of its statistic if papers give that.
    pub fn names(self, is_paired: bool) -> (&'static str, &'static str) {
        match self {
            Self::Welch => ("Welch's t-test", "t"),
            Self::Student => ("Student's t-test", "t"),
            Self::MannWhitney => ("Mann-Whitney U test", "U"),
            Self::Anova => ("One-way ANOVA", "F"),
            Self::WelchAnova => ("Welch's ANOVA", "F"),
            Self::Kruskal => ("Kruskal-Wallis test", "H"),
            Self::ChiSquare => ("Chi-square test", "χ²"),
            Self::Fisher => ("Fisher's exact test", ""),
            Self::T if is_paired => ("Paired t-test", "t"),
            Self::T => ("One-sample t-test", "t"),
            Self::Wilcoxon => ("Wilcoxon signed-rank test", "W"),
            Self::McNemar => ("McNemar's exact test", ""),
            Self::Binomial => ("Exact binomial test", ""),
        }
    }

    /// How its pairs of groups are compared.
    pub fn follow_up(self) -> &'static str {
        match self {
            Self::Anova => "Tukey's test",
            Self::WelchAnova => "the Games-Howell test",
            Self::Kruskal => "Dunn's test with Holm's correction",
            _ => "tests of proportions with Holm's correction",
        }
    }

    pub fn goes_by_ranks(self) -> bool {
        matches!(self, Self::MannWhitney | Self::Kruskal | Self::Wilcoxon)
    }
}
