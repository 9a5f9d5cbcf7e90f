use super::*;

#[test]
fn times_of_day_are_told_from_lengths_and_from_other_text() {
    for (column, kind) in [
        ("t\n09:46:00\n17:00:00", "time"),
        ("t\n9:46 AM\n5 pm", "time"),
        ("t\n9:46\n17:00", "time"),
        ("start\n9:46:00\n7:00:00", "time"),
        ("t\n0:01:30\n2:10:00", "duration"),
        ("t\n10:00:00\n41:00:00", "duration"),
        ("elapsed\n00:01:30\n02:10:00", "duration"),
        ("hours\n7:30\n8:15", "duration"),
        ("t\n1h 30m\n45m", "duration"),
        ("t\n5m\n10m", "text"),
        ("ratio\n1:10\n1:20", "text"),
        ("t\n9:46\nnoon\nlate", "text"),
    ] {
        let trial = read(column);
        assert_eq!(kinds(&trial), kind, "{column}");
        trial.is_quiet();
    }
}

#[test]
fn two_parts_that_could_be_hours_or_minutes_are_told() {
    let mut songs = read("k,length\na,3:45\nb,12:10");
    songs.warns("could be minutes and seconds");
    songs
        .accept("Read it as 0:03:45")
        .has("length", "0:03:45|0:12:10")
        .is_quiet();
    read("k,t\na,58:10\nb,1:02:30")
        .has("t", "0:58:10|1:02:30")
        .warns("ambiguous");
}

#[test]
fn one_offset_stays_on_its_clock_and_mixed_ones_are_converted() {
    let west = "at\n2024-01-31 19:30:00 -0800\n2024-01-10T08:00:00-08:00";
    read(west)
        .has("at", "2024-01-31 19:30:00|2024-01-10 08:00:00")
        .is_quiet();
    let mut mixed = read("at\n2024-01-31 19:30:00 -0800\n2024-07-10T08:00:00Z");
    mixed
        .has("at", "2024-02-01 03:30:00|2024-07-10 08:00:00")
        .warns("converted to UTC");
    mixed
        .accept("Keep the clock")
        .has("at", "2024-01-31 19:30:00|2024-07-10 08:00:00");
    read("left,landed\n2024-01-31 19:30-08:00,2024-02-01 13:30Z").warns("its own clock");
}

#[test]
fn dotted_codes_stay_apart_or_are_told() {
    read("section\n1.1\n1.9\n1.10")
        .has("section", "1.1|1.9|1.10")
        .is_quiet();
    read("version\n3.9\n3.10").has("version", "3.9|3.10");
    let counted: String = (1..=11).map(|n| format!("\n2.{n}")).collect();
    assert_eq!(kinds(&read(&format!("x{counted}"))), "text");
    read("x\n1.1\n1.10\n7.3").warns("both 1.1 and 1.10");
    read("x\n1.8\n1.9\n1.10").warns("may hold codes");
    read("icd\n250.0\n250.00").has("icd", "250.0|250.00");
    for numbers in [
        "price\n1.1\n1.10",
        "x\n0.5\n0.50",
        "x\n1.5\n2.50",
        "x\n1.10\n1.25",
        "x\n1.0\n1.00",
    ] {
        assert_eq!(kinds(&read(numbers)), "number");
        read(numbers).is_quiet();
    }
}

#[test]
fn format_1_keeps_its_types_and_is_offered_better() {
    let mut trial = read_in(
        1,
        "worked,section,at\n41:00:00,1.1,2024-01-31 19:30 -0800\n7:30:00,1.10,",
    );
    assert_eq!(kinds(&trial), "text,number,datetime");
    trial
        .has("at", "2024-02-01 03:30:00|")
        .warns("converted to UTC")
        .warns("both 1.1 and 1.10");
    assert_eq!(
        kinds(trial.accept("Read as durations")),
        "duration,number,datetime"
    );
}
