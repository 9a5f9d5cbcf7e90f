//! What the backtest shows, and what else speaks against a forecast.

use crate::history::Case;
use crate::study::Study;
use notebook::format::{count, listed, percent};
use notebook::json;
use notebook::result::Note;
use notebook::steps::LastPeriod;
use series::{Backtest, Guess, Method, Rival, can_be_learned};

/// A backtest that checked enough periods to tell anything.
pub fn backtest(case: &Case) -> Option<&Backtest> {
    case.outlook
        .backtest
        .as_ref()
        .filter(|test| test.is_long_enough())
}

pub fn is_reliable(case: &Case) -> bool {
    backtest(case).is_some_and(Backtest::is_reliable)
}

/// A guess, as something that one does.
pub fn guess(study: &Study, guess: Guess) -> String {
    match guess {
        Guess::Season(length) => {
            let season = study
                .seasons()
                .into_iter()
                .find(|(_, own)| own.round() == length as f64);
            match season.map_or("cycle", |(name, _)| name) {
                "day" => "repeating the day before".into(),
                name => format!("repeating the last {name}"),
            }
        }
        Guess::Last => "repeating the last value".into(),
        Guess::Average => "taking the average".into(),
    }
}

pub fn method(study: &Study, case: &Case) -> String {
    let seasons = study.seasons();
    let found = seasons.iter().filter(|(_, length)| {
        case.outlook
            .cycles
            .iter()
            .any(|cycle| cycle.length == *length)
    });
    let adjectives = Vec::from_iter(found.map(|(name, length)| match *name {
        "cycle" => format!("{length}-period"),
        "day" => "daily".into(),
        name => format!("{name}ly"),
    }));
    let method = match case.outlook.method {
        Method::Blend => "exponential smoothing and Theta combined",
        Method::Smoothing => "exponential smoothing",
        Method::Theta => "the Theta method",
        Method::SeasonalNaive => return "the seasonal naive guess".into(),
        Method::Intermittent => return "the TSB method for series that are mostly zeros".into(),
    };
    match adjectives.len() {
        0 => method.into(),
        1 => format!("{method}, with a {} season", adjectives[0]),
        _ => format!("{method}, with {} seasons", adjectives.join(" and ")),
    }
}

fn of_one(study: &Study, case: &Case) -> String {
    let Some(test) = backtest(case) else {
        return "The history is too short to test this on, so take it as a rough guess.".into();
    };
    let against = |rival: &Rival| {
        format!(
            "{}, where {} missed by {}",
            study.text(test.error),
            guess(study, rival.guess),
            study.text(rival.error)
        )
    };
    let unbeaten = test
        .rivals
        .iter()
        .filter(|rival| !rival.is_beaten)
        .min_by(|a, b| a.error.total_cmp(&b.error));
    match unbeaten {
        None => format!(
            "It beats the naive guess: tried on the past, it missed by about {}.",
            against(&test.rivals[0])
        ),
        Some(rival) if rival.error == test.error => format!(
            "It is no better than {}, which missed by about {} on the past.",
            guess(study, rival.guess),
            study.text(rival.error)
        ),
        Some(rival) if test.error < rival.error => format!(
            "It is not clearly better than a naive guess: tried on the past, it missed by about \
             {}. That gap could be chance.",
            against(rival)
        ),
        Some(rival) => format!(
            "It is no better than a naive guess: tried on the past, it missed by about {}.",
            against(rival)
        ),
    }
}

/// How far the forecast can be trusted.
pub fn verdict(study: &Study, cases: &[Case]) -> String {
    if let [case] = cases {
        return of_one(study, case);
    }
    let (reliable, all) = (
        cases.iter().filter(|case| is_reliable(case)).count(),
        count(cases.len()),
    );
    match reliable {
        0 => format!(
            "Tried on the past, it clearly beats the naive guesses in none of the {all} groups."
        ),
        _ if reliable == cases.len() => {
            format!("Tried on the past, it beats the naive guesses in all {all} groups.")
        }
        _ => format!(
            "Tried on the past, it clearly beats the naive guesses in {} of the {all} groups.",
            count(reliable)
        ),
    }
}

/// A doubt about some of the cases, with their groups named.
fn about(study: &Study, cases: &[Case], doubt: &dyn Fn(&Case) -> Option<Note>) -> Option<Note> {
    let doubted = Vec::from_iter(cases.iter().filter(|case| doubt(case).is_some()));
    let mut note = doubt(doubted.first()?)?;
    if study.has_groups() {
        let names = Vec::from_iter(doubted.iter().map(|case| study.group(case.history.group)));
        note.text = format!("In {}: {}", listed(&names[..1], 1), note.text);
        if names.len() > 1 {
            note.text += &format!(" The same goes for {}.", listed(&names[1..], 3));
        }
    }
    Some(note)
}

fn too_short(study: &Study, case: &Case) -> Option<Note> {
    let (periods, horizon) = (case.history.values.len(), case.outlook.path.forecast.len());
    let (calendar, known) = (
        &study.calendar,
        stats::present(&case.history.values).count(),
    );
    let unseen = study
        .seasons()
        .into_iter()
        .next()
        .filter(|(_, length)| (periods as f64) < 2.0 * length.floor());
    let short = format!("A history of {} is too short", calendar.counted(known));
    Some(Note::warning(match unseen {
        Some((name, length)) if case.outlook.method != Method::Intermittent => {
            let what = if can_be_learned(length, periods) {
                "be sure of"
            } else {
                "learn"
            };
            format!("{short} to {what} a season. That takes two full {name}s.")
        }
        _ if backtest(case).is_none() => format!("{short} to test a forecast on."),
        _ if 2 * horizon > known => format!(
            "{short} to look {} ahead. The later ones are little more than a guess.",
            calendar.counted(horizon)
        ),
        _ => return None,
    }))
}

/// A long look ahead runs into a season that the history is too short to show.
fn unseen_season(study: &Study, case: &Case) -> Option<Note> {
    let (name, length) = study.seasons().into_iter().nth(1)?;
    let matters = case.outlook.path.forecast.len() as f64 > length / 6.0;
    (matters && !can_be_learned(length, case.history.values.len())).then(|| {
        Note::warning(format!(
            "The forecast has no season of the {name}, since the history is too \
            short to learn one. That takes two {name}s."
        ))
    })
}

fn odd_end(study: &Study, case: &Case) -> Option<Note> {
    let values = &case.history.values;
    let last = case
        .outlook
        .unusual
        .last()
        .filter(|each| each.at + 1 == values.len())?;
    let text = format!(
        "The last value, {} for {}, is far from the {} that was to be expected, and the forecast \
         leans on it.",
        study.text(values[last.at]),
        study.name(case.history.end() - 1),
        study.text(last.expected)
    );
    match study.step.last {
        LastPeriod::Auto => Some(
            Note::warning(text).sets("It is incomplete: leave it out", json!({"last": "drop"})),
        ),
        LastPeriod::Keep | LastPeriod::Drop => Some(Note::plain(text)),
    }
}

fn did_badly(study: &Study, case: &Case) -> Option<Note> {
    let test = backtest(case)?;
    if let Some(rival) = test
        .rivals
        .iter()
        .find(|rival| rival.wins && 1.2 * rival.error < test.error)
    {
        return Some(Note::warning(format!(
            "On the past, {} did clearly better than this method.",
            guess(study, rival.guess)
        )));
    }
    (test.inside < 0.7).then(|| Note::warning(format!(
        "On the past, the band held only {} of the true values. It is wider now, but this series \
         has had surprises.", percent(test.inside)
    )))
}

/// What the reader should know before trusting the figures.
pub fn doubts(study: &Study, cases: &[Case]) -> Vec<Note> {
    let all: [fn(&Study, &Case) -> Option<Note>; 4] =
        [too_short, unseen_season, odd_end, did_badly];
    let mut notes = Vec::from_iter(
        all.into_iter()
            .filter_map(|doubt| about(study, cases, &|case| doubt(study, case))),
    );
    if cases
        .iter()
        .any(|case| case.history.end() != cases[0].history.end())
    {
        notes.push(Note::plain(
            "The groups end at different times, and each is forecast from its own end.",
        ));
    }
    notes
}
