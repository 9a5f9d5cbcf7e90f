//! Steps about missing values.

use super::declare::*;

step! {
    MissingReport "missing_report" "Count missing values", Missing, Branch;
    help "Counts the missing values in each column.";
    words "null na nan isnull report blanks";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {}
    sentence |_| "Count missing values".into();
    example "a,b\n1,\n2,5", {}, "column,missing,share\na,0,0\nb,1,0.5";
}

step! {
    MarkMissing "mark_missing" "Treat values as missing", Missing, Flow;
    help "Turns placeholder values, such as 0, -999 or ?, into missing values.";
    words "null na nullif placeholder zero sentinel";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = "all", "Columns";
        values: Vec<String> = [], "Values".values_of("columns");
    }
    sentence |s| format!("Treat {} as missing in {}", or(&s.values.join(", "), "…"), s.columns);
    example "id,rent\na,0\nb,900", {"columns": ["rent"], "values": ["0"]}, "id,rent\na,\nb,900";
}

choice!(Lacking { Any "any" "any of them", All "all" "all of them", });

step! {
    DropMissing "drop_missing" "Drop rows with missing values", Missing, Flow;
    help "Removes the rows that lack a value in the chosen columns.";
    words "dropna null na complete cases blanks";
    does |_| Effect::new(Rows::Picks, Makes::Nothing).reading_the_pattern();
    fields {
        columns: Columns = "all", "Columns";
        lacking: Lacking = "any", "Drop a row that lacks";
    }
    sentence |s| match (&s.columns, s.lacking) {
        (Columns::Every(Any), Lacking::Any) => "Drop rows with a missing value".into(),
        (Columns::Named(one), _) if one.len() == 1 => format!("Drop rows missing {}", s.columns),
        (columns, lacking) => format!("Drop rows missing {} of {columns}", lacking.id()),
    };
    example "a,b\n1,\n2,5", {}, "a,b\n2,5";
}

choice!(Filling {
    Median "median" "the median",
    Mean "mean" "the mean",
    Mode "mode" "the most common value",
    Constant "constant" "a constant",
    Previous "previous" "the previous value",
    Neighbours "neighbours" "the mean of the nearest rows",
});

step! {
    FillMissing "fill_missing" "Fill missing values", Missing, Flow;
    help "Fills missing values with a constant, a statistic (overall or per group), the \
        previous value, or the mean of the k nearest rows.";
    words "fillna impute imputer knn ffill null na blanks";
    does |s| match s.method {
        Filling::Constant => Effect::new(Rows::Keeps, Makes::Fills),
        Filling::Previous => Effect::new(Rows::LooksAcross, Makes::Fills),
        _ => Effect::new(Rows::Keeps, Makes::Fills).learning(Learns::Statistics),
    };
    fields {
        columns: Columns = "numeric", "Columns";
        method: Filling = "median", "Fill with";
        value: String = "0", "Value".when("method", &["constant"]);
        per: Columns = [], "In each group of"
            .optional()
            .hint("the whole table")
            .when("method", &["median", "mean", "mode", "previous"]);
        neighbours: usize = 5, "Neighbours".range(1.0, 1000.0).when("method", &["neighbours"]);
    }
    sentence |s| {
        let with = if s.method == Filling::Constant {
            s.value.clone()
        } else {
            s.method.to_string()
        };
        format!(
            "Fill missing values in {} with {with}{}",
            s.columns,
            suffix("per", &s.per)
        )
    };
    example "id,n\na,1\nb,\nc,3\nd,10", {"columns": ["n"]}, "id,n\na,1\nb,3\nc,3\nd,10";
}
