//! What the palette and the column menus offer.

use crate::format::capitalised;
use crate::schema::Kind;
use crate::sorting::arrange_by;
use crate::steps::{Algorithm, ChartKind, Group, SPECS, Spec, spec};
use serde_json::{Value as Json, json};

const BETWEEN_WORDS: [char; 4] = [' ', '-', '(', '_'];

/// A step on offer, perhaps with some settings chosen.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub help: &'static str,
    pub spec: &'static Spec,
    pub preset: Json,
    words: &'static str,
}

fn entry(step: &str, name: &str, preset: Json) -> Entry {
    let spec = spec(step).expect("menus name declared steps");
    Entry {
        name: name.into(),
        help: spec.help,
        spec,
        preset,
        words: spec.words,
    }
}

/// A step with some settings chosen, under the name that a spreadsheet has for that.
struct Shortcut {
    step: &'static str,
    name: &'static str,
    help: &'static str,
    words: &'static str,
    preset: &'static str,
}

impl Shortcut {
    fn entry(&self) -> Entry {
        let preset = serde_json::from_str(self.preset).expect("a preset is JSON");
        Entry {
            help: self.help,
            words: self.words,
            ..entry(self.step, self.name, preset)
        }
    }
}

/// In a preset, it asks for a control for each of the new step's values.
pub const FOR_READERS: &str = "for_readers";

const SHORTCUTS: [Shortcut; 11] = [
    Shortcut {
        step: "compare_groups",
        name: "Compare before and after",
        help: "Tests whether two columns differ, where each row has both: a paired test.",
        words: "t-test ttest wilcoxon mcnemar pre post repeated matched",
        preset: r#"{"layout": "paired"}"#,
    },
    Shortcut {
        step: "compare_groups",
        name: "Compare with a fixed number",
        help: "Tests whether a mean or a proportion differs from a number: a one-sample test.",
        words: "t-test ttest wilcoxon binomial target benchmark",
        preset: r#"{"layout": "one_sample"}"#,
    },
    Shortcut {
        step: "group",
        name: "Sum where (SUMIF)",
        help: "Adds up a column over the rows that meet a condition.",
        words: "sumifs averageif conditional total",
        preset: r#"{"by": [], "measures": [{"statistic": "sum", "only": null}]}"#,
    },
    Shortcut {
        step: "group",
        name: "Count where (COUNTIF)",
        help: "Counts the rows that meet a condition.",
        words: "countifs conditional how many",
        preset: r#"{"by": [], "measures": [{"statistic": "rows", "only": null}]}"#,
    },
    Shortcut {
        step: "date_parts",
        name: "Date features",
        help: "Adds the trend and the seasons of a date as numbers that any model can use.",
        words: "time calendar seasonality",
        preset: r#"{"parts": ["trend", "month", "day", "day_of_year", "weekday"]}"#,
    },
    Shortcut {
        step: "predict",
        name: "Predict with a saved model",
        help: "Scores a table with a model that was downloaded from Quern.",
        words: "load open file apply",
        preset: r#"{"from": "file"}"#,
    },
    Shortcut {
        step: "fill_missing",
        name: "Fill down",
        help: "Fills each missing value with the one above it.",
        words: "ffill forward repeat labels blanks merged",
        preset: r#"{"method": "previous"}"#,
    },
    Shortcut {
        step: "window",
        name: "Change on the period before",
        help: "Sets each month, quarter or other period against the one before it in the calendar.",
        words: "growth percent mom qoq pct_change previous last month over",
        preset: r#"{"function": "vs_previous"}"#,
    },
    Shortcut {
        step: "window",
        name: "Change on a year before",
        help: "Sets each period against the same one of the year before.",
        words: "growth percent yoy annual last over",
        preset: r#"{"function": "vs_year_before"}"#,
    },
    Shortcut {
        step: "join",
        name: "Join on similar text",
        help: "Matches names that are spelled nearly alike, and lists the matches for review.",
        words: "fuzzy approximate near merge lookup",
        preset: r#"{"keys": [{"by": "similar"}]}"#,
    },
    Shortcut {
        step: "join",
        name: "Join on the nearest earlier time",
        help: "Gives each row the latest rate, price or reading at or before its time.",
        words: "asof as of merge_asof lookup date",
        preset: r#"{"keys": [{"by": "earlier"}]}"#,
    },
];

fn entries() -> Vec<Entry> {
    let mut all: Vec<Entry> = SPECS
        .iter()
        .map(|spec| entry(spec.id, spec.name, json!({})))
        .collect();
    all.extend(SHORTCUTS.iter().map(Shortcut::entry));
    for kind in &ChartKind::ALL[1..] {
        let chart = entry("chart", &kind.to_string(), json!({ "kind": kind.id() }));
        all.push(Entry {
            help: kind.help(),
            words: "chart plot graph",
            ..chart
        });
    }
    for algorithm in &Algorithm::ALL[1..] {
        let model = entry(
            "model",
            &capitalised(&algorithm.to_string()),
            json!({ "algorithm": algorithm.id() }),
        );
        all.push(Entry {
            help: algorithm.help(),
            words: "model train",
            ..model
        });
    }
    arrange_by(&mut all, |entry| entry.spec.group as usize);
    all
}

/// The entries that match every word of the query, best first.
pub fn search(query: &str) -> Vec<Entry> {
    let query = query.trim().to_lowercase();
    let score = |entry: &Entry| -> Option<usize> {
        let places = [
            entry.name.to_lowercase(),
            entry.words.into(),
            entry.help.to_lowercase(),
        ];
        let starts_a_word =
            |text: &str, word: &str| text.split(BETWEEN_WORDS).any(|each| each.starts_with(word));
        let ranks = query
            .split(BETWEEN_WORDS)
            .filter(|word| !word.is_empty())
            .map(|word| places.iter().position(|text| starts_a_word(text, word)));
        let closeness =
            usize::from(places[0] != query) + usize::from(!places[0].starts_with(&query));
        // "t-test" is one word of a step's own, and not two that start any others.
        let is_own_word = query.contains('-') && entry.words.split(' ').any(|word| word == query);
        Some(if is_own_word {
            0
        } else {
            ranks.sum::<Option<usize>>()? * 3 + closeness
        })
    };
    let mut found: Vec<(usize, Entry)> = entries()
        .into_iter()
        .filter_map(|entry| Some((score(&entry)?, entry)))
        .collect();
    arrange_by(&mut found, |(score, _)| *score);
    found.into_iter().map(|(_, entry)| entry).collect()
}

/// The tests and tables that start from a column. See also [`crate::starter::suits`].
fn analyses_of(name: &str, kind: Kind) -> Vec<Entry> {
    let plain = |step: &str, label: &str| entry(step, label, json!({}));
    let mut menu = match kind {
        Kind::Text | Kind::Boolean => vec![
            plain("cross_table", "Cross-table"),
            entry(
                "compare_groups",
                "Compare these groups",
                json!({"group": name}),
            ),
        ],
        _ if kind.is_measured() => vec![
            plain("compare_groups", "Compare between groups"),
            plain("regression", "Explain this"),
        ],
        _ => return vec![],
    };
    menu.extend([
        plain("tick_all", "Tick all that apply"),
        plain("ratings", "Rating scales"),
    ]);
    menu
}

/// The steps that suit a column, for its header's menu.
pub fn for_column(name: &str, kind: Kind) -> Vec<Entry> {
    let plain = |step: &str, label: &str| entry(step, label, json!({}));
    let sort = |label: &str, order: &str| {
        entry(
            "sort",
            label,
            json!({"keys": [{"column": name, "order": order}]}),
        )
    };
    let test = if kind == Kind::Text {
        "one_of"
    } else {
        "at_least"
    };
    let for_readers = match kind {
        Kind::Date | Kind::Datetime => "between",
        Kind::Integer | Kind::Number => "at_least",
        _ => "equals",
    };
    let mut menu = vec![
        sort("Sort ascending", "ascending"),
        sort("Sort descending", "descending"),
        entry(
            "filter",
            "Filter rows",
            json!({"conditions": [{"column": name, "test": test}]}),
        ),
        entry(
            "filter",
            "Let readers choose",
            json!({"conditions": [{"column": name, "test": for_readers}], FOR_READERS: true}),
        ),
        plain("chart", "Chart"),
        plain("value_counts", "Count values"),
        plain("group", "Group by this"),
        plain("pivot", "Pivot table"),
        plain("model", "Predict this"),
        entry(
            "fill_missing",
            "Fill missing",
            json!({"method": if kind.is_measured() { "median" } else { "mode" }}),
        ),
        plain("drop_missing", "Drop rows missing this"),
    ];
    if kind.is_measured() {
        let measure = |statistic: &str| json!({"statistic": statistic, "columns": [name]});
        let measures = [
            json!({"statistic": "rows"}),
            measure("sum"),
            measure("mean"),
        ];
        menu.extend([
            entry(
                "group",
                "Sum and mean",
                json!({"by": [], "measures": measures}),
            ),
            entry(
                "window",
                "Change over time",
                json!({"function": "vs_previous"}),
            ),
            entry("forecast", "Forecast this", json!({"value": name})),
        ]);
    } else {
        menu.push(entry(
            "fill_missing",
            "Fill down",
            json!({"method": "previous"}),
        ));
    }
    let after_pivot = menu
        .iter()
        .position(|entry| entry.spec.id == "model")
        .unwrap_or(0);
    menu.splice(after_pivot..after_pivot, analyses_of(name, kind));
    menu.retain(|entry| !((kind.is_time() || kind.is_clock()) && entry.spec.id == "model"));
    let by_type: &[(&str, &str)] = match kind {
        Kind::Integer | Kind::Number => &[
            ("bin", "Bin into ranges"),
            ("round", "Round"),
            ("outliers", "Outliers"),
            ("calculate", "Calculate"),
        ],
        Kind::Text => &[
            ("order_values", "Put values in order"),
            ("replace_text", "Replace text"),
            ("split_text", "Split"),
            ("split_rows", "Split into rows"),
            ("merge_spellings", "Merge spellings"),
            ("merge_rare", "Merge rare values"),
        ],
        Kind::Date | Kind::Datetime => &[("date_parts", "Year, month, day")],
        Kind::Time | Kind::Duration => &[("calculate", "Calculate")],
        Kind::Boolean => &[],
    };
    menu.extend(by_type.iter().map(|(step, label)| plain(step, label)));
    if kind.is_numeric() {
        menu.push(entry(
            "label_columns",
            "Number format",
            json!({"show": "number"}),
        ));
    }
    let other_type = if matches!(kind, Kind::Text | Kind::Duration) {
        "number"
    } else {
        "text"
    };
    menu.extend([
        plain("rename_columns", "Rename"),
        plain("label_columns", "Label and format"),
        entry("change_type", "Change type", json!({ "to": other_type })),
        plain("drop_columns", "Drop column"),
    ]);
    menu
}

/// Steps that few need, or that another step covers.
const RARE_STEPS: &str = "schema missing_report distinct rename_by_rule drop_useless text_part \
    assign_keyword merge_rare transpose compare category_index ordinal word_columns dbscan \
    agglomerative";
/// The chart's own form offers the other kinds.
const USUAL_CHARTS: &str = "bar line scatter histogram box pie point_map world_map";

impl Entry {
    /// Whether it is listed before anything is typed. The others are found by a search.
    pub fn is_usual(&self) -> bool {
        let is_among = |all: &str, id: &str| all.split(' ').any(|each| each == id);
        match self.preset["kind"].as_str() {
            Some(kind) => is_among(USUAL_CHARTS, kind),
            None => self.name == self.spec.name && !is_among(RARE_STEPS, self.spec.id),
        }
    }

    /// The heading that it stands under.
    pub fn group(&self) -> Group {
        self.spec.group
    }
}
