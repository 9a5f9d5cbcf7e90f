//! Steps for the kinds of question that surveys have.

use super::declare::*;
use crate::battery;

/// A battery of columns, for a sentence.
fn items(columns: &Columns) -> String {
    match columns {
        Columns::Named(names) if !names.is_empty() => listed(&battery::short_names(names), 2),
        other => other.to_string(),
    }
}

fn by(column: &str) -> String {
    match column {
        "" => String::new(),
        name => format!(", by {}", abridged(name)),
    }
}

choice!(Base {
    Answered "answered" "those who answered",
    Ticked "ticked" "those who ticked any",
    All "all" "all rows",
});

step! {
    TickAll "tick_all" "Tick all that apply", Surveys, Branch;
    help "Gives the percentage who chose each option, from a column for each option or from one \
        column of lists.";
    words "multiple response choice select checkbox multi-select survey questionnaire";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = [], "Columns";
        base: Base = "answered", "As a percentage of";
        by: String = "", "Groups".column(Any).optional();
        event: String = "", "A tick is".hint("anything but a blank or a no").advanced();
        marker: String = "", "Lists are parted by".hint("automatic").advanced();
        weight: String = "", "Survey weights".weights();
    }
    sentence |s| {
        format!("Count the ticks in {}{}{}", items(&s.columns), by(&s.by), weighted(&s.weight))
    };
    example "pets\ncat;dog\ndog\ndog\ncat", {"columns": ["pets"]}, "";
}

step! {
    Ratings "ratings" "Rating scales", Surveys, Branch;
    help "Counts answers such as “agree” and “disagree” in their own order, and charts one \
        question or a set of them about the middle.";
    words "likert diverging bar agree satisfaction opinion battery survey questionnaire";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        columns: Columns = [], "Questions";
        by: String = "", "Groups".column(Any).optional();
        order: Vec<String> = [], "The scale, from low to high".hint("automatic").advanced();
        weight: String = "", "Survey weights".weights();
    }
    sentence |s| format!("Ratings of {}{}{}", items(&s.columns), by(&s.by), weighted(&s.weight));
    example "q\nAgree\nDisagree\nAgree\nNot sure",
        {"columns": ["q"]},
        "item,answer,count,base,share\nq,Agree,2,4,0.5\nq,Disagree,1,4,0.25\nq,Not sure,1,4,0.25";
}

choice!(Scoring { Mean "mean" "mean", Sum "sum" "sum", });

step! {
    ScaleScore "scale_score" "Scale score", Surveys, Flow;
    help "Makes one score of several questions, turning round those that are worded the other way, \
        and checks with Cronbach's alpha that they belong together.";
    words "cronbach alpha reliability reverse coded items composite index likert survey";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone())).learning(Learns::Layout);
    fields {
        columns: Columns = [], "Questions".usually(Usual::Amount);
        reversed: Columns = [], "Of those, reverse".optional().hint("none");
        scoring: Scoring = "mean", "Score by the";
        name: String = "score", "New column";
        least: Option<usize> = null, "Fewest answers".hint("half").range(1.0, 1000.0).advanced();
        lowest: Option<f64> = null, "Lowest answer".hint("automatic").advanced();
        highest: Option<f64> = null, "Highest answer".hint("automatic").advanced();
        order: Vec<String> = [], "The scale, from low to high".hint("automatic").advanced();
    }
    sentence |s| format!("Add {}: the {} of {}", s.name, s.scoring, items(&s.columns));
    example "calm,tense\n5,1\n4,3\n1,5",
        {"columns": ["calm", "tense"], "reversed": ["tense"]},
        "calm,tense,score\n5,1,5\n4,3,3.5\n1,5,1";
}
