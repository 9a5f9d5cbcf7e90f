//! Steps that summarise a table.

use super::declare::*;

step! {
    Describe "describe" "Describe", Summaries, Branch;
    help "Gives the count, mean, standard deviation, extremes and quartiles of numeric columns.";
    words "summary statistics stats quartiles overview";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric);
    }
    sentence |s| format!("Describe {}", s.columns);
    example "n\n1\n2\n3", {}, "column,count,mean,std,min,p25,median,p75,max\nn,3,2,1,1,1.5,2,2.5,3";
}

step! {
    Profile "profile" "Profile and check quality", Summaries, Branch;
    help "Profiles every column, warns of what looks wrong, and offers the step that mends it.";
    words "quality audit overview warnings eda";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {}
    sentence |_| "Profile the columns".into();
    example "pet,n\ncat,1\ncat,\ndog,3",
        {},
        "column,type,missing,distinct,most_common,min,max\npet,text,0,2,cat,cat,dog\n\
        n,integer,1,2,1,1,3";
}

step! {
    Schema "schema" "List columns and types", Summaries, Branch;
    help "Lists each column with its type.";
    words "schema dtypes printschema structure info";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {}
    sentence |_| "List columns and types".into();
    example "pet,kg\ncat,4.5", {}, "column,type\npet,text\nkg,number";
}

choice!(Coefficient { Pearson "pearson" "Pearson", Spearman "spearman" "Spearman", });

step! {
    Correlation "correlation" "Correlations", Summaries, Branch;
    help "Measures how columns move together, as a matrix or ranked against one column. Each pair \
        uses the rows that have both.";
    words "corr pearson spearman relationship matrix";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        method: Coefficient = "pearson", "Method";
        against: String = "", "Rank against".column(Numeric).optional().hint("none: a matrix");
    }
    sentence |s| {
        format!(
            "{} correlations of {}{}",
            s.method,
            s.columns,
            if s.against.is_empty() {
                String::new()
            } else {
                format!(" with {}", s.against)
            }
        )
    };
    example "a,b\n1,1\n2,3\n3,2", {}, "column,a,b\na,1,0.5\nb,0.5,1";
}

step! {
    CrossTable "cross_table" "Cross-table with chi-square test", Summaries, Branch;
    help "Counts each pair of values of two columns, and tests whether the columns are \
        independent.";
    words "crosstab contingency chi2 independence";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        rows: String = "", "Rows".column(Any);
        across: String = "", "Columns".column(Any);
    }
    sentence |s| format!("Cross {} with {}", s.rows, s.across);
    example "pet,home\ncat,flat\ncat,flat\ndog,farm",
        {"rows": "pet", "across": "home"},
        "pet,farm,flat\ncat,0,2\ndog,1,0";
}
