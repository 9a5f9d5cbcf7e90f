//! Steps that summarise a table.

use super::declare::*;

step! {
    Describe "describe" "Describe the numbers", Summaries, Branch;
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
    Profile "profile" "Check the data's quality", Summaries, Branch;
    help "Profiles every column, warns of what looks wrong, and offers the step that mends it.";
    words "profile quality audit overview warnings eda";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {}
    sentence |_| "Check the data's quality".into();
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
