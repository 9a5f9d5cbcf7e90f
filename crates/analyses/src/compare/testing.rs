//! Runs the test that was chosen.

use super::method::Method;
use super::subject::{Line, Subject, Values};
use inference::counts::Counts;
use inference::fisher::fisher;
use inference::{Contrast, Estimate, Test, holm, means, pairs, ranks, shares};
use notebook::steps::Layout;
use notebook::{Result, refuse};
use stats::extent;

/// Past so many groups, there are too many pairs to read.
pub const MOST_FOLLOWED: usize = 20;

/// How large a difference is, whatever its unit.
pub struct Effect {
    pub name: &'static str,
    pub value: f64,
    /// Where small, medium and large ones start, by custom.
    pub sizes: [f64; 3],
}

impl Effect {
    fn standardised(name: &'static str, value: f64) -> Self {
        Self {
            name,
            value,
            sizes: [0.2, 0.5, 0.8],
        }
    }

    fn correlation(name: &'static str, value: f64) -> Self {
        Self {
            name,
            value,
            sizes: [0.1, 0.3, 0.5],
        }
    }

    fn explained(name: &'static str, value: f64) -> Self {
        Self {
            name,
            value,
            sizes: [0.01, 0.06, 0.14],
        }
    }
}

/// What a test found.
pub struct Outcome {
    pub name: &'static str,
    pub symbol: &'static str,
    pub test: Test,
    /// The first less the second, unless there are more than two groups.
    pub difference: Option<Estimate>,
    pub effect: Effect,
    /// One for each of [`pairs`], if there are more than two groups.
    pub pairs: Vec<Contrast>,
}

/// The yeses and the noes of each group.
pub fn counted_events(lines: &[&Line]) -> Counts {
    Counts::new(
        lines
            .iter()
            .map(|line| vec![line.events(), line.sample.size - line.events()])
            .collect(),
    )
}

fn test_of_counts(counts: &Counts) -> Test {
    if counts.columns.contains(&0.0) {
        return Test::exact(0.0, 1.0);
    }
    let plain = counts.chi_square();
    match counts
        .is_sparse(counts.total)
        .then(|| fisher(counts))
        .flatten()
    {
        Some(exact) => Test::exact(plain.statistic, exact.p),
        None => plain,
    }
}

fn two_shares(a: &Line, b: &Line) -> Contrast {
    Contrast {
        difference: shares::difference(a.mean, b.mean, 0.0),
        test: test_of_counts(&counted_events(&[a, b])),
    }
}

/// Refuses values on which the test has no meaning.
fn check(method: Method, subject: &Subject, tested: &[Vec<f64>]) -> Result<()> {
    let is_flat = |values: &mut dyn Iterator<Item = &f64>| {
        let (low, high) = extent(values.copied());
        // Differences of decimals that are all the same can differ in their last digit.
        high - low <= 1e-14 * high.abs().max(low.abs())
    };
    let flat = Vec::from_iter(
        subject
            .lines
            .iter()
            .zip(tested)
            .filter(|(_, values)| is_flat(&mut values.iter())),
    );
    let (name, is_constant) = (&subject.name, is_flat(&mut tested.iter().flatten()));
    let is_welch = matches!(method, Method::Welch | Method::WelchAnova);
    match method {
        Method::Binomial | Method::McNemar => {}
        Method::Wilcoxon if tested[0].iter().any(|difference| *difference != 0.0) => {}
        Method::T | Method::Wilcoxon if is_constant => refuse!(
            "The difference is the same in every row, so there is no spread to judge it by. Choose \
             other columns."
        ),
        _ if is_constant => refuse!(
            "“{name}” is the same in every row, so there is nothing to compare. Choose another \
             column."
        ),
        _ if is_welch && let Some(single) = subject.singles().next() => refuse!(
            "“{}” has only one row, so its spread is unknown. Add rows, or choose Student's \
             t-test, which takes it to be like the other's.",
            single.label
        ),
        Method::Welch | Method::Student | Method::Anova if flat.len() == tested.len() => refuse!(
            "“{name}” does not vary within any group, so there is no spread to judge by. Choose a \
             test by ranks."
        ),
        Method::WelchAnova if let [(line, _), ..] = flat[..] => refuse!(
            "“{name}” is the same in every row of “{}”, and Welch's ANOVA needs each group to \
             vary. Leave that group out, or choose the Kruskal-Wallis test.",
            line.label
        ),
        _ => {}
    }
    Ok(())
}

/// A test of two groups, two columns, or a column and a number.
fn of_two(method: Method, subject: &Subject, tested: &[Vec<f64>]) -> (Contrast, Effect) {
    let (a, b) = (&subject.lines[0], &subject.lines[subject.lines.len() - 1]);
    let d = || Effect::standardised("Cohen's d", means::cohens_d(&a.sample, &b.sample));
    let h = |other: f64| Effect::standardised("Cohen's h", shares::cohens_h(a.mean.value, other));
    match method {
        Method::Welch | Method::WelchAnova => (means::welch(&a.sample, &b.sample), d()),
        Method::Student | Method::Anova => (means::student(&a.sample, &b.sample), d()),
        Method::MannWhitney | Method::Kruskal => {
            let (mut contrast, above) = (
                ranks::mann_whitney(&a.values, &b.values),
                ranks::superiority(&a.values, &b.values),
            );
            // A shift along a scale of words would mean nothing.
            if !matches!(subject.values, Values::Amounts) {
                contrast.difference = above.map(|chance| 2.0 * chance - 1.0);
            }
            (
                contrast,
                Effect::correlation("rank-biserial r", 2.0 * above.value - 1.0),
            )
        }
        Method::ChiSquare | Method::Fisher => (two_shares(a, b), h(b.mean.value)),
        Method::T => {
            let gaps = Line::new(String::new(), tested[0].clone(), a.weights.clone(), false).sample;
            (
                means::one_sample(&gaps, 0.0),
                Effect::standardised("Cohen's d", gaps.mean / gaps.variance.sqrt()),
            )
        }
        Method::Wilcoxon => {
            let (contrast, r) = ranks::wilcoxon(&tested[0]);
            (contrast, Effect::correlation("rank-biserial r", r))
        }
        Method::McNemar => (shares::mcnemar(&a.values, &b.values), h(b.mean.value)),
        Method::Binomial => {
            let test = shares::binomial(a.events() as u64, a.sample.size as u64, subject.against);
            (
                Contrast {
                    difference: a.mean.map(|share| share - subject.against),
                    test,
                },
                h(subject.against),
            )
        }
    }
}

/// A test of all the groups at once, if the method is one, with its follow-ups.
fn of_many(
    method: Method,
    subject: &Subject,
    tested: &[Vec<f64>],
) -> Option<(Test, Effect, Vec<Contrast>)> {
    let (samples, lines) = (subject.samples(), &subject.lines);
    let follows_up = (3..=MOST_FOLLOWED).contains(&lines.len());
    let followed =
        |by: fn(&[stats::Sample]) -> Vec<Contrast>| if follows_up { by(&samples) } else { vec![] };
    let eta = || Effect::explained("η²", means::eta_squared(&samples));
    Some(match method {
        Method::Anova => (means::anova(&samples), eta(), followed(means::tukey)),
        Method::WelchAnova => (
            means::welch_anova(&samples),
            eta(),
            followed(means::games_howell),
        ),
        Method::Kruskal => {
            let (test, contrasts) = ranks::kruskal(tested, follows_up);
            let effect = Effect::explained("ε²", test.statistic / (subject.rows() as f64 - 1.0));
            (test, effect, contrasts)
        }
        Method::ChiSquare | Method::Fisher if lines.len() > 2 => {
            let counts = counted_events(&Vec::from_iter(lines));
            let each = pairs(if follows_up { lines.len() } else { 0 });
            let mut contrasts = Vec::from_iter(each.map(|(a, b)| two_shares(&lines[a], &lines[b])));
            holm(&mut Vec::from_iter(
                contrasts.iter_mut().map(|each| &mut each.test.p),
            ));
            (
                test_of_counts(&counts),
                Effect::correlation("Cramér's V", counts.cramers_v()),
                contrasts,
            )
        }
        _ => return None,
    })
}

/// The test's figures.
pub fn run(method: Method, subject: &Subject) -> Result<Outcome> {
    let tested = subject.tested();
    check(method, subject, &tested)?;
    let two = (subject.lines.len() <= 2).then(|| of_two(method, subject, &tested));
    let difference = two.as_ref().map(|(contrast, _)| contrast.difference);
    let (test, effect, pairs) = of_many(method, subject, &tested)
        .or(two.map(|(contrast, effect)| (contrast.test, effect, vec![])))
        .expect("only a test of several groups gets more than two");
    if method == Method::Fisher && !test.freedom.is_empty() {
        refuse!(
            "Some groups are too small for the chi-square test, and there are too many rows for \
             Fisher's. Merge the rare groups first."
        );
    }
    if test.p.is_nan() {
        refuse!(
            "The values of “{}” are too large or too few to test. Rescale them, or add rows.",
            subject.name
        );
    }
    let (name, symbol) = method.names(subject.layout == Layout::Paired);
    Ok(Outcome {
        name,
        symbol,
        test,
        difference,
        effect,
        pairs,
    })
}
