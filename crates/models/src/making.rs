//! How an automatic model was made: its members, and what it did with each column.

use crate::folds;
use crate::job::Job;
use learn::blend::{Advice, Link, MEMBERS, Member, has_many_levels};
use notebook::format::{abridged, count, counted, listed, significant};
use notebook::result::{Block, Grid};
use notebook::steps::Algorithm;
use recipe::encoder::Encoded;
use recipe::words::Index;

/// Of so many texts, the telling words are looked for in so many rows.
const MOST_TEXTS: usize = 2;
const MOST_ROWS: usize = 5000;
const MOST_COLUMNS: usize = 500;

/// The one method that is most like a blend.
pub fn likest(job: &Job, advice: &Advice) -> Algorithm {
    let (classes, weight) = (job.prepared.target.classes, |member| {
        advice.plan.mixture.weight(member)
    });
    let leans_on_words = weight(Member::Words) > 0.0
        && advice.alone[Member::Words as usize] > advice.alone[Member::Boosting as usize];
    match classes {
        _ if leans_on_words
            || weight(Member::Line) > weight(Member::Boosting) + weight(Member::Forest) =>
        {
            if classes == 0 {
                Algorithm::Ridge
            } else {
                Algorithm::Logistic
            }
        }
        0 | 2 => Algorithm::Boosting,
        _ => Algorithm::Forest,
    }
}

fn members(job: &Job, advice: &Advice) -> [Block; 2] {
    let (plan, texts) = (&advice.plan, job.setup.features.free_texts.len());
    let line = |member: Member| {
        let name = match member {
            Member::Boosting => format!("Boosting, stopped at {}", counted(plan.rounds, "tree")),
            Member::Line => "A linear model".into(),
            Member::Forest => "A random forest".into(),
            Member::Words => "The linear model's words".into(),
        };
        let weight = Some(plan.mixture.weight(member)).filter(|weight| *weight > 0.0);
        vec![
            name,
            weight.map_or("not used".into(), |weight| format!("{weight:.2}")),
            significant(advice.alone[member as usize], 3),
        ]
    };
    let tried = MEMBERS.into_iter().filter(|member| match member {
        Member::Words => texts > 0,
        Member::Line => texts < job.prepared.encoder.features.len(),
        _ => true,
    });
    let blend = vec![
        "The blend".into(),
        String::new(),
        significant(advice.together, 3),
    ];
    let (score, scale) = match plan.goal.link {
        Link::Odds if job.step.balance => (
            "ROC AUC in the folds",
            " The chances are those that equally common classes would have.".into(),
        ),
        Link::Odds => (
            "ROC AUC in the folds",
            " The weights also calibrate the chances.".into(),
        ),
        Link::Plain => ("R² in the folds", String::new()),
        Link::Log => (
            "R² in the folds",
            format!(
                " “{}” was learned by its logarithm, so effects multiply.",
                job.setup.target
            ),
        ),
    };
    let count = job.crossed.as_ref().map_or(0, |crossed| crossed.judging);
    [
        Block::Sentence(format!(
            "These were tried on {count} folds of the training rows{}, and blended as the folds \
             advised.{scale}",
            folds::described(&job.setup)
        )),
        Block::Grid(Grid::new(
            &["Method", "Weight", score],
            tried.map(line).chain([blend]),
        )),
    ]
}

/// What a column is taken as, and what is done with it. `features` are those made from it.
fn treatment(job: &Job, features: &[&Encoded]) -> [String; 2] {
    let more = features[1..].iter().map(|feature| match feature {
        Encoded::TimePart { part, .. } => part.name().into(),
        Encoded::Elapsed { since, .. } => format!("time since {}", abridged(since)),
        _ => "whether it is missing".into(),
    });
    let with_more = |first: &str| {
        listed(
            &Vec::from_iter([first.to_owned()].into_iter().chain(more.clone())),
            12,
        )
    };
    let levels = features[0].labels().len();
    match features[0] {
        Encoded::FreeText { .. } => [
            "Free text".into(),
            "TF-IDF of words, pairs of words and runs of characters; its length".into(),
        ],
        Encoded::Number { kind, .. } if kind.is_time() => ["A time".into(), with_more("Its trend")],
        Encoded::Number { had_gaps: true, .. } => [
            "An amount".into(),
            with_more("Its value (the median if missing)"),
        ],
        Encoded::Number { .. } => ["An amount".into(), with_more("Its value")],
        _ if has_many_levels(levels, job.prepared.data.rows) => [
            "A category".into(),
            format!(
                "The target's mean in each of {} values, from other rows only; how common each is",
                count(levels)
            ),
        ],
        _ => [
            "A category".into(),
            format!("Each of its {}", counted(levels, "value")),
        ],
    }
}

pub fn making(job: &Job, advice: &Advice) -> Vec<Block> {
    let (setup, encoder) = (&job.setup, &job.prepared.encoder);
    let used = |(name, places): (&str, Vec<usize>)| {
        let features = Vec::from_iter(places.iter().map(|at| &encoder.features[*at]));
        [name.to_owned()]
            .into_iter()
            .chain(treatment(job, &features))
            .collect()
    };
    let read = encoder.columns();
    let unused = setup.table.columns.iter().filter(|column| {
        !read.contains(&column.name.as_str())
            && column.name != setup.target
            && !column.traits.marks_split
    });
    let unused =
        unused.map(|column| vec![column.name.clone(), "Nothing".into(), "Left out".into()]);
    let lines = encoder
        .by_column()
        .into_iter()
        .map(used)
        .chain(unused)
        .take(MOST_COLUMNS);
    let mut blocks = Vec::from(members(job, advice));
    blocks.push(Block::Grid(Grid::new(
        &["Column", "Taken as", "What the model learns from"],
        lines,
    )));
    let rows = &job.prepared.training_rows;
    let sample = setup.table.take(stats::pick(
        rows,
        &stats::shuffled(rows.len(), MOST_ROWS, 1),
    ));
    for name in setup.features.free_texts.iter().take(MOST_TEXTS) {
        let (Some(text), Some(target)) = (sample.find(name), sample.find(&setup.target)) else {
            continue;
        };
        let telling = Index::of(text, true).telling(target);
        if !telling.rows.is_empty() {
            blocks.extend([
                Block::Sentence(format!("The words of “{name}” that say most alone:")),
                Block::Grid(telling),
            ]);
        }
    }
    blocks
}
