//! Seeded property tests of the readers and writers.

use super::*;
use fastrand::Rng;
use notebook::Kind;
use notebook::protocol::TableFormat;
use quern_engine::Column;
use quern_engine::write::write;

const TEXTS: &[&str] = &[
    "plain",
    "=1+1",
    "-5",
    "'=x",
    "007",
    "12",
    "1,5",
    "NA",
    "true",
    "a\"b",
    "two\nlines",
    " padded ",
    "#hash",
    "東京",
    "a;b",
    "2024-01-01",
    "@me",
];
const NAMES: &[&str] = &["name", "unit price", "a,b", "=SUM(A1)", "2020", "é", "# n"];

fn random_table(dice: &mut Rng) -> Table {
    let (rows, first_name) = (dice.usize(2..12), dice.usize(..NAMES.len()));
    let column = |at: usize| {
        let kind = Kind::ALL[dice.usize(..Kind::ALL.len())];
        let value = |row: usize| match kind {
            _ if row > 0 && dice.u8(..5) == 0 => Value::Missing,
            Kind::Integer => Value::Integer(dice.i64(-i64::MAX..) >> dice.u32(..64)),
            Kind::Number => Value::Number(
                [
                    dice.f64(),
                    f64::from(dice.i8(..)),
                    1.234,
                    (dice.f64() - 0.5) * 10f64.powi(dice.i32(-30..30)),
                ][dice.usize(..4)],
            ),
            // JSON cannot tell a column of nothing but dates from one of text.
            Kind::Text => Value::Text(TEXTS[dice.usize(..if row == 0 { 9 } else { TEXTS.len() })]),
            Kind::Boolean => Value::Boolean(dice.bool()),
            Kind::Time => {
                Value::Time(dice.i64(0..86_400) * 1_000_000 + [0, 1000, 1][dice.usize(..3)])
            }
            // In plain text, lengths from 10 to 24 hours look like times of day.
            Kind::Duration if row == 0 => Value::Duration(dice.i64(86_400..900_000) * 1_000_000),
            Kind::Duration => Value::Duration(
                dice.i64(-900_000..900_000) * 1_000_000 + [0, 1000, 1][dice.usize(..3)],
            ),
            Kind::Date => Value::Date(dice.i64(-40_000..40_000)),
            Kind::Datetime => Value::Datetime(
                dice.i64(-3_000_000_000..3_000_000_000) * 1_000_000 + [0, 1000, 1][dice.usize(..3)],
            ),
        };
        Column::of_values(kind, (0..rows).map(value)).named(NAMES[(first_name + at) % NAMES.len()])
    };
    Table::new((0..first_name % 4 + 1).map(column).collect())
}

#[test]
fn what_is_written_reads_back_the_same() {
    for seed in 0..400 {
        let table = random_table(&mut Rng::with_seed(seed));
        for format in TableFormat::ALL {
            let bytes = write(&table, format).unwrap();
            let shown = if format == TableFormat::Csv {
                String::from_utf8_lossy(&bytes).into_owned()
            } else {
                String::new()
            };
            let back = load(&bytes, json!({}))
                .unwrap_or_else(|problem| panic!("seed {seed}, {format:?}: {problem}\n{shown}"))
                .table;
            assert_eq!(
                (back.schema(), back.columns),
                (table.schema(), table.columns.clone()),
                "seed {seed}, {format:?}\n{shown}"
            );
        }
    }
}

#[test]
fn a_table_with_no_rows_keeps_its_columns() {
    let table = random_table(&mut Rng::with_seed(5)).head(0);
    for format in [TableFormat::Excel, TableFormat::Parquet] {
        let back = load(write(&table, format).unwrap(), json!({}))
            .unwrap()
            .table;
        assert_eq!((back.rows, back.schema()), (0, table.schema()));
    }
}

#[test]
fn records_are_the_same_wherever_a_piece_of_the_file_ends() {
    let row = "\"é \"\"q\"\"\r\nz\",12.5\r\n";
    for shift in 0..row.len() {
        let table = load(
            format!("t{},n\r\n{}", "x".repeat(shift), row.repeat(230_000)),
            json!({}),
        )
        .unwrap()
        .table;
        assert!(
            table.rows == 230_000
                && table.columns[0]
                    .dictionary()
                    .unwrap()
                    .texts()
                    .eq(["é \"q\"\r\nz"]),
            "shift {shift}"
        );
    }
}

#[test]
fn no_bytes_make_a_reader_panic() {
    let pieces: Vec<&str> = ",~;~\t~ ~\"~\"\"~\n~\r~#~1~0~-~.~e~/~:~%\
                             ~$~(~)~é~年~a~NA~2024~{~}~[~]~sep=~\u{feff}~T~+~PM~\0"
        .split('~')
        .collect();
    let mut read = 0;
    for seed in 0..6000 {
        let dice = &mut Rng::with_seed(seed);
        let mut bytes = match seed % 6 {
            0 => write(&random_table(dice), TableFormat::ALL[dice.usize(..4)]).unwrap(),
            _ => (0..dice.usize(..40))
                .flat_map(|_| pieces[dice.usize(..pieces.len())].bytes())
                .collect(),
        };
        for _ in 0..dice.usize(..3).min(bytes.len()) {
            let at = dice.usize(..bytes.len());
            bytes[at] = dice.u8(..);
        }
        let outcome = std::panic::catch_unwind(|| {
            load(&bytes, json!({})).is_ok_and(|loaded| text(&loaded.table).lines().count() > 0)
        });
        read += usize::from(
            outcome
                .unwrap_or_else(|_| panic!("seed {seed}: {:?}", String::from_utf8_lossy(&bytes))),
        );
    }
    assert!(read > 3000, "only {read} were read");
}
