//! A date, time or duration that was read is written so that it reads the same.
#![no_main]

use notebook::clock::{self, HOUR, MINUTE};
use table::parse::date::parse;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for moment in [false, true]
        .into_iter()
        .filter_map(|day_first| parse(text, day_first))
    {
        let back = parse(&moment.value.to_string(), false);
        assert_eq!(back.map(|back| back.value), Some(moment.value));
    }
    if let Some(micros) = clock::time(text) {
        assert_eq!(clock::time(&clock::time_text(micros)), Some(micros));
    }
    for micros in [HOUR, MINUTE]
        .into_iter()
        .filter_map(|first| clock::duration(text, first))
    {
        assert_eq!(
            clock::duration(&clock::duration_text(micros), HOUR),
            Some(micros)
        );
    }
});
