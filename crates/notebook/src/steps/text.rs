//! Steps on text.

use super::basics::DecimalMark;
use super::conditions::Gaps;
use super::declare::*;

step! {
    Trim "trim" "Trim spaces", Text, Flow;
    help "Removes white space at both ends, and can shrink runs of it inside.";
    words "strip whitespace squish clean";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = "text", "Columns".only(Textual);
        inside: bool = false, "Also shrink runs of spaces";
    }
    sentence |s| format!("Trim spaces in {}", s.columns);
    example "city\n\" New   York \"", {"inside": true}, "city\nNew York";
}

choice!(Case {
    Lower "lower" "small letters",
    Upper "upper" "CAPITALS",
    Title "title" "Title Case",
});

step! {
    ChangeCase "change_case" "Change case", Text, Flow;
    help "Writes text in small letters, capitals or title case.";
    words "lowercase uppercase capitalise capitalize proper";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        case: Case = "lower", "Case";
    }
    sentence |s| format!("Write {} in {}", s.columns, s.case);
    example "city\nnew YORK", {"columns": ["city"], "case": "title"}, "city\nNew York";
}

step! {
    ReplaceText "replace_text" "Replace text", Text, Flow;
    help "Replaces or removes a piece of text, given plainly or as a regular expression.";
    words "substitute find regex gsub remove";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        find: String = "", "Find";
        with: String = "", "Replace with".hint("nothing");
        pattern: bool = false, "Regular expression";
    }
    sentence |s| {
        if s.with.is_empty() {
            format!("Remove {} from {}", quoted(&s.find), s.columns)
        } else {
            format!(
                "Replace {} with {} in {}",
                quoted(&s.find),
                quoted(&s.with),
                s.columns
            )
        }
    };
    example "place\nRohini 24",
        {"columns": ["place"], "find": " [0-9]+$", "pattern": true},
        "place\nRohini";
}

step! {
    SplitText "split_text" "Split text into columns", Text, Flow;
    help "Cuts a text at a marker into numbered columns.";
    words "separate delimiter tokenize text to columns";
    does |s| {
        let endings = (1..=s.parts).map(|part| part.to_string()).collect();
        Effect::new(Rows::Keeps, Makes::Suffixed(endings))
    };
    fields {
        column: String = "", "Column".column(Textual);
        marker: String = " ", "At";
        parts: usize = 2, "Columns to make".range(1.0, 100.0);
    }
    sentence |s| format!("Split {} at {}", s.column, quoted(&s.marker));
    example "name\nAda King\nBo",
        {"column": "name"},
        "name,name_1,name_2\nAda King,Ada,King\nBo,Bo,";
}

choice!(Side {
    BeforeFirst "before_first" "before the first", BeforeLast "before_last" "before the last",
    AfterFirst "after_first" "after the first", AfterLast "after_last" "after the last",
});

step! {
    TextPart "text_part" "Take text before or after a marker", Text, Flow;
    help "Keeps what comes before or after any of some markers. A text with no marker stays whole.";
    words "cut substring prefix suffix";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        side: Side = "before_first", "Keep what is";
        markers: Vec<String> = [], "Markers";
        trim: bool = true, "Trim spaces";
    }
    sentence |s| {
        format!(
            "In {}, keep what is {} {}",
            s.columns,
            s.side,
            quoted(&s.markers.join("” or “"))
        )
    };
    example "place\n\"Flat 2, Rohini\"\nSaket",
        {"columns": ["place"], "side": "after_last", "markers": [","]},
        "place\nRohini\nSaket";
}

choice!(Piece {
    Number "number" "the first number",
    Word "word" "the first word",
    Pattern "pattern" "a regular expression",
});

step! {
    ExtractText "extract_text" "Extract from text", Text, Flow;
    help "Copies the first number, the first word, or a match of a regular expression into a new \
        column.";
    words "regex pattern digits capture parse";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        column: String = "", "Column".column(Textual);
        piece: Piece = "number", "Extract";
        pattern: String = "", "Pattern".when("piece", &["pattern"]);
        group: usize = 0, "Group (0 is the whole match)".when("piece", &["pattern"]);
        name: String = "extracted", "New column";
        decimal: DecimalMark = "auto", "Decimal mark".when("piece", &["number"]);
    }
    sentence |s| format!("Extract {} from {}", or(&s.pattern, &s.piece.to_string()), s.column);
    example "size\n12.5 kg\nsmall",
        {"column": "size", "name": "kg"},
        "size,kg\n12.5 kg,12.5\nsmall,";
}

step! {
    CombineText "combine_text" "Combine columns into text", Text, Flow;
    help "Joins the values of several columns, skipping missing ones.";
    words "concat concatenate unite paste";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        columns: Columns = [], "Columns";
        between: String = " ", "Put between them";
        name: String = "combined", "New column";
    }
    sentence |s| format!("Combine {} into {}", s.columns, s.name);
    example "a,b\nAda,King", {"columns": ["a", "b"]}, "a,b,combined\nAda,King,Ada King";
}

record!(Mapping {
    from: String = "", "Value".values_of("columns");
    to: String = "", "Becomes".hint("missing");
});

step! {
    MapValues "map_values" "Recode values", Text, Flow;
    help "Replaces whole values with others. Values that are not listed stay.";
    words "map recode relabel dictionary translate";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace);
    fields {
        columns: Columns = [], "Columns";
        mappings: Vec<Mapping> = [{}], "Values";
    }
    sentence |s| format!("Recode {} in {}", counted(s.mappings.len(), "value"), s.columns);
    example "size\nS\nM",
        {"columns": ["size"], "mappings": [{"from": "S", "to": "small"}]},
        "size\nsmall\nM";
}

step! {
    AssignKeyword "assign_keyword" "Assign a keyword", Text, Flow;
    help "Gives each row the first keyword in a list that its text contains, ignoring case.";
    words "categorise categorize tag contains";
    does |s| Effect::new(Rows::Keeps, Makes::Named(s.name.clone()));
    fields {
        column: String = "", "Column".column(Textual);
        keywords: Vec<String> = [], "Keywords, in order";
        otherwise: String = "other", "Otherwise".hint("missing");
        name: String = "keyword", "New column";
        gaps: Gaps = "auto", "Rows with no text".advanced();
    }
    sentence |s| {
        format!(
            "Find {} in {}",
            if s.keywords.is_empty() {
                "…".into()
            } else {
                counted(s.keywords.len(), "keyword")
            },
            s.column
        )
    };
    example "ad\nFlat in ROHINI\nFarm",
        {"column": "ad", "keywords": ["Saket", "Rohini"]},
        "ad,keyword\nFlat in ROHINI,Rohini\nFarm,other";
}

step! {
    MergeRare "merge_rare" "Merge rare values", Text, Flow;
    help "Replaces the values that few rows have with one common label.";
    words "lump other infrequent collapse";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace).learning(Learns::Categories);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        fewer_than: usize = 5, "With fewer rows than";
        label: String = "others", "Call them";
    }
    sentence |s| {
        format!(
            "Merge values of {} with fewer than {} into “{}”",
            s.columns,
            counted(s.fewer_than, "row"),
            s.label
        )
    };
    example "pet\ncat\ncat\nemu", {"columns": ["pet"], "fewer_than": 2}, "pet\ncat\ncat\nothers";
}

choice!(Likeness { Form "form" "how they are written", Typos "typos" "that, or a typing slip", });

step! {
    MergeSpellings "merge_spellings" "Merge near-duplicate spellings", Text, Flow;
    help "Finds values that differ only in case, accents, punctuation or word order, and replaces \
        each with the most common spelling.";
    words "cluster fuzzy typos similar standardise openrefine";
    does |_| Effect::new(Rows::Keeps, Makes::InPlace).learning(Learns::Categories);
    fields {
        columns: Columns = [], "Columns".only(Textual);
        likeness: Likeness = "form", "Merge values that differ by";
        except: Vec<String> = [], "Leave these alone".values_of("columns");
    }
    sentence |s| format!("Merge spellings in {}", s.columns);
    example "city\nSão Paulo\nsao paulo\nSão Paulo",
        {"columns": ["city"]},
        "city\nSão Paulo\nSão Paulo\nSão Paulo";
}
