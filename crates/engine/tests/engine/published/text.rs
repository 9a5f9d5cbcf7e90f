use super::*;

#[test]
fn other_quotes_and_escapes_are_found() {
    all_read(&[
        (
            "a,b\n\"5\\\", oak\",1\n\"x\\\\y\",2",
            "a,b / 5\", oak,1 / x\\y,2",
        ),
        ("a,b\nx\\,y,1\nz,2\nw,3", "a,b / x,y,1 / z,2 / w,3"),
        (
            "a,b\n\"C:\\dir\\\",1\n\"D:\\\",2",
            "a,b / C:\\dir\\,1 / D:\\,2",
        ),
        (
            "'a','b'\n'x, y',1\n'it''s',2\n'O\\'Hare',3",
            "a,b / x, y,1 / it's,2 / O'Hare,3",
        ),
        ("a;b\n'x';'1'\n'y';'2'", "a,b / x,1 / y,2"),
        ("a,b\n'007,1\n'008,2", "a,b / '007,1 / '008,2"),
        (
            "a,b\n'Til' ,1\nUp,2\nJaws,3",
            "a,b / 'Til',1 / Up,2 / Jaws,3",
        ),
    ]);
    read("a,b\n'x',1\n'y',2")
        .accept("Keep them")
        .has("a", "'x'|'y'");
    read_as(2, "a,b\n\"x,1\ny\",2", json!({"quotes": "none"})).has("a", "\"x|y\"");
}

#[test]
fn an_escape_far_down_is_found() {
    let mut trial = read(&format!("a,b\n{}\"5\\\", oak\",2", "x,1\n".repeat(1000)));
    trial.notes("backslash").is_quiet();
    assert_eq!(
        trial.table("last").columns[0].get(1000),
        Value::Text("5\", oak")
    );
}

#[test]
fn escaped_text_reads_back_whatever_it_holds() {
    let mut random = fastrand::Rng::with_seed(7);
    for (quotes, quote) in [("backslash", '"'), ("single", '\'')] {
        for _ in 0..200 {
            let letters = ['a', ',', '"', '\'', '\\', ' ', '\n', 'é'];
            let mut word = || {
                format!(
                    "x{}",
                    String::from_iter((0..random.u32(..6)).map(|_| letters[random.usize(..8)]))
                )
            };
            let words = [word(), word(), word()];
            let escaped = |word: &String| {
                word.replace('\\', "\\\\")
                    .replace(quote, &format!("\\{quote}"))
            };
            let rows = words
                .iter()
                .map(|word| format!("{quote}{}{quote},1\n", escaped(word)));
            let settings = json!({"quotes": quotes, "separator": "comma", "header": "yes", "label_rows": 0, "skip": 0});
            let table =
                read_as(2, &format!("a,b\n{}", String::from_iter(rows)), settings).table("last");
            assert_eq!(
                Vec::from_iter(table.columns[0].values().map(|value| value.to_string())),
                words
            );
        }
    }
}

#[test]
fn a_mark_inside_values_is_no_separator() {
    all_read(&[
        (
            "1,Heat,Action|Crime\n2,Up,Comedy|Drama",
            "column_1,column_2,column_3 / 1,Heat,Action|Crime / 2,Up,Comedy|Drama",
        ),
        (
            "1,Heat,Action;Crime\n2,Up,Comedy;Drama",
            "column_1,column_2,column_3 / 1,Heat,Action;Crime / 2,Up,Comedy;Drama",
        ),
        ("1,5|2,5\n3,5|4,5", "column_1,column_2 / 1.5,2.5 / 3.5,4.5"),
        (
            "+---+---+\n| a | b |\n+---+---+\n| x | 1 |\n| y | 2 |\n+---+---+\n",
            "a,b / x,1 / y,2",
        ),
        ("a;1,5\nb;2,5", "column_1,column_2 / a,1.5 / b,2.5"),
        (
            "| a | b |\n|---|--:|\n| x | 1 |\n| y | 2 |",
            "a,b / x,1 / y,2",
        ),
    ]);
}

#[test]
fn tables_laid_out_with_spaces_are_read() {
    all_read(&[
        (
            "# CO2, monthly\n# by us, here\n\nyear ppm\n1958  315.7\n1959  317.4",
            "year,ppm / 1958,315.7 / 1959,317.4",
        ),
        (
            "% made up\n% x\n1 2.5\n2 3.5",
            "column_1,column_2 / 1,2.5 / 2,3.5",
        ),
        ("# x y\n1.5 2.5\n2.5 3.5", "x,y / 1.5,2.5 / 2.5,3.5"),
        (
            "#YY  wind\n#yr  m/s\n2024  5.5\n2025  4.5",
            "#YY,wind / 2024,5.5 / 2025,4.5",
        ),
        (
            "1.5  8  ?\t\"a b\"\n2.5  6  7\t\"c\"",
            "column_1,column_2,column_3,column_4 / 1.5,8,,a b / 2.5,6,7,c",
        ),
        ("#x y\n1.5 2.5\n2.5 3.5", "#x,y / 1.5,2.5 / 2.5,3.5"),
        (
            "Rain at the old mill\nFrom 1990 on, by gauge\n\nyear  mm   days\n1990  610  140\n1991  580  131\n1992  700  150",
            "year,mm,days / 1990,610,140 / 1991,580,131 / 1992,700,150",
        ),
        (
            "town        pop  area\nNew York    83     7\nEly          2    13",
            "town,pop,area / New York,83,7 / Ely,2,13",
        ),
        (
            "town         pop\nNew York   8,336\nEly       20,100",
            "town,pop / New York,8336 / Ely,20100",
        ),
        (
            "Max temp  Min temp  Site\n    21.5      10.5  Ely\n    19.5            Rye",
            "Max temp,Min temp,Site / 21.5,10.5,Ely / 19.5,,Rye",
        ),
        (
            "name      n\n--------  --\nNew York  10\nEly        2",
            "name,n / New York,10 / Ely,2",
        ),
        (
            "when              n\n2024-01-01 10:00  1\n2024-01-02 11:00  2",
            "when,n / 2024-01-01 10:00:00,1 / 2024-01-02 11:00:00,2",
        ),
        (
            "first     town\nAnn Lee   St Ives\nBo        Ely",
            "first,town / Ann Lee,St Ives / Bo,Ely",
        ),
        (
            "Zürich Ost  12  1.5\nGenève       3  2.5\nBern        40  3.5",
            "column_1,column_2,column_3 / Zürich Ost,12,1.5 / Genève,3,2.5 / Bern,40,3.5",
        ),
        (
            "\"a\" \"b\"\n\"1\" 5 \"x y\"\n\"2\" 6 \"z\"",
            "row name,a,b / 1,5,x y / 2,6,z",
        ),
        (
            "address\n12 High Street\n14 Mill Lane",
            "address / 12 High Street / 14 Mill Lane",
        ),
        (
            "remark\nIt was fine.  Truly.\nNot so good",
            "remark / It was fine.  Truly. / Not so good",
        ),
        ("Full name\nAnn Lee\nBo Day", "Full name / Ann Lee / Bo Day"),
    ]);
    let settings = json!({"separator": "fixed", "widths": [2, 3, 1], "header": "no"});
    read_as(2, "12345a\n67890b", settings).gives("column_1,column_2,column_3\n12,345,a\n67,890,b");
}

#[test]
fn arff_gives_names_types_and_levels() {
    let header = "% A note\n@RELATION r\n@attribute 'the sky' {sunny, 'light rain'}\n@ATTRIBUTE t REAL\n@attribute code string\n@data\n";
    let mut trial = read(&format!(
        "{header}'light rain',1.5,'1'\n% more\n?,?,2\n{{1 4,2 'a, b'}}"
    ));
    trial
        .gives("the sky,t,code\nlight rain,1.5,1\n,,2\nsunny,4,a, b")
        .is_quiet();
    assert_eq!(
        trial.result().order_of("the sky").unwrap(),
        ["sunny", "light rain"]
    );
    let refusal = load(format!("{header}sunny,1"), json!({})).err().unwrap();
    assert!(refusal.message.contains("Line 7"), "{refusal}");
}

#[test]
fn the_western_code_page_reads_as_the_standard_has_it() {
    let cell: Vec<u8> = [b'x'; 70].into_iter().chain(0x80..=0xff).collect();
    let loaded = load(
        [b"a,b\n1,", &cell[..]].concat(),
        json!({"encoding": "windows-1252"}),
    );
    let (expected, _) = ::formats::encodings::decode("windows-1252", &cell).unwrap();
    assert_eq!(
        loaded.unwrap().table.columns[1].get(0),
        Value::Text(&expected)
    );
}
