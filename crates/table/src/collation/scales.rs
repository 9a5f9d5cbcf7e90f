//! The rating scales that forms and surveys commonly use, in English, from low to high.

use super::place::{Place, is_among, words};

/// Steps are parted by commas, and names for one step by bars.
const LISTS: [&str; 15] = [
    "never, almost never|hardly ever|very rarely, rarely|seldom, occasionally, sometimes, about \
     half the time, often|frequently, very often|very frequently, usually|most of the time, \
     almost always, always|all the time|all of the time",
    "never, less often|rarely, yearly|annually|once a year, quarterly, monthly|once a month, a \
     few times a month|several times a month, fortnightly, weekly|once a week, a few times a \
     week|several times a week, daily|every day|once a day, several times a day, hourly",
    "terrible|awful, very poor|very bad, poor|bad, below average, fair, \
     average|ok|okay|neutral|satisfactory, above average, good, very good, great, excellent, \
     outstanding",
    "none, lowest, very low, low, lower middle|medium low, \
     medium|moderate|middle|mid|med|normal|average, upper middle|medium high, high, very high, \
     highest, urgent, critical|extreme",
    "none|absent, minimal|trivial, mild|minor|slight, moderate, major|serious, severe, very \
     severe, critical|fatal",
    "xxs, xs, s, m, l, xl, xxl|2 xl, xxxl|3 xl",
    "tiny, extra small|x small|very small, small, medium, large|big, extra large|x large|very \
     large, huge",
    "not at all, very little, a little|slightly, somewhat, moderately|a moderate amount, quite a \
     bit, a lot|very|very much, a great deal|extremely|completely",
    "much worse, worse, somewhat worse|slightly worse, about the same|the same|same|no change, \
     somewhat better|slightly better, better, much better",
    "definitely not|definitely no, no, probably not|probably no, maybe|possibly|might or might \
     not, \
     probably|probably yes, yes, definitely|definitely yes",
    "novice, beginner|basic, elementary, intermediate, advanced, expert",
    "first, second, third, fourth, fifth, sixth, seventh, eighth, ninth, tenth",
    "early morning, morning, noon|midday, afternoon, evening, night, late night",
    "spring, summer, autumn|fall, winter",
    "freshman, sophomore, junior, senior",
];

/// Words that have a negative, which is listed after the colon.
const QUALITIES: &str = "agree:disagree satisfied:dissatisfied satisfied:unsatisfied \
     likely:unlikely important:unimportant happy:unhappy easy:difficult easy:hard \
     positive:negative support:oppose approve:disapprove like:dislike comfortable:uncomfortable \
     effective:ineffective useful:useless helpful:unhelpful confident:unconfident \
     interested:uninterested familiar:unfamiliar concerned:unconcerned safe:unsafe good:bad \
     good:poor favorably:unfavorably favourably:unfavourably favorable:unfavorable \
     favourable:unfavourable";
const DEGREES: [(&str, f64); 9] = [
    ("slightly|a little|a bit", 1.0),
    ("somewhat|tend to|partly", 2.0),
    ("moderately|fairly|rather", 3.0),
    ("", 4.0),
    ("quite|mostly", 4.5),
    ("very|strongly|highly", 5.0),
    ("very strongly", 5.5),
    ("extremely", 6.0),
    ("completely|totally|entirely", 7.0),
];
const MIDDLES: &str = "neutral undecided indifferent neither";

fn is_named(text: &str, names: &str) -> bool {
    names.split('|').any(|name| name == text)
}

/// A quality with a degree: "strongly disagree", "not very likely".
fn graded(words: &[&str], good: &str, bad: &str) -> Option<f64> {
    if is_among(words.first()?, MIDDLES) {
        return Some(0.0);
    }
    let quality = *words.iter().find(|word| [good, bad].contains(word))?;
    let others: Vec<&str> = words
        .iter()
        .copied()
        .filter(|word| *word != quality)
        .collect();
    let strength = match others.join(" ").as_str() {
        "not at all" => -9.0,
        "not" => -4.0,
        "not very" | "not so" | "not too" => -2.0,
        degree => DEGREES
            .iter()
            .find(|(names, _)| is_named(degree, names))
            .map(|(_, size)| *size)?,
    };
    Some(if quality == good { strength } else { -strength })
}

/// Whether a family is that of a quality and its negative.
pub fn has_two_sides(family: &str) -> bool {
    is_among(family, QUALITIES)
}

/// Whether a family is one of the scales here.
pub fn is_scale(family: &str) -> bool {
    has_two_sides(family) || LISTS.contains(&family)
}

/// A text's place in each scale that has it.
pub fn places(text: &str) -> Vec<Place> {
    let words = words(text);
    let phrase = words.join(" ");
    let listed = LISTS.iter().filter_map(|list| {
        let at = list
            .split(", ")
            .position(|names| is_named(&phrase, names))?;
        Some(Place::at(list, at as f64))
    });
    let qualities = QUALITIES.split(' ').filter_map(|pair| {
        let (good, bad) = pair.split_once(':')?;
        Some(Place::at(pair, graded(&words, good, bad)?))
    });
    listed.chain(qualities).collect()
}
