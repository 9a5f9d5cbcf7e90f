//! What the name of a column, or of a class, says about it.

/// Those who are measured again and again.
const SUBJECTS: &str = "subject subj patient participant person individual respondent volunteer \
    user customer client student pupil child speaker writer author rater reviewer player athlete \
    employee worker driver member donor household family account animal mouse rat chick cow bird \
    plant tree specimen device machine engine sensor vehicle session pid uid sid mrn";
const PLACES: &str = "town city village state county country nation region province district \
    borough neighborhood neighbourhood locality suburb municipality zone area ward continent \
    zip zipcode postal postcode plz fips place location market";
/// Other ordinary categories.
const KINDS: &str = "type kind class category group segment status grade level brand make model \
    product item sku store shop branch department dept channel colour color occupation job \
    industry sector genre language species breed month day hour week year quarter season";
/// Words that may follow a name without changing what it stands for.
const LABELS: &str = "id uid uuid no nr num number code key name ref idx index identifier";
const CODES: &str = "zip zipcode postal postcode plz fips code id uid sku";
const TIMES: &str = "time timestamp date datetime epoch year yr period t step tick day week \
    month quarter hour minute second seconds";
/// A date of this kind describes its row, and does not say when it was recorded.
const ORIGINS: &str = "birth birthday birthdate born dob built founded";
const YES: &str = "yes y true t 1 positive pos present ja oui si sí +";
const NO: &str = "no n false f 0 -1 negative neg none absent nein non -";

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// In lower case, parted at signs, digits and changes of case. `userid` is two.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        previous = letter;
    }
    let mut all = vec![];
    for word in spaced
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
    {
        let is_known = |stem: &&str| [SUBJECTS, PLACES, KINDS].iter().any(|list| has(list, stem));
        match word.strip_suffix("id").filter(is_known) {
            Some(stem) => all.extend([stem.to_owned(), "id".into()]),
            None => all.push(word.into()),
        }
    }
    all
}

/// What a column's name says its values are.
#[derive(Clone, Copy, PartialEq)]
pub enum Named {
    Subject,
    Place,
    Kind,
    /// An id, of nothing known.
    Id,
    Unknown,
}

/// By its last word that is not a label: `patient_id` is a subject, and `patient_age` is not.
pub fn named(name: &str) -> Named {
    match words(name)
        .iter()
        .rfind(|word| !has(LABELS, word) || has(SUBJECTS, word))
    {
        Some(word) if has(SUBJECTS, word) => Named::Subject,
        Some(word) if has(PLACES, word) => Named::Place,
        Some(word) if has(KINDS, word) => Named::Kind,
        _ if is_an_id(name) => Named::Id,
        _ => Named::Unknown,
    }
}

fn is_an_id(name: &str) -> bool {
    words(name)
        .last()
        .is_some_and(|word| has("id uid uuid key identifier", word))
}

/// Whether whole numbers under this name are labels.
pub fn is_a_code(name: &str) -> bool {
    let words = words(name);
    // As in `lines_of_code`.
    !words.iter().any(|word| has("of per", word))
        && words.last().is_some_and(|word| has(CODES, word))
}

/// Whether numbers under this name are times.
pub fn is_a_time(name: &str) -> bool {
    let words = words(name);
    words.iter().any(|word| has(TIMES, word))
        && words
            .iter()
            .all(|word| has(TIMES, word) || has(LABELS, word))
}

/// Whether dates under this name say when something began to exist.
pub fn is_an_origin(name: &str) -> bool {
    words(name).iter().any(|word| has(ORIGINS, word))
}

/// Which of two classes is the one that happened, if their labels say.
pub fn affirmative(labels: [&str; 2]) -> Option<usize> {
    let labels = labels.map(|label| label.trim().to_lowercase());
    let denies = |label: &str, other: &str| {
        // A lone letter or digit may be an initial or a rank.
        let is_plain = has(NO, label) && (has(YES, other) || label.len() > 1 || label == "0");
        let is_negated = ["not", "non", "no", "un"].iter().any(|prefix| {
            label
                .strip_prefix(prefix)
                .is_some_and(|rest| rest.starts_with([' ', '_', '-']) || rest == other)
        });
        is_plain || is_negated
    };
    match (
        denies(&labels[0], &labels[1]),
        denies(&labels[1], &labels[0]),
    ) {
        (true, false) => Some(1),
        (false, true) => Some(0),
        _ => None,
    }
}
