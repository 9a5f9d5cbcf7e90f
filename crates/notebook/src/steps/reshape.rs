//! Steps that give a table another shape.

use super::declare::*;

step! {
    Unpivot "unpivot" "Turn columns into rows (unpivot)", Reshape, Flow;
    help "Turns several columns into one column of names and one of values.";
    words "melt long gather stack years columns to rows";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = "numeric", "Columns".usually(Usual::Amount);
        names: String = "name", "Column for the names";
        values: String = "value", "Column for the values";
        dates: bool = false, "Make dates of names that are years or months".advanced();
    }
    sentence |s| format!("Turn {} into rows of {} and {}", s.columns, s.names, s.values);
    example "shop,Q1,Q2\na,1,2", {}, "shop,name,value\na,Q1,1\na,Q2,2";
}

step! {
    SplitRows "split_rows" "Split a list into rows", Reshape, Flow;
    help "Gives each item of a cell's list a row of its own, and repeats the rest of the row.";
    words "explode unnest separate_rows multiple answers tags delimiter comma";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        column: String = "", "Column".column(Textual);
        marker: String = ",", "At";
    }
    sentence |s| format!("Split {} into rows at {}", s.column, quoted(&s.marker));
    example "id,tags\n1,tea/rice\n2,salt", {"column": "tags", "marker": "/"},
        "id,tags\n1,tea\n1,rice\n2,salt";
}

step! {
    Transpose "transpose" "Swap rows and columns (transpose)", Reshape, Flow;
    help "Turns rows into columns, and columns into rows.";
    words "flip rotate swap turn";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        names: String = "", "Name the new columns after"
            .column(Any)
            .optional()
            .hint("the row numbers");
    }
    sentence |_| "Swap rows and columns".into();
    example "shop,Q1,Q2\na,1,2\nb,3,4", {"names": "shop"}, "column,a,b\nQ1,1,3\nQ2,2,4";
}

step! {
    Sql "sql" "SQL query", Reshape, Branch;
    help "Queries earlier tables. The cell's own input is called input, and any earlier cell goes \
        by its id.";
    words "select query spark";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        query: String = "SELECT * FROM input", "Query".shown_as(Control::Sql);
    }
    sentence |s| {
        format!(
            "Query: {}",
            shortened(
                &s.query.split_whitespace().collect::<Vec<_>>().join(" "),
                70
            )
        )
    };
    example "shop,n\na,1\na,2\nb,5",
        {"query": "SELECT shop, sum(n) AS total FROM input GROUP BY shop ORDER BY total DESC"},
        "shop,total\nb,5\na,3";
}
