//! The chart step.

use super::chart_style::*;
use super::declare::*;
use crate::field::form::Options;

choice!(ChartKind {
    Auto "auto" "Automatic",
    Bar "bar" "Bar chart",
    Histogram "histogram" "Histogram",
    Density "density" "Density plot",
    Box "box" "Box plot",
    Violin "violin" "Violin plot",
    Line "line" "Line chart",
    Area "area" "Area chart",
    Scatter "scatter" "Scatter plot",
    Pie "pie" "Pie chart",
    Bubbles "bubbles" "Packed bubbles",
    HeatMap "heat_map" "Heat map",
    Correlations "correlations" "Correlation heat map",
    PairPlot "pair_plot" "Pair plot",
    PointMap "point_map" "Point map",
    StateMap "state_map" "Map of US states",
    WorldMap "world_map" "Map of countries",
    RegionMap "region_map" "Map from GeoJSON",
});

impl ChartKind {
    /// What this kind of chart is for.
    pub fn help(self) -> &'static str {
        match self {
            Self::Auto => {
                "Pick columns, and it suggests a kind from their types and summarises by itself."
            }
            Self::Bar => "Compares categories by their count, or by a statistic of a number.",
            Self::Histogram => "Shows how the values of one number are spread.",
            Self::Density => "A smooth outline of a number's distribution.",
            Self::Box => "Quartiles, whiskers and outliers, for each category.",
            Self::Violin => "The shape of a distribution, for each category.",
            Self::Line => "Follows a value over time or along a number.",
            Self::Area => "Follows a total and its parts over time.",
            Self::Scatter => {
                "One number against another, with colour, bubble size and a trend line."
            }
            Self::Pie => "The parts of a whole.",
            Self::Bubbles => "Categories as circles sized by a count or a statistic.",
            Self::HeatMap => {
                "Shades each pair of categories by its count, or by a statistic of a number."
            }
            Self::Correlations => "How each pair of numeric columns moves together.",
            Self::PairPlot => "A scatter matrix of every pair of some numeric columns.",
            Self::PointMap => "Puts each row on a map, by its longitude and latitude.",
            Self::StateMap => {
                "Shades states, given by name or code, by their count or by a number: a choropleth."
            }
            Self::WorldMap => {
                "Shades countries, given by name or code, by their count or by a number: a \
                 choropleth."
            }
            Self::RegionMap => "Shades your own regions, whose outlines are in a GeoJSON file.",
        }
    }
}

choice!(Height {
    Auto "auto" "Automatic",
    Count "count" "Count",
    Share "share" "Share",
    Sum "sum" "Sum",
    Mean "mean" "Mean",
    Median "median" "Median",
    Min "min" "Minimum",
    Max "max" "Maximum",
});
choice!(Stacking {
    Grouped "grouped" "Side by side",
    Stacked "stacked" "Stacked",
    Full "full" "Stacked to 100%",
});
choice!(Direction {
    Auto "auto" "Automatic",
    Vertical "vertical" "Vertical",
    Horizontal "horizontal" "Horizontal",
});
choice!(BarOrder {
    Auto "auto" "Automatic",
    Value "value" "Largest first",
    Label "label" "By label",
    Smallest "smallest" "Smallest first",
    Table "table" "As in the table",
    Listed "listed" "As I list them",
});

const WITH_X: &[&str] = &[
    "auto",
    "bar",
    "histogram",
    "density",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
    "pie",
    "bubbles",
    "heat_map",
    "point_map",
    "state_map",
    "world_map",
    "region_map",
];
const WITH_Y: &[&str] = &[
    "auto",
    "bar",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
    "pie",
    "bubbles",
    "heat_map",
    "point_map",
    "state_map",
    "world_map",
    "region_map",
];
const WITH_COLOUR: &[&str] = &[
    "auto",
    "bar",
    "histogram",
    "density",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
    "heat_map",
    "pair_plot",
    "point_map",
];
const SUMMARISED: &[&str] = &[
    "auto",
    "bar",
    "line",
    "area",
    "pie",
    "bubbles",
    "heat_map",
    "state_map",
    "world_map",
    "region_map",
];
const RANKED: &[&str] = &["auto", "bar", "box", "violin", "pie", "bubbles", "heat_map"];
const WITH_AXES: &[&str] = &[
    "auto",
    "bar",
    "histogram",
    "density",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
    "heat_map",
];

const WITH_SERIES: &[&str] = &[
    "auto",
    "bar",
    "histogram",
    "density",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
    "pie",
    "pair_plot",
    "point_map",
];
const WITH_SCALES: &[&str] = &[
    "auto",
    "bar",
    "histogram",
    "density",
    "box",
    "violin",
    "line",
    "area",
    "scatter",
];
const WITH_POINTS: &[&str] = &["auto", "bar", "line", "area", "scatter"];
const ALONG_A_LINE: &[&str] = &["auto", "histogram", "density", "line", "area", "scatter"];

const X_LABELS: Options = &[
    ("bar", "Category"),
    ("histogram", "Number"),
    ("density", "Number"),
    ("box", "Category"),
    ("violin", "Category"),
    ("pie", "Category"),
    ("bubbles", "Category"),
    ("heat_map", "Across"),
    ("point_map", "Longitude"),
    ("state_map", "State"),
    ("world_map", "Country"),
    ("region_map", "Region"),
];
const Y_LABELS: Options = &[
    ("bar", "Number"),
    ("box", "Number"),
    ("violin", "Number"),
    ("pie", "Number"),
    ("bubbles", "Number"),
    ("heat_map", "Down"),
    ("point_map", "Latitude"),
    ("state_map", "Number"),
    ("world_map", "Number"),
    ("region_map", "Number"),
];

impl ChartKind {
    /// What the form calls X and Y.
    pub fn roles(self) -> [&'static str; 2] {
        [(X_LABELS, "X"), (Y_LABELS, "Y")].map(|(labels, usual)| {
            labels
                .iter()
                .find(|(id, _)| *id == self.id())
                .map_or(usual, |(_, label)| label)
        })
    }
}

step! {
    Chart "chart" "Chart", Charts, Branch;
    help "Draws a chart or a map. Pick columns, and it suggests a kind and summarises by itself.";
    words "plot graph visualise visualize draw";
    does |_| Effect::new(Rows::Combines, Makes::Table);
    fields {
        kind: ChartKind = "auto", "Kind";
        file: String = "", "GeoJSON".shown_as(Control::File).when("kind", &["region_map"]);
        x: String = "", "X".column(Any).optional().when("kind", WITH_X).called(X_LABELS);
        y: String = "", "Y".column(Any).optional().when("kind", WITH_Y).called(Y_LABELS);
        columns: Columns = "numeric", "Columns"
            .only(Numeric)
            .when("kind", &["correlations", "pair_plot"]);
        summary: Height = "auto", "Summarise by".when("kind", SUMMARISED);
        colour: String = "", "Colour"
            .column(Any)
            .optional()
            .when("kind", WITH_COLOUR)
            .called(&[("heat_map", "Number")]);
        size: String = "", "Size"
            .column(Numeric)
            .optional()
            .when("kind", &["auto", "scatter", "point_map"]);
        facet: String = "", "One panel for each".column(Any).optional().when("kind", WITH_X);
        top: Option<usize> = null, "Top".range(1.0, 200.0).hint("automatic").when("kind", RANKED);
        bins: Option<usize> = null, "Bins"
            .range(1.0, 500.0)
            .hint("automatic")
            .when("kind", &["histogram"]);
        stacking: Stacking = "grouped", "Arrange the colours".when("kind", &["bar"]);
        trend: bool = false, "Trend line".when("kind", &["scatter"]);
        more: Columns = [], "More numbers"
            .only(Numeric)
            .optional()
            .when("kind", &["auto", "bar", "line", "area"])
            .advanced();
        line: String = "", "Line over the bars"
            .column(Numeric)
            .optional()
            .when("kind", &["auto", "bar"])
            .advanced();
        line_summary: Height = "auto", "Summarise it by".when_set("line").advanced();
        errors: ErrorBars = "none", "Error bars".when("kind", &["auto", "bar", "line"]).advanced();
        error: String = "", "Margin".column(Numeric).when("errors", &["column"]).advanced();
        property: String = "", "Regions are named by"
            .hint("detect")
            .when("kind", &["region_map"])
            .advanced();
        weight: String = "", "Survey weights".weights();
        heading: String = "", "Title".style();
        subtitle: String = "", "Subtitle".style();
        source: String = "", "Source".style();
        format: Format = "auto", "Picture size".style();
        values: Labelling = "auto", "Values".when("kind", &["auto", "bar", "pie"]).style();
        prefix: String = "", "Before numbers".hint("such as $").when("kind", WITH_Y).style();
        suffix: String = "", "After numbers".hint("such as kg").when("kind", WITH_Y).style();
        highlight: String = "", "Highlight"
            .hint("none")
            .values_of(SERIES)
            .when("kind", WITH_SERIES)
            .style();
        direction: Direction = "auto", "Direction"
            .when("kind", &["auto", "bar", "box", "violin"])
            .style();
        order: BarOrder = "auto", "Order".when("kind", RANKED).style();
        listed: Vec<String> = [], "First these".values_of("x").when("order", &["listed"]).style();
        x_title: String = "", "X axis name".when("kind", WITH_AXES).style();
        x_min: String = "", "X from".hint("automatic").when("kind", ALONG_A_LINE).style();
        x_max: String = "", "X to".hint("automatic").when("kind", ALONG_A_LINE).style();
        y_title: String = "", "Y axis name".when("kind", WITH_AXES).style();
        y_min: String = "", "Y from".hint("automatic").when("kind", WITH_SCALES).style();
        y_max: String = "", "Y to".hint("automatic").when("kind", WITH_SCALES).style();
        log_x: bool = false, "Log scale for X"
            .when("kind", &["auto", "histogram", "density", "line", "scatter"])
            .style();
        log_y: bool = false, "Log scale for Y"
            .when("kind", &["auto", "bar", "histogram", "box", "violin", "line", "scatter"])
            .style();
        colours: Vec<SeriesColour> = [], "Colours".when("kind", WITH_SERIES).style();
        lines: Vec<ReferenceLine> = [], "Reference lines".when("kind", WITH_SCALES).style();
        notes: Vec<PointNote> = [], "Notes on points".when("kind", WITH_POINTS).style();
    }
    sentence |s| {
        let kind = if s.kind == ChartKind::Auto {
            "Chart".into()
        } else {
            s.kind.to_string()
        };
        let statistic = if s.summary == Height::Auto {
            String::new()
        } else {
            format!("{} of ", s.summary.to_string().to_lowercase())
        };
        let subject = match (s.kind, s.x.as_str(), s.y.as_str()) {
            (ChartKind::Correlations | ChartKind::PairPlot, ..) => s.columns.to_string(),
            (ChartKind::PointMap, ..) => or(&s.colour, "every row").into(),
            (ChartKind::Scatter, x, y) => format!("{y} against {x}"),
            (_, only, "") | (_, "", only) => format!("{statistic}{}", or(only, "…")),
            (_, x, y) if !s.more.is_empty() => format!("{statistic}{y}, {} by {x}", s.more),
            (_, x, y) => format!("{statistic}{y} by {x}"),
        };
        format!(
            "{kind}: {subject}{}{}",
            s.top.map_or(String::new(), |top| format!(", top {top}")),
            weighted(&s.weight)
        )
    };
    example "shop,n\na,1\na,2\nb,5", {"x": "shop", "y": "n"}, "shop,Mean of n\nb,5\na,1.5";
}
