use super::*;
use std::io::Write;

#[track_caller]
fn reads(bytes: impl AsRef<[u8]>, expected: &str) -> Vec<String> {
    let loaded = load(bytes, json!({})).unwrap();
    assert_eq!(text(&loaded.table), expected);
    loaded.notes.into_iter().map(|note| note.text).collect()
}

#[track_caller]
fn notes(bytes: impl AsRef<[u8]>, expected: &str, note: &str) {
    let all = reads(bytes, expected);
    assert!(all.iter().any(|text| text.contains(note)), "{all:#?}");
}

/// One column of values, beside another so that blank ones count.
#[track_caller]
fn column(values: &[&str], kind: &str, expected: &[&str]) {
    let table = load(format!("v\tn\n{}\t1\n", values.join("\t1\n")), json!({}))
        .unwrap()
        .table;
    assert_eq!(
        (
            table.columns[0].kind.name(),
            table.columns[0]
                .values()
                .map(|value| value.to_string())
                .collect::<Vec<_>>()
        ),
        (kind, expected.iter().map(|text| (*text).into()).collect())
    );
}

#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, expected: &str) {
    let message = load(bytes, json!({})).err().expect("it was read").message;
    assert!(message.contains(expected), "{message}");
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(vec![], flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zipped(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(vec![]));
    for (name, text) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn encodings() {
    let texts = [
        (encoding_rs::WINDOWS_1252, "ville,n\nBesançon à l'été,1"),
        (encoding_rs::WINDOWS_1251, "город,число\nНижний Новгород,1"),
        (encoding_rs::SHIFT_JIS, "都市の名前,人口\nさいたま市,1"),
        (
            encoding_rs::GBK,
            "城市名称,人口数量\n中华人民共和国北京市,1",
        ),
        (encoding_rs::EUC_KR, "도시 이름,인구\n서울특별시,1"),
        (encoding_rs::WINDOWS_1253, "πόλη,αριθμός\nΘεσσαλονίκη,1"),
    ];
    texts
        .into_iter()
        .for_each(|(encoding, text)| notes(encoding.encode(text).0, text, "is a guess"));
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(
                format!("{mark}city\tn\r\nHà Nội\t8")
                    .encode_utf16()
                    .flat_map(bytes)
                    .collect::<Vec<u8>>(),
                "city,n\nHà Nội,8",
            );
        }
    }
}

#[test]
fn a_legacy_byte_late_in_a_file_is_found() {
    let table = load(
        [
            b"name,n\n",
            "plain,1\n".repeat(600_000).as_bytes(),
            b"M\xfcller Stra\xdfe,2\n",
        ]
        .concat(),
        json!({}),
    )
    .unwrap()
    .table;
    assert_eq!(table.columns[0].get(600_000), Value::Text("Müller Straße"));
}

#[test]
fn separators_and_line_ends() {
    for text in [
        "a;b\r1;x",
        "a\tb\r\n1\tx\r\n",
        "a|b\n1|x",
        "a   b\n 1  x ",
        "sep=:\na:b\n1:x",
        "a,b,\n1,x,\n",
        "a , b\n1 , \"x\" \n\n",
        "a,b\n1,x\n\x1a",
    ] {
        reads(text, "a,b\n1,x");
    }
    reads("price\n1,5\n2,25", "price\n1.5\n2.25");
    reads("1,5;2,5\n3,5;4,5", "column_1,column_2\n1.5,2.5\n3.5,4.5");
    reads("name\nSmith, Jo\nAda\nBo Li", "name\nSmith, Jo\nAda\nBo Li");
    reads("tags,n\na;b,1\nc;d,2", "tags,n\na;b,1\nc;d,2");
    reads(
        "at\n2024-01-01 10:00\n2024-01-02 11:30",
        "at\n2024-01-01 10:00:00\n2024-01-02 11:30:00",
    );
}

#[test]
fn titles_comments_and_headers() {
    notes(
        "Report\nStation:,Hill\n\nday,mm,wind,open\n1,2,3,4\n5,6,7,8",
        "day,mm,wind,open\n1,2,3,4\n5,6,7,8",
        "Skipped 3 lines",
    );
    notes(
        "# made by a, b\na,b\n1,2\n# pause\n3,4",
        "a,b\n1,2\n3,4",
        "skipped as comments",
    );
    reads("#,colour\n1,#ff0000", "#,colour\n1,#ff0000");
    reads(
        "colour,n\n#ff0000,1\n#00ff00,2",
        "colour,n\n#ff0000,1\n#00ff00,2",
    );
    reads(
        "country,2019,2020\nPeru,1.5,2\nChad,3,4",
        "country,2019,2020\nPeru,1.5,2\nChad,3,4",
    );
    reads(",v\n0,a\n1,b", "column_1,v\n0,a\n1,b");
    notes(
        "Ada,31\nBo,45",
        "column_1,column_2\nAda,31\nBo,45",
        "looks like data",
    );
    notes(
        "a,b\n1,2\na,b\n3,4",
        "a,b\n1,2\n3,4",
        "of the header skipped",
    );
    notes(
        "x,x,x_2,\n1,2,3,4",
        "x,x_3,x_2,column_4\n1,2,3,4",
        "Blank or repeated",
    );
}

#[test]
fn a_row_of_totals_is_warned_of_and_can_be_left_out() {
    let csv = "day,n\n2024-01-01,1\n2024-01-02,2\nTotal,3";
    let offer = load(csv, json!({})).unwrap().notes[0]
        .action
        .clone()
        .unwrap();
    let table = load(csv, serde_json::from_str(&offer.settings).unwrap())
        .unwrap()
        .table;
    assert_eq!((table.rows, table.columns[0].kind.name()), (2, "date"));
}

#[test]
fn quotes_and_ragged_rows() {
    reads(
        "a,b\n\"x\r\ny\",\"say \"\"no\"\"\"",
        "a,b\nx\r\ny,say \"no\"",
    );
    notes(
        "a,b\n\"open,1\nplain,2\n\"closed\",3",
        "a,b\n\"open,1\nplain,2\nclosed,3",
        "stray quote",
    );
    notes(
        "a,b\n\"said \"hi\" twice\",1",
        "a,b\nsaid \"hi\" twice,1",
        "stray quote",
    );
    notes(
        "a,b\n1,2\n3\n4,5,extra\n6,7",
        "a,b,column_3\n1,2,\n3,,\n4,5,extra\n6,7,",
        "first on line 4",
    );
}

#[test]
fn numbers() {
    column(
        &["1,234,567", "12,34,567", "5"],
        "integer",
        &["1234567", "1234567", "5"],
    );
    column(
        &["1 234,5", "1\u{a0}000", "−0,25"],
        "number",
        &["1234.5", "1000", "-0.25"],
    );
    column(
        &["1'234.50", "CHF 3", "2.5-"],
        "number",
        &["1234.5", "3", "-2.5"],
    );
    column(
        &["($1,200.50)", "-$3", "$-4", "$.5"],
        "number",
        &["-1200.5", "-3", "-4", "0.5"],
    );
    column(&["7.1%", "100 %", "#DIV/0!"], "number", &["0.071", "1", ""]);
    column(
        &["1e3", "2.5E-2", "+4", "n/a", "-"],
        "number",
        &["1000", "0.025", "4", "", ""],
    );
    column(
        &["9223372036854775807", "1"],
        "integer",
        &["9223372036854775807", "1"],
    );
    for codes in [
        ["007", "12"],
        ["9223372036854775808", "1"],
        ["9007199254740993", "0.5"],
        ["+4915112345678", "5"],
        ["1,2,3", "4"],
        ["1.2.10", "1.3.11"],
    ] {
        column(&codes, "text", &codes);
    }
}

#[test]
fn dates_booleans_and_missing_markers() {
    column(
        &["1/2/2024", "13/2/2024"],
        "date",
        &["2024-02-01", "2024-02-13"],
    );
    column(
        &["1/2/24", "2/13/99"],
        "date",
        &["2024-01-02", "1999-02-13"],
    );
    column(
        &[
            "5 Mar 2024",
            "March 21st, 2024",
            "01-Okt-24",
            "2024年3月5日",
        ],
        "date",
        &["2024-03-05", "2024-03-21", "2024-10-01", "2024-03-05"],
    );
    column(
        &[
            "2024-03-05T01:02:03.5+02:00",
            "2024/03/05 5:07 PM",
            "2024-03-05",
        ],
        "datetime",
        &[
            "2024-03-04 23:02:03.5",
            "2024-03-05 17:07:00",
            "2024-03-05 00:00:00",
        ],
    );
    column(
        &["13/2/2024", "2/13/2024"],
        "text",
        &["13/2/2024", "2/13/2024"],
    );
    column(&["TRUE", "false", "NA"], "boolean", &["true", "false", ""]);
    column(&["DE", "NA", "N/A"], "text", &["DE", "NA", ""]);
    column(&["Oslo", "NA", "None"], "text", &["Oslo", "", "None"]);
}

#[test]
fn an_ambiguous_reading_offers_the_other() {
    for (csv, first, second) in [
        ("d,n\n01/02/2024,1", "2024-01-02", "2024-02-01"),
        ("v,n\n\"1,234\",1", "1234", "1.234"),
        ("v;n\n1.234;1", "1234", "1.234"),
    ] {
        let loaded = load(csv, json!({})).unwrap();
        let offer = loaded
            .notes
            .iter()
            .find(|note| note.text.contains("ambiguous"))
            .and_then(|note| note.action.clone())
            .unwrap();
        let other = load(csv, serde_json::from_str(&offer.settings).unwrap()).unwrap();
        assert_eq!(
            [&loaded, &other].map(|each| each.table.columns[0].get(0).to_string()),
            [first, second]
        );
    }
}

#[test]
fn types_come_from_every_row() {
    let loaded = load(
        format!("v,w\n{}n.d.,2.5\n", "1,2\n".repeat(1_200_000)),
        json!({}),
    )
    .unwrap();
    assert_eq!(
        loaded
            .table
            .columns
            .iter()
            .map(|column| column.kind.name())
            .collect::<Vec<_>>(),
        ["text", "number"]
    );
    assert!(
        loaded.notes[0].text.contains("“n.d.” in row 1,200,001")
            && loaded.notes[0].action.as_ref().unwrap().step == "change_type"
    );
}

#[test]
fn each_decision_can_be_overridden() {
    let settings = json!({"skip": 1, "header": "no", "separator": "bar", "missing": ["x"], "names": ["a", "b"], "columns": [{"column": "column_1", "to": "text"}]});
    assert_eq!(
        text(&load("p|q\n1.50|x\n2|3", settings).unwrap().table),
        "a,b\n1.50,\n2,3"
    );
}

#[test]
fn json() {
    reads(
        r#"[{"a": 1, "o": {"p": [1, 2]}}, {"o": null, "id": 12345678901234567890123}]"#,
        "a,o.p,id\n1,[1, 2],\n,,12345678901234567890123",
    );
    reads(
        "{\"a\": NaN, \"t\": \"NaN\"}\n{\"a\": 2.5, \"t\": \"007\"}",
        "a,t\n,NaN\n2.5,007",
    );
    reads("```json\n// exported\n[{\"a\": 1}]\n```\n", "a\n1");
    notes(r#"[{"a": "1.5"}]"#, "a\n1.5", "numbers stored as text");
    notes(
        r#"{"page": 1, "rows": [{"a": 1}]}"#,
        "a\n1",
        "Left out: page",
    );
    reads(r#"{"a": [1, 2], "b": ["x", "y"]}"#, "a,b\n1,x\n2,y");
}

#[test]
fn an_empty_column_is_kept_beside_a_dotted_name() {
    reads(
        r#"[{"price": null, "price.usd": 3}]"#,
        "price,price.usd\n,3",
    );
    reads(
        r#"[{"o": {"p": null}}, {"o": {"p": {"q": 1}}}, {"o": null}]"#,
        "o.p.q\n\n1\n",
    );
}

#[test]
fn archives() {
    reads(gzipped(b"a,b\n1,2"), "a,b\n1,2");
    notes(
        zipped(&[
            ("__MACOSX/._t.csv", "junk"),
            ("readme.txt", "hello"),
            ("t.csv", "a,b\n1,2"),
        ]),
        "a,b\n1,2",
        "There is also readme.txt",
    );
}

#[test]
fn what_is_not_a_table_is_named() {
    refuses(b"\x89PNG\r\n\x1a\n....", "a PNG image");
    refuses("%PDF-1.7", "a PDF document");
    refuses(" \n\n", "empty");
    refuses(
        [3u8, 0, 5, 200, 7, 2, 0, 0, 0, 4].repeat(9),
        "a binary file",
    );
    refuses(
        &gzipped("a,b\n1,2\n".repeat(500).as_bytes())[..30],
        "truncated",
    );
    refuses(&zipped(&[("t.csv", "a,b\n1,2")])[..50], "truncated");
    refuses("[{\"a\": 1}, {\"a\"", "may be truncated");
}

#[test]
fn limits_are_named() {
    refuses(
        format!("{0}\n{0}", "1,".repeat(20_001)),
        "more than 20,000 columns",
    );
    refuses(
        format!("a,b\n1,2\n\"{}\",3", "x".repeat(10_000_001)),
        "Line 3 has a cell longer than 10 MB",
    );
    refuses(
        format!("{}1{}", "{\"a\":".repeat(100), "}".repeat(100)),
        "nested more than 64",
    );
    let mut bomb = zipped(&[("t.csv", "a")]);
    let size_at = bomb
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap()
        + 24;
    bomb[size_at..size_at + 4].copy_from_slice(&2_000_000_000u32.to_le_bytes());
    refuses(bomb, "more than 1 GB once unpacked");
}
