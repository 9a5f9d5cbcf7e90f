//! A number that was read is written so that it reads the same, and any texts have one order.
#![no_main]

use std::collections::BTreeSet;
use table::Value;
use table::parse::number::parse;

fn size(value: Value) -> f64 {
    match value {
        Value::Integer(whole) => whole as f64,
        Value::Number(number) => number,
        other => panic!("{other:?} is not a number"),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for number in [false, true]
        .into_iter()
        .filter_map(|comma| parse(text, comma))
    {
        let written = number.value.to_string();
        let back = parse(&written, false).expect("it reads back");
        assert_eq!(size(back.value), size(number.value));
    }
    let mut texts = Vec::from_iter(text.split('|').collect::<BTreeSet<_>>());
    let forwards = table::collation::in_order(&texts);
    texts.reverse();
    assert_eq!(table::collation::in_order(&texts), forwards);
});
