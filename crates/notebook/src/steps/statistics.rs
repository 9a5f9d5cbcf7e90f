//! Steps that ask whether a pattern is more than chance.

use super::declare::*;

choice!(Layout {
    Groups "groups" "groups of rows",
    Paired "paired" "two columns, row by row (paired)",
    OneSample "one_sample" "a column with a fixed number",
});

choice!(GroupTest {
    Auto "auto" "Automatic",
    Welch "welch" "Welch's t-test",
    Student "student" "Student's t-test",
    MannWhitney "mann_whitney" "Mann-Whitney U test",
    Anova "anova" "ANOVA",
    WelchAnova "welch_anova" "Welch's ANOVA",
    Kruskal "kruskal" "Kruskal-Wallis test",
    Proportions "proportions" "Test of proportions",
});

choice!(PairedTest {
    Auto "auto" "Automatic",
    T "t" "t-test",
    Wilcoxon "wilcoxon" "Wilcoxon signed-rank test",
    Proportions "proportions" "Test of proportions",
});

choice!(GroupRows {
    Groups "groups" "each group",
    Pairs "pairs" "each pair of groups",
});

step! {
    CompareGroups "compare_groups" "Compare groups", Statistics, Branch;
    help "Is this difference real? Picks the test that suits the values, and says how large the \
        difference is and how sure.";
    words "t-test ttest welch student anova mann whitney kruskal wallis wilcoxon paired tukey \
        significant significance p-value hypothesis proportions mcnemar ab a/b experiment";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        value: String = "", "Value".column(Any).usually(Usual::Amount);
        group: String = "", "Groups".column(Any).when("layout", &["groups"]);
        with: String = "", "With".column(Any).usually(Usual::Amount).when("layout", &["paired"]);
        against: f64 = 0, "With the number".when("layout", &["one_sample"]);
        layout: Layout = "groups", "Compare";
        test: GroupTest = "auto", "Test".when("layout", &["groups"]);
        paired_test: PairedTest = "auto", "Test".when("layout", &["paired", "one_sample"]);
        event: String = "", "Count as yes".hint("automatic").values_of("value").advanced();
        weight: String = "", "Survey weights".weights();
        gives: GroupRows = "groups", "The table has a row for"
            .when("layout", &["groups"])
            .advanced();
    }
    sentence |s| {
        let with = match s.layout {
            Layout::Groups => format!("by {}", abridged(&s.group)),
            Layout::Paired => format!("with {}, row by row", abridged(&s.with)),
            Layout::OneSample => format!("with {}", s.against),
        };
        format!("Compare {} {with}{}", abridged(&s.value), weighted(&s.weight))
    };
    example "diet,kg\na,1\na,2\na,3\nb,5\nb,7\nb,9", {"value": "kg", "group": "diet"}, "";
}

choice!(Family {
    Auto "auto" "Automatic",
    Linear "linear" "a number (linear)",
    Logistic "logistic" "yes or no (logistic)",
    Poisson "poisson" "a count (Poisson)",
});

choice!(TermRows {
    Estimates "estimates" "each estimate",
    Terms "terms" "each whole term",
});

record!(Interaction {
    first: String = "", "The effect of".column(Any);
    second: String = "", "Depends on".column(Any);
});

record!(Reference {
    column: String = "", "In".column(Any);
    level: String = "", "Compare with".hint("the first").values_of("column");
});

step! {
    Regression "regression" "Explain with a regression", Statistics, Branch;
    help "Says how each column goes with an outcome when the others are held equal, and how sure \
        that is. It uses all rows. To guess the outcome of new rows, use “Train a model”.";
    words "ols glm lm coefficients effects odds ratio logit poisson two-way anova ancova control \
        adjust interaction robust clustered significance p-value";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        target: String = "", "Explain".column(Any).usually(Usual::Amount);
        family: Family = "auto", "Which is";
        features: Columns = [], "By".usually(Usual::Amount);
        interactions: Vec<Interaction> = [], "Interactions".advanced();
        references: Vec<Reference> = [], "Reference levels".advanced();
        categories: Columns = [], "Numbers that are categories".only(Numeric).optional().advanced();
        event: String = "", "Count as yes"
            .hint("automatic")
            .values_of("target")
            .when("family", &["auto", "logistic"])
            .advanced();
        exposure: String = "", "Counted per"
            .column(Numeric)
            .optional()
            .hint("row")
            .when("family", &["poisson"])
            .advanced();
        cluster: String = "", "Rows are clustered by".column(Any).optional().advanced();
        weight: String = "", "Survey weights".weights();
        robust: bool = false, "Robust standard errors".advanced();
        gives: TermRows = "estimates", "The table has a row for".advanced();
    }
    sentence |s| {
        format!("Explain {} by {}{}", abridged(&s.target), s.features, weighted(&s.weight))
    };
    example "hours,mark\n1,52\n2,55\n3,61\n4,60\n5,68\n6,71",
        {"target": "mark", "features": ["hours"]},
        "";
}

choice!(CrossShare {
    None "none" "Counts",
    Row "row" "Row %",
    Column "column" "Column %",
    Total "total" "Total %",
});

step! {
    CrossTable "cross_table" "Cross-table", Statistics, Branch;
    help "Counts each pair of values of two columns, or gives their percentages, and tests whether \
        the columns are related.";
    words "crosstab contingency chi2 chi-square independence fisher exact percent";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        rows: String = "", "Rows".column(Any);
        across: String = "", "Columns".column(Any);
        percent: CrossShare = "none", "Show".at_hand();
        weight: String = "", "Survey weights".weights();
    }
    sentence |s| {
        format!("Cross {} with {}{}", abridged(&s.rows), abridged(&s.across), weighted(&s.weight))
    };
    example "pet,home\ncat,flat\ncat,flat\ndog,farm",
        {"rows": "pet", "across": "home"},
        "pet,farm,flat\ncat,0,2\ndog,1,0";
}

choice!(Coefficient { Pearson "pearson" "Pearson", Spearman "spearman" "Spearman", });

step! {
    Correlation "correlation" "Correlations", Statistics, Branch;
    help "Measures how columns move together, with intervals and p-values. Each pair uses the rows \
        that have both.";
    words "corr pearson spearman relationship matrix";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        method: Coefficient = "pearson", "Method";
        against: String = "", "Rank against".column(Numeric).optional().hint("none: a matrix");
        pairs: bool = false, "The table has a row for each pair, with its test".advanced();
    }
    sentence |s| {
        let against = match s.against.as_str() {
            "" => String::new(),
            name => format!(" with {name}"),
        };
        format!("{} correlations of {}{against}", s.method, s.columns)
    };
    example "a,b\n1,1\n2,3\n3,2", {}, "column,a,b\na,1,0.5\nb,0.5,1";
}

step! {
    Survival "survival" "Time to an event", Statistics, Branch;
    help "Shows how long it takes until something happens, counting the rows where it has not \
        happened yet, and tests whether groups differ.";
    words "survival kaplan meier log-rank censored churn retention lifetime duration";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        time: String = "", "Time until the event, or last seen"
            .column(Measured)
            .usually(Usual::Amount);
        status: String = "", "Whether it happened".column(Any).optional().hint("always");
        event: String = "", "It happened if"
            .hint("automatic")
            .values_of("status")
            .when_set("status");
        group: String = "", "Groups".column(Any).optional();
    }
    sentence |s| {
        let by = match s.group.as_str() {
            "" => String::new(),
            name => format!(", by {}", abridged(name)),
        };
        format!("Time to {} in {}{by}", abridged(or(&s.status, "the event")), abridged(&s.time))
    };
    example "months,left\n2,yes\n3,no\n5,yes\n8,no", {"time": "months", "status": "left"}, "";
}
