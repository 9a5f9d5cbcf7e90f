use super::*;
use notebook::idioms::IDIOMS;

const ROW: &str = "Unit price,name,day,at,gap\n-1234.565,  Ada  King ,2024-03-31,2024-03-31 15:06:09,\n1,b,2024-01-01,2024-01-01 00:00:00,1";

fn formula(text: &str) -> Trial {
    Trial::new(
        ROW,
        json!([{"step": "top", "count": 1}, {"step": "formula", "formula": text}]),
    )
}

#[test]
fn each_spreadsheet_function_gives_its_example() {
    for idiom in IDIOMS {
        formula(idiom.example).has("result", idiom.example_value);
    }
}

#[test]
fn a_formula_reads_as_in_a_spreadsheet() {
    for (text, expected) in [
        (r#"=IF([unit price] < 0, "owed", "paid")"#, "owed"),
        (r#"="n" & 1 + 2 & gap & "!""#, "n3!"),
        ("=IF([@[Unit price]] > 0; 1; 2) + [@gap]", ""),
        ("=IFERROR(1 / 0, 0)", "0"),
        (r#"=IFERROR(1 / 0, "")"#, ""),
        (r#"=IF(TRUE, 2.5, "") * 2"#, "5"),
        (
            r#"=LEFT(TRIM(name), FIND(" ", TRIM(name)) - 1) & RIGHT(TRIM(name)) & LEN(TRIM(name))"#,
            "Adag8",
        ),
        ("=day + 1", "2024-04-01"),
        ("=at + 1.5", "2024-04-02 03:06:09"),
        ("=INT(at)", "2024-03-31"),
        ("=1 + 2 * 3 ^ 2 / 6 - 2 ^ 3 ^ 2 + -2 ^ 2", "-56"),
        ("=200 * 12.5% + 7 % 4", "28"),
        (r#"=IF(gap = "", "none", gap)"#, "none"),
        (
            r#"=(TRIM(name) = "ADA king") * 2 + (gap <> "") + EXACT("a", "A")"#,
            "2",
        ),
        ("TRIM(name) = 'ADA  king'", "false"),
        (r#"=IFERROR(VALUE(name), "n/a") & IF(2, 1, "no")"#, "n/a1"),
        ("=NETWORKDAYS(day, day - 9) & WEEKNUM(day, 2)", "-613"),
        ("=day - 31", "2024-02-29"),
        ("=day - DATE(2024, 1, 1)", "90"),
        ("=EOMONTH(at, -1)", "2024-02-29"),
        ("=WEEKDAY(day) & WEEKDAY(day, 2)", "17"),
        ("weekday(day)", "6"),
        ("=NOT(ISBLANK(gap))", "false"),
        ("=ROUNDUP(1.1, 2) + ROUNDDOWN(-1299, -2)", "-1198.9"),
        (r##"=TEXT([Unit price], "$#,##0.00")"##, "-$1,234.57"),
        (
            r#"=TEXT(42, "00000") & TEXT(-0.001, " 0.0") & TEXT(0.285, " 0%")"#,
            "00042 0.0 29%",
        ),
        (
            r#"=TEXT(at, "dddd d mmm yy, h:mm:ss AM/PM")"#,
            "Sunday 31 Mar 24, 3:06:09 PM",
        ),
        (r#"=TEXT(day, "yyyy-mm-dd")"#, "2024-03-31"),
        (r#"=TEXT(gap, "0")"#, ""),
    ] {
        formula(text).has("result", expected).is_quiet();
    }
}

#[test]
fn double_quotes_are_text_unless_they_name_a_column_and_doubt_is_told() {
    let mut trial = formula(r#"if("Unit price" < 0, "it's owed", "paid")"#);
    trial
        .has("result", "it's owed")
        .warns("“it's owed” and “paid” counted as text");
    trial
        .accept("Keep as text")
        .has("result", "it's owed")
        .is_quiet();
    let mut trial = formula(r#"="day""#);
    trial
        .has("result", "2024-03-31")
        .warns("the name of a column");
    trial.accept("Use as text").has("result", "day").is_quiet();
}

#[test]
fn what_a_formula_cannot_do_names_the_way() {
    for (text, cure) in [
        (r#"=SUMIF(name, "b", gap)"#, "Sum where"),
        ("=VLOOKUP(name, gap, 2)", "Join a table"),
        ("=TODAY()", "write the date"),
        ("=MID(name, 2)", "MID(text, from, count)"),
        (r#"=TEXT(gap, "0.0E+00")"#, "is not supported"),
        ("=[Unit cost] + 1", "character 2"),
    ] {
        refused(ROW, json!([{"step": "formula", "formula": text}]), cure);
    }
}

#[test]
fn a_name_in_brackets_follows_a_rename() {
    let mut notebook = notebook(json!([{"step": "formula", "formula": "=[Unit price] & name"}]));
    notebook.follow_renames(
        0,
        &[
            ("Unit price".into(), "Net price".into()),
            ("name".into(), "who".into()),
        ],
    );
    assert_eq!(notebook.cells[1].settings["formula"], "=[Net price] & who");
}

#[test]
fn mangled_formulas_never_panic() {
    let pieces = [
        "=", "[", "]", "@", "\"", "&", ";", ",", "(", ")", "TEXT(", "AND(", "SUM(", "gap", "é",
        "\\", "0.0", "mmm", " ", "day",
    ];
    let mut random = fastrand::Rng::with_seed(19);
    let mut trial = formula("1");
    for _ in 0..1500 {
        let text = String::from_iter(
            (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]),
        );
        let text = if random.bool() {
            format!("=TEXT(day, '{text}')")
        } else {
            text
        };
        trial.notebook.cells[2]
            .settings
            .insert("formula".into(), json!(text));
        trial.session.run(&trial.notebook);
        assert!(trial.session.result("last").is_some());
    }
}
