use super::*;

fn texts(all: &[&str], step: Json) -> Trial {
    let rows = all
        .iter()
        .map(|text| format!("\n\"{}\",x", text.replace('"', "\"\"")));
    one(&format!("t,k{}", rows.collect::<String>()), step)
}

fn extracted(all: &[&str]) -> Trial {
    texts(all, json!({"step": "extract_text", "column": "t"}))
}

#[test]
fn a_number_keeps_its_sign_point_separators_and_exponent() {
    let cases = [
        (".75 l", "0.75"),
        ("-$3.50 refund", "-3.5"),
        ("owes $-3", "-3"),
        ("−7 °C", "-7"),
        ("4.2e-3 M", "0.0042"),
        ("1E+3 cells", "1000"),
        ("about 1,250 m", "1250"),
        ("Rs 12,34,567.5", "1234567.5"),
        ("CHF 1'250.50", "1250.5"),
        ("12 500 km", "12500"),
        ("low of -.5", "-0.5"),
        ("COVID-19", "19"),
        ("No.5", "5"),
        ("10-20 people", "10"),
        ("tea - 4", "4"),
        ("3 eggs", "3"),
        ("size 12.", "12"),
        ("small", ""),
    ];
    let (texts, numbers): (Vec<&str>, Vec<&str>) = cases.into_iter().unzip();
    extracted(&texts)
        .has("extracted", &numbers.join("|"))
        .is_quiet();
    extracted(&["12,5 kg", "1.250 kg", "-1.000,75 €"])
        .has("extracted", "12.5|1250|-1000.75")
        .is_quiet();
    extracted(&["1.5 kg", "2.25 kg", "3,5 kg"]).warns("“3,5 kg” in row 3");
    for doubtful in ["$5k", "1 1/2 cups", "2.5 million", "3 x 10^4", "($30)"] {
        extracted(&["size 1", doubtful]).warns("may not be the whole amount");
    }
}

#[test]
fn title_case_knows_names() {
    let names = [
        "o'brien",
        "MARY-JANE",
        "d’angelo (jr.)",
        "mcdonald's",
        "don't i'll",
        "élan 3rd",
        "u.s.a./uk",
        "anne-o'neil",
    ];
    texts(
        &names,
        json!({"step": "change_case", "columns": ["t"], "case": "title"}),
    )
    .has(
        "t",
        "O'Brien|Mary-Jane|D’Angelo (Jr.)|McDonald's|Don't I'll|Élan 3rd|U.S.A./Uk|Anne-O'Neil",
    );
}

#[test]
fn merging_spellings_keeps_what_carries_meaning() {
    let merged = |all: &[&str]| {
        texts(
            all,
            json!({"step": "merge_spellings", "columns": ["t"], "likeness": "typos"}),
        )
    };
    for apart in [
        &["AB", "AB-", "AB+"][..],
        &["Grade A", "Grade A−", "Grade B"],
        &["Rh(-)", "Rh(+)", "Rh"],
        &["-ve", "+ve", "ve"],
        &["ER(-) PR(+)", "ER(+) PR(-)"],
        &["C", "C#", "C++"],
        &["a > b", "b > a"],
        &["Rome to Oslo", "Oslo to Rome"],
        &["Gambia", "Zambia"],
        &["typical angina", "atypical angina"],
        &["married male adult", "married female adult"],
    ] {
        merged(apart).has("t", &apart.join("|"));
    }
    merged(&[
        "AB-",
        "AB-",
        "ab −",
        "Saint-Denis",
        "Saint-Denis",
        "saint denis",
        "Sanit Denis",
    ])
    .has(
        "t",
        "AB-|AB-|AB-|Saint-Denis|Saint-Denis|Saint-Denis|Saint-Denis",
    );
}

#[test]
fn a_split_tells_of_the_pieces_past_its_last_column() {
    let split = json!({"step": "split_text", "column": "t", "marker": ";"});
    let mut trial = texts(&["Bus;Car;Bike;Tram", "Car"], split.clone());
    trial.warns("“Bus;Car;Bike;Tram” in row 1");
    trial
        .accept("Make 4 columns")
        .has("t_4", "Tram|")
        .is_quiet();
    texts(&["Bus;Car;", "Car"], split).is_quiet();
}
