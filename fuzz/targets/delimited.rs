//! Any bytes are refused or read, and what was read comes back the same from a CSV download.
#![no_main]

use engine::read::load;
use notebook::protocol::TableFormat;
use notebook::steps::Source;
use notebook::{Kind, Settings};
use std::rc::Rc;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The readers of these are other crates', and their panics are caught.
    if [
        &b"PAR1"[..],
        b"PK",
        b"\xd0\xcf",
        b"ARROW1",
        b"\xff\xff",
        b"$FL",
        b"<stata",
        b"\0",
    ]
    .iter()
    .any(|start| bytes.starts_with(start))
        || matches!(bytes, [102..=116, 0..=2, 1, 0, ..])
    {
        return;
    }
    let step = Source::from_settings(&Settings::new()).expect("every setting has a default");
    let Ok(loaded) = load(Rc::new(bytes.to_vec()), &step, &|_| {}) else {
        return;
    };
    let table = loaded.table;
    assert!(
        table
            .columns
            .iter()
            .all(|column| column.len() == table.rows)
    );
    let written = engine::write::write(&table, TableFormat::Csv).expect("any table is CSV");
    let is_plain = |name: &str| name.bytes().all(|c| c.is_ascii_alphabetic());
    if table.rows > 0
        && table
            .columns
            .iter()
            .all(|column| is_plain(&column.name) && column.missing_count() == 0)
        && table
            .columns
            .iter()
            .all(|column| matches!(column.kind, Kind::Integer | Kind::Number | Kind::Date))
    {
        let back = load(Rc::new(written), &step, &|_| {}).expect("it reads back");
        assert_eq!(back.table.columns, table.columns);
    }
});
