//! Steps that prepare a table for a model.

use super::declare::*;

choice!(Splitting {
    Random "random" "at random",
    Stratified "stratified" "at random, keeping class shares",
    EveryNth "every_nth" "every nth row",
    Time "time" "by time: the latest rows",
    Groups "groups" "at random, keeping groups together",
    Repeats "repeats" "at random, keeping repeated rows together",
});

step! {
    Split "split" "Split into training and test rows", Prepare, Flow;
    help "Sets rows aside for testing, marked in a column called split. The steps below learn from \
        the training rows only.";
    words "train test holdout train_test_split randomsplit stratified groups subjects";
    does |_| Effect::new(Rows::Splits, Makes::Others);
    fields {
        method: Splitting = "random", "Choose test rows";
        percent: f64 = 20, "Test share (%)"
            .range(1.0, 99.0)
            .when("method", &["random", "stratified", "time", "groups", "repeats"]);
        every: usize = 5, "One row in every".range(2.0, 1e6).when("method", &["every_nth"]);
        column: String = "", "By column"
            .column(Any)
            .when("method", &["stratified", "time", "groups"]);
        columns: Columns = "all", "Rows repeat if they agree on".when("method", &["repeats"]);
        seed: usize = 1, "Random seed"
            .when("method", &["random", "stratified", "groups", "repeats"])
            .advanced();
    }
    sentence |s| match s.method {
        Splitting::EveryNth => format!("Set one row in every {} aside for testing", s.every),
        Splitting::Time => format!(
            "Set the latest {}% by {} aside for testing",
            s.percent, s.column
        ),
        Splitting::Groups => format!(
            "Set {}% aside for testing, keeping each {} together",
            s.percent,
            or(&s.column, "…")
        ),
        _ => format!("Set {}% of the rows aside for testing", s.percent),
    };
    example "n\n1\n2\n3", {"method": "every_nth", "every": 2}, "n,split\n1,train\n2,test\n3,train";
}

step! {
    OneHot "one_hot" "Categories as 0/1 columns (one-hot)", Prepare, Flow;
    help "Replaces a column with a 0/1 column for each category. Missing is a category; one never \
        seen in training is all zeros. Leave out the column that you will predict.";
    words "encode dummy dummies get_dummies onehotencoder indicator encode";
    does |_| Effect::new(Rows::Keeps, Makes::Others).learning(Learns::Categories);
    fields {
        columns: Columns = "text", "Columns";
        most: usize = 100, "Most categories (the rest share one column)".range(2.0, 2000.0);
    }
    sentence |s| format!("One-hot encode {}", s.columns);
    example "pet\ndog\ncat", {}, "pet=cat,pet=dog\n0,1\n1,0";
}

step! {
    CategoryIndex "category_index" "Number the categories", Prepare, Flow;
    help "Replaces categories with 0, 1, 2… from the most common down. One never seen in training \
        gets the next number.";
    words "stringindexer label encode factorize index";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace).learning(Learns::Categories);
    fields {
        columns: Columns = "text", "Columns";
    }
    sentence |s| format!("Number the categories of {}", s.columns);
    example "pet\ncat\ndog\ndog", {}, "pet\n1\n0\n0";
}

step! {
    Ordinal "ordinal" "Number ordered categories", Prepare, Flow;
    help "Replaces categories with 0, 1, 2… in an order that you give. Others become missing.";
    words "ordinalencoder rank levels encode";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        order: Vec<String> = [], "Values, lowest first"
            .values_of("columns")
            .hint("the column's own order");
    }
    sentence |s| format!("Number {} in order", s.columns);
    example "size\nlarge\nsmall",
        {"columns": ["size"], "order": ["small", "medium", "large"]},
        "size\n2\n0";
}

choice!(Scaling {
    Standard "standard" "standard (mean 0, deviation 1)",
    MinMax "min_max" "min-max (0 to 1)",
    Robust "robust" "robust (median and quartiles)",
});

step! {
    Scale "scale" "Scale numbers", Prepare, Flow;
    help "Puts columns on a common scale. Standard scaling divides by the population's deviation, \
        as scikit-learn does.";
    words "standardise standardize normalise normalize minmax robust zscore standardscaler";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace).learning(Learns::Statistics);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric);
        method: Scaling = "standard", "Method";
    }
    sentence |s| {
        format!(
            "{} {}",
            ["Standardise", "Min-max scale", "Robustly scale"][s.method as usize],
            s.columns
        )
    };
    example "n\n10\n15\n30", {"method": "min_max"}, "n\n0\n0.25\n1";
}

step! {
    Pca "pca" "Principal components", Prepare, Flow;
    help "Condenses many numeric columns into a few that keep most of their variation.";
    words "pca dimensionality reduction";
    does |_| Effect::new(Rows::Keeps, Makes::Others).learning(Learns::Statistics);
    fields {
        columns: Columns = "numeric", "Columns".only(Numeric).usually(Usual::Amount);
        components: usize = 2, "Components".range(1.0, 500.0);
        standardise: bool = true, "Scale the columns first";
        keep: bool = false, "Keep the original columns";
    }
    sentence |s| format!("Condense {} into {}", s.columns, counted(s.components, "component"));
    example "a,b\n0,0\n6,8", {"components": 1, "standardise": false}, "PC1\n-5\n5";
}

choice!(WordValue { Count "count" "its count", TfIdf "tf_idf" "its TF-IDF", });

step! {
    WordColumns "word_columns" "Words as columns", Prepare, Flow;
    help "Finds the most frequent and the most telling words of a text, and adds a column for each \
        of the frequent ones.";
    words "tfidf tf-idf bag ngrams tokens frequency text features nlp keywords";
    does |_| Effect::new(Rows::Keeps, Makes::Others).learning(Learns::Categories);
    fields {
        column: String = "", "Text".column(Textual);
        most: usize = 50, "Words".range(1.0, 2000.0);
        value: WordValue = "count", "Each gets";
        against: String = "", "Find words that tell of".column(Any).optional();
        skips_common: bool = true, "Leave out the commonest English words".advanced();
    }
    sentence |s| format!("Make columns of the words in {}", or(&s.column, "…"));
    example "note\nGood tea\ngood and GOOD",
        {"column": "note"},
        "note,note_good,note_tea\nGood tea,1,1\ngood and GOOD,2,0";
}
