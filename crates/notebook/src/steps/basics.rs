//! Files and notes.

use super::declare::*;
use crate::clock::{DAY, HOUR, MINUTE, SECOND};

choice!(Answer { Auto "auto" "Detect", Yes "yes" "Yes", No "no" "No", });
choice!(Separator {
    Auto "auto" "Detect",
    Comma "comma" "Comma",
    Semicolon "semicolon" "Semicolon",
    Tab "tab" "Tab",
    Bar "bar" "Vertical bar",
    Spaces "spaces" "Spaces",
    Other "other" "Another character",
    None "none" "None (one column)",
    Fixed "fixed" "Fixed widths",
});
choice!(Quotes {
    Auto "auto" "Detect",
    Double "double" "Double, doubled inside (\"\")",
    Backslash "backslash" "Double, with backslashes (\\\")",
    Single "single" "Single (')",
    None "none" "None",
});
choice!(Labelled {
    Labels "labels" "Their labels",
    Codes "codes" "Their codes",
    AllCodes "all_codes" "Their codes, missing ones too",
});
choice!(Keys {
    Auto "auto" "Detect",
    Rows "rows" "Rows",
    Columns "columns" "Columns",
    OneRow "one_row" "Parts of one row",
});
choice!(DecimalMark {
    Auto "auto" "Detect",
    Point "point" "Point (1,234.5)",
    Comma "comma" "Comma (1.234,5)",
});
choice!(DateOrder {
    Auto "auto" "Detect",
    DayFirst "day_first" "Day first (31/12)",
    MonthFirst "month_first" "Month first (12/31)",
});
choice!(Encoding {
    Auto "auto" "Detect",
    Utf8 "utf-8" "UTF-8",
    Utf16Le "utf-16le" "UTF-16 LE",
    Utf16Be "utf-16be" "UTF-16 BE",
    Western "windows-1252" "Western (1252)",
    Central "windows-1250" "Central European (1250)",
    Latin2 "iso-8859-2" "Central European (ISO)",
    Cyrillic "windows-1251" "Cyrillic (1251)",
    Koi8 "koi8-u" "Cyrillic (KOI8)",
    CyrillicDos "ibm866" "Cyrillic (DOS)",
    Greek "windows-1253" "Greek (1253)",
    Turkish "windows-1254" "Turkish (1254)",
    Hebrew "windows-1255" "Hebrew (1255)",
    Arabic "windows-1256" "Arabic (1256)",
    Baltic "windows-1257" "Baltic (1257)",
    Vietnamese "windows-1258" "Vietnamese (1258)",
    Thai "windows-874" "Thai (874)",
    Mac "macintosh" "Mac Roman",
    ShiftJis "shift_jis" "Japanese (Shift JIS)",
    EucJp "euc-jp" "Japanese (EUC)",
    Gbk "gb18030" "Chinese (GB)",
    Big5 "big5" "Chinese (Big5)",
    Korean "euc-kr" "Korean (EUC)",
});
choice!(ReadAs {
    Auto "auto" "as detected",
    Integer "integer" "whole number",
    Number "number" "number",
    Text "text" "text",
    Boolean "boolean" "true or false",
    Date "date" "date",
    Datetime "datetime" "date and time",
    Time "time" "time of day",
    Duration "duration" "duration",
});

choice!(LengthUnit {
    Auto "auto" "Detect",
    Seconds "seconds" "seconds",
    Minutes "minutes" "minutes",
    Hours "hours" "hours",
    Days "days" "days",
});

impl LengthUnit {
    /// Its length in microseconds, if one was chosen.
    pub fn micros(self) -> Option<i64> {
        [None, Some(SECOND), Some(MINUTE), Some(HOUR), Some(DAY)][self as usize]
    }
}

choice!(Zones {
    Auto "auto" "Detect",
    AsWritten "as_written" "Keep the clock as written",
    Utc "utc" "Convert to UTC",
});

record!(ColumnOverride {
    column: String = "", "Column".column(Any).owned_by(Owner::Own);
    name: String = "", "New name".hint("as in the file");
    to: ReadAs = "auto", "Type";
    decimal: DecimalMark = "auto", "Decimal mark".when("to", &["number", "integer"]);
    dates: DateOrder = "auto", "Order".when("to", &["date", "datetime"]);
    unit: LengthUnit = "auto", "Counted in".when("to", &["duration"]);
});

step! {
    Source "source" "Read a file", Basics, Source;
    help "Reads CSV and other text, Excel, OpenDocument, a web page's table, JSON, Parquet, Arrow, \
        SPSS, Stata or SAS, also gzipped or zipped.";
    words "load open import csv excel upload data source spss stata sas feather";
    does |_| Effect::new(Rows::Brings, Makes::Table).learning(Learns::Layout);
    fields {
        file: String = "", "File".shown_as(Control::File);
        more_files: Vec<String> = [], "Files to stack under it".shown_as(Control::Files);
        sheet: String = "", "Sheet or archive entry".hint("detect").values_of("sheet");
        more_sheets: Vec<String> = [], "Sheets to stack under it".values_of("sheet");
        header: Answer = "auto", "First row holds names";
        separator: Separator = "auto", "Separator";
        character: String = ":", "Character".when("separator", &["other"]);
        widths: Vec<usize> = [], "Widths".hint("detect").when("separator", &["fixed"]);
        names: Vec<String> = [], "Name the columns, in order".hint("Type or paste names");
        columns: Vec<ColumnOverride> = [], "Change one column";
        encoding: Encoding = "auto", "Encoding".advanced();
        skip: Option<usize> = null, "Lines to skip".hint("detect").advanced();
        header_rows: Option<usize> = null, "Rows of names"
            .hint("detect")
            .range(1.0, 20.0)
            .advanced();
        label_rows: Option<usize> = null, "Rows under the names".hint("detect").advanced();
        footer: usize = 0, "Rows to drop at the end".advanced();
        comments: Answer = "auto", "Lines starting with # are comments".advanced();
        decimal: DecimalMark = "auto", "Decimal mark".advanced();
        dates: DateOrder = "auto", "Dates".advanced();
        last_year: Option<usize> = null, "Two-digit years end in"
            .hint("detect").range(2000.0, 2099.0).advanced();
        zones: Zones = "auto", "Times with an offset".advanced();
        quotes: Quotes = "auto", "Quotes".advanced();
        quoted_is_text: Answer = "auto", "Quoted values are text".advanced();
        missing: Vec<String> = [], "Missing markers".hint("detect").advanced();
        leave_out: Vec<String> = [], "Columns to leave out".advanced();
        sample: Option<usize> = null, "Work on a sample of so many rows"
            .hint("only if it is too large").range(1.0, 1e7).advanced();
        seed: usize = 1, "The sample's seed".advanced();
        merged: Answer = "auto", "Merged cells fill their rows".advanced();
        labelled: Labelled = "labels", "Labelled values become".advanced();
        keys: Keys = "auto", "The outer keys of JSON are".advanced();
    }
    sentence |s| s.described();
    example "item;price\ntea;1.234,50", {"file": "example.csv"}, "item,price\ntea,1234.5";
}

impl Source {
    /// Whether its table is one file or sheet, down to its last row.
    pub fn reads_one_to_its_end(&self) -> bool {
        self.more_files.is_empty() && self.more_sheets.is_empty() && self.footer == 0
    }

    fn described(&self) -> String {
        let more = |names: &[String], noun: &str| match names.len() {
            0 => String::new(),
            more => format!(" and {}", counted(more, &format!("more {noun}"))),
        };
        let file = or(&self.file, "a file");
        let (files, sheets) = (
            more(&self.more_files, "file"),
            more(&self.more_sheets, "sheet"),
        );
        match self.sheet.as_str() {
            "" => format!("Read {file}{files}{sheets}"),
            sheet => format!("Read “{sheet}”{sheets} of {file}{files}"),
        }
    }

    /// The file's columns, under the names that the settings give them.
    pub fn new_names(&self, in_file: &[ColumnInfo]) -> Vec<String> {
        let name = |(at, column): (usize, &ColumnInfo)| {
            let one = self
                .columns
                .iter()
                .find(|each| each.column == column.name && !each.name.is_empty());
            one.map(|each| &each.name)
                .or(self.names.get(at))
                .unwrap_or(&column.name)
                .clone()
        };
        in_file.iter().enumerate().map(name).collect()
    }
}

step! {
    Text "text" "Text", Basics, Note;
    help "Headings, notes and conclusions, in Markdown.";
    words "markdown note comment heading write";
    does |_| Effect::new(Rows::Keeps, Makes::Nothing);
    fields {
        text: String = "", "Text".shown_as(Control::Markdown).hint("# Heading, **bold**, - list");
    }
    sentence |s| {
        shortened(
            or(
                s.text
                    .lines()
                    .next()
                    .unwrap_or("")
                    .trim_start_matches(['#', ' ']),
                "Text",
            ),
            60,
        )
    };
    example "a\n1", {"text": "Findings"}, "";
}
