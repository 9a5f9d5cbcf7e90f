//! Which test suits the values, why, and what speaks against the one that was asked for.

use super::method::Method;
use super::subject::{Subject, Values};
use super::testing::counted_events;
use inference::choice::{Trouble, trouble};
use inference::means::spreads_differ;
use notebook::format::significant;
use notebook::result::Note;
use notebook::steps::{CompareGroups, GroupTest, Layout, PairedTest};
use notebook::{Result, json, refuse};
use stats::extent;

/// What a test compares.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Approach {
    Means,
    /// Means, where the spreads are taken to be equal.
    Pooled,
    Ranks,
    Shares,
}

fn asked(step: &CompareGroups) -> Option<Approach> {
    use GroupTest::{Anova, Kruskal, MannWhitney, Student, Welch, WelchAnova};
    Some(match (step.test, step.paired_test) {
        (Welch | WelchAnova, _) | (_, PairedTest::T) => Approach::Means,
        (Student | Anova, _) => Approach::Pooled,
        (MannWhitney | Kruskal, _) | (_, PairedTest::Wilcoxon) => Approach::Ranks,
        (GroupTest::Proportions, _) | (_, PairedTest::Proportions) => Approach::Shares,
        (GroupTest::Auto, PairedTest::Auto) => return None,
    })
}

fn described(trouble: Trouble, subject: &Subject) -> String {
    let what = if subject.layout == Layout::Paired {
        "differences"
    } else {
        "values"
    };
    match trouble {
        Trouble::Skewed => format!("the {what} are too skewed for so few rows"),
        Trouble::Outliers => {
            format!("a few of the {what} lie far from the rest, and would sway a mean")
        }
    }
}

fn shape_trouble(subject: &Subject) -> Option<Trouble> {
    matches!(subject.values, Values::Amounts).then(|| trouble(&subject.tested()))?
}

/// The approach that suits the values, and the reason.
fn automatic(subject: &Subject) -> (Approach, String) {
    let is_flat = |at: usize| subject.lines[at].sample.variance == 0.0;
    let flat = (0..subject.lines.len()).filter(|at| is_flat(*at)).count();
    let (approach, reason) = match (&subject.values, subject.layout) {
        _ if subject.is_weighted() => (
            Approach::Means,
            "the rows are weighted, and it allows for that",
        ),
        (Values::YesOrNo(_), _) => (Approach::Shares, "each row is a yes or a no"),
        (Values::Ratings(_), _) => (
            Approach::Ranks,
            "the answers have an order, but no distances",
        ),
        // Wilcoxon's test of one column needs values that are not skewed, so it is no cure.
        (_, Layout::OneSample) => (Approach::Means, "it compares a mean with a number"),
        _ if let Some(trouble) = shape_trouble(subject) => {
            return (Approach::Ranks, described(trouble, subject));
        }
        (_, Layout::Paired) => (Approach::Means, "each row has both values"),
        _ if flat > usize::from(subject.lines.len() == 2) => {
            (Approach::Ranks, "some group's values are all the same")
        }
        _ => (
            Approach::Means,
            "it compares means, and holds even if the groups differ in size and spread",
        ),
    };
    (approach, reason.into())
}

fn method_for(approach: Approach, step: &CompareGroups, subject: &Subject) -> Method {
    let is_for_many = matches!(
        step.test,
        GroupTest::Anova | GroupTest::WelchAnova | GroupTest::Kruskal
    );
    match (
        subject.layout,
        approach,
        subject.lines.len() > 2 || is_for_many,
    ) {
        (Layout::Groups, Approach::Means, false) => Method::Welch,
        (Layout::Groups, Approach::Means, true) => Method::WelchAnova,
        (Layout::Groups, Approach::Pooled, false) => Method::Student,
        (Layout::Groups, Approach::Pooled, true) => Method::Anova,
        (Layout::Groups, Approach::Ranks, false) => Method::MannWhitney,
        (Layout::Groups, Approach::Ranks, true) => Method::Kruskal,
        (Layout::Groups, Approach::Shares, _) => {
            let counts = counted_events(&Vec::from_iter(&subject.lines));
            if counts.is_sparse(counts.total) {
                Method::Fisher
            } else {
                Method::ChiSquare
            }
        }
        (_, Approach::Ranks, _) => Method::Wilcoxon,
        (Layout::Paired, Approach::Shares, _) => Method::McNemar,
        (Layout::OneSample, Approach::Shares, _) => Method::Binomial,
        _ => Method::T,
    }
}

/// An offer to change the test, in whichever field the layout has.
fn offering(note: Note, label: &str, subject: &Subject, [two, many, paired]: [&str; 3]) -> Note {
    note.sets(
        label,
        match (subject.layout, subject.lines.len()) {
            (Layout::Groups, 2) => json!({"test": two}),
            (Layout::Groups, _) => json!({"test": many}),
            _ => json!({"paired_test": paired}),
        },
    )
}

const BY_MEANS: [&str; 3] = ["welch", "welch_anova", "t"];
const BY_RANKS: [&str; 3] = ["mann_whitney", "kruskal", "wilcoxon"];

/// Unequal spreads harm a pooled test if the groups' sizes are unequal too, or if they are vast.
fn unequal_spreads(subject: &Subject) -> Option<Note> {
    let (narrow, wide) = extent(subject.lines.iter().map(|line| line.sample.variance.sqrt()));
    let (small, large) = extent(subject.lines.iter().map(|line| line.sample.size));
    let tolerated = if large > 1.25 * small { 1.3 } else { 3.0 };
    (wide > tolerated * narrow && spreads_differ(&subject.tested()).is_clear()).then(|| {
        let text = format!(
            "This test takes the groups' spreads to be equal, but their standard deviations run \
             from {} to {}. Its p-value may be far off.",
            significant(narrow, 3),
            significant(wide, 3)
        );
        offering(Note::warning(text), "Use Welch's test", subject, BY_MEANS)
    })
}

/// What speaks against a test of means.
fn doubts(approach: Approach, subject: &Subject) -> Vec<Note> {
    let mut notes = vec![];
    if matches!(approach, Approach::Means | Approach::Pooled)
        && let Some(trouble) = shape_trouble(subject)
    {
        let note = Note::warning(format!(
            "The p-value may be off, since {}.",
            described(trouble, subject)
        ));
        let has_cure = !subject.is_weighted()
            && (subject.layout != Layout::OneSample || trouble == Trouble::Outliers);
        notes.push(if has_cure {
            offering(note, "Compare by ranks", subject, BY_RANKS)
        } else {
            note
        });
    }
    if approach == Approach::Pooled {
        notes.extend(unequal_spreads(subject));
    }
    if let Some(single) = subject
        .singles()
        .next()
        .filter(|_| subject.layout == Layout::Groups)
    {
        notes.push(Note::warning(format!(
            "“{}” has only one row, so the test can tell little about it.",
            single.label
        )));
    }
    notes
}

/// The test to run, with notes on that choice. Groups that it cannot use are left out.
pub fn choose(step: &CompareGroups, subject: &mut Subject) -> Result<(Method, Vec<Note>)> {
    let (approach, reason) = match asked(step) {
        Some(Approach::Means | Approach::Shares) if subject.is_weighted() => {
            (Approach::Means, None)
        }
        Some(_) if subject.is_weighted() => {
            refuse!(
                "This test cannot use weights. Set the test to Automatic, or take the weights off."
            )
        }
        Some(approach) => (approach, None),
        None => {
            let (approach, reason) = automatic(subject);
            (approach, Some(reason))
        }
    };
    if approach == Approach::Means && subject.layout == Layout::Groups {
        subject.leave_out_singles();
    }
    let method = method_for(approach, step, subject);
    let (name, _) = method.names(subject.layout == Layout::Paired);
    let mut notes = doubts(approach, subject);
    if let Some(reason) = reason {
        let few = if method == Method::Fisher {
            ", and some counts are small"
        } else {
            ""
        };
        let note = Note::plain(format!("{name} was chosen, since {reason}{few}."));
        let is_second_best = approach == Approach::Ranks && shape_trouble(subject).is_some();
        notes.push(if is_second_best {
            offering(note, "Compare the means anyway", subject, BY_MEANS)
        } else {
            note
        });
    } else if subject.lines.len() > 2
        && matches!(
            step.test,
            GroupTest::Welch | GroupTest::Student | GroupTest::MannWhitney
        )
    {
        notes.push(Note::warning(format!(
            "{} is for two groups, and there are {}. This is its form for several: {name}.",
            step.test,
            subject.lines.len()
        )));
    }
    Ok((method, notes))
}
