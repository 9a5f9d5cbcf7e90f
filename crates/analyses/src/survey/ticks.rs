//! The percentage who chose each option, where they could choose several.

use super::items::{MOST_GROUPS, heading};
use super::options::Options;
use crate::charts::{MOST_LINES, stroke};
use crate::levels::Levels;
use crate::report::{Report, as_percent, counts, ends, numbers};
use crate::rows::{Rows, given};
use crate::wording::{Unit, called, share};
use inference::Estimate;
use inference::shares::{weighted_wilson, wilson};
use notebook::figure::{Axis, Figure, Legend, Mark, Paint, Panel, Scale, Shape};
use notebook::format::{count, counted};
use notebook::result::{Block, Finding, Grid};
use notebook::schema::Accepts::Any;
use notebook::sorting::arrange;
use notebook::steps::{Base, TickAll};
use notebook::{Result, refuse};
use recipe::Made;
use stats::share_error;
use table::{Column, Table};

/// Some rows: their number, and the sums of their weights and of the squares of those.
#[derive(Clone, Copy, Default)]
struct Tally {
    rows: usize,
    weight: f64,
    squares: f64,
}

fn tallies(members: impl Iterator<Item = usize>, rows: &Rows, levels: &Levels) -> Vec<Tally> {
    let mut all = vec![Tally::default(); levels.len()];
    for row in members {
        let (tally, weight) = (&mut all[levels.of_row(row)], rows.weight(row));
        *tally = Tally {
            rows: tally.rows + 1,
            weight: tally.weight + weight,
            squares: tally.squares + weight * weight,
        };
    }
    all
}

/// One option in one group.
struct Chosen<'a> {
    option: &'a str,
    group: usize,
    count: usize,
    base: usize,
    share: Estimate,
}

fn share_of(own: Tally, base: Tally, is_weighted: bool) -> Estimate {
    let (share, whole) = (own.weight / base.weight, base.weight * base.weight);
    if !is_weighted {
        return wilson(share, base.weight);
    }
    let error = share_error(
        share,
        own.squares / whole,
        (base.squares - own.squares) / whole,
        base.rows as f64,
    );
    weighted_wilson(share, error * error, whole / base.squares)
}

fn figure(all: &[Vec<Chosen>], levels: &Levels, title: &str, axis: &str, data: Grid) -> Figure {
    let (shown, mut marks) = (&all[..all.len().min(MOST_LINES)], vec![]);
    let thickness = 0.76 / levels.len() as f64;
    for (line, each) in shown
        .iter()
        .enumerate()
        .flat_map(|(line, groups)| groups.iter().map(move |each| (line, each)))
    {
        let (top, paint, size) = (
            line as f64 - 0.38 + each.group as f64 * thickness,
            Paint::Series(each.group),
            each.share.value,
        );
        if size.is_nan() {
            continue;
        }
        let tip = format!(
            "{}\n{}: {}{}",
            each.option,
            levels.labels[each.group],
            share(size),
            Unit::Share.aside(each.share)
        );
        let middle = top + thickness / 2.0;
        marks.extend([
            Mark::new(Shape::Rect([0.0, top], [size, top + thickness]), paint).tip(tip),
            stroke(
                [each.share.low, middle],
                [each.share.high, middle],
                Paint::Ink,
            ),
            Mark::new(
                Shape::Label {
                    at: [each.share.low / 2.0, middle],
                    room: [each.share.low, thickness],
                    text: share(size),
                },
                paint,
            ),
        ]);
    }
    let most = stats::greatest(shown.iter().flatten().map(|each| each.share.high));
    let names = Axis::band(
        "",
        shown.iter().map(|groups| groups[0].option.into()).collect(),
    );
    let cut =
        (shown.len() < all.len()).then(|| format!("The top {MOST_LINES} of {}.", count(all.len())));
    Figure {
        height: 100.0 + shown.len() as f64 * (8.0 + 22.0 * levels.len() as f64),
        legend: levels.keys.as_ref().map_or(Legend::None, |keys| {
            Legend::series(&called(keys), levels.labels.clone())
        }),
        notes: ["Lines are 95% intervals.".into()]
            .into_iter()
            .chain(cut)
            .collect(),
        description: "The percentage who chose each option.".into(),
        data,
        ..Figure::single(
            title,
            Panel::new(
                Axis::around(axis, Scale::Percent, (0.0, most)),
                names,
                marks,
            ),
        )
    }
}

fn grid(all: &[Vec<Chosen>], levels: &Levels) -> Grid {
    if levels.keys.is_none() {
        let row = |each: &Chosen| {
            vec![
                each.option.into(),
                count(each.count),
                share(each.share.value),
                Unit::Share.interval(each.share),
            ]
        };
        return Grid::new(
            &["Option", "n", "Percent", "95% interval"],
            all.iter().flatten().map(row),
        );
    }
    let heads = all[0]
        .iter()
        .map(|each| format!("{} (n = {})", levels.labels[each.group], count(each.base)));
    let cell = |each: &Chosen| format!("{} ({})", share(each.share.value), count(each.count));
    let row = |groups: &Vec<Chosen>| {
        [groups[0].option.into()]
            .into_iter()
            .chain(groups.iter().map(cell))
            .collect()
    };
    Grid::new(
        &Vec::from_iter(["Option".into()].into_iter().chain(heads)),
        all.iter().map(row),
    )
}

/// A row for each option, the most chosen first.
pub fn tick_all(step: &TickAll, table: &Table) -> Result<Made> {
    let rows = Rows::complete(table, &given([&step.by]), &step.weight)?;
    let columns = rows.table.several(&step.columns, Any)?;
    let (levels, options) = (
        Levels::at_most(MOST_GROUPS, &rows.table, &step.by)?,
        Options::of(step, &columns)?,
    );
    let mut ticked = vec![false; rows.table.rows];
    for row in options.each.iter().flat_map(|(_, members)| members) {
        ticked[*row as usize] = true;
    }
    if !ticked.contains(&true) {
        refuse!(
            "No row has a tick in these columns. Choose others, or under More options say what a \
             tick is."
        );
    }
    let (who, is_in_base): (&str, &dyn Fn(&usize) -> bool) = match step.base {
        Base::Answered => ("who answered", &|row| options.answered[*row]),
        Base::Ticked => ("who ticked any", &|row| ticked[*row]),
        Base::All => ("rows in all", &|_| true),
    };
    let bases = tallies((0..rows.table.rows).filter(is_in_base), &rows, &levels);
    let (size, whole): (usize, f64) = (
        bases.iter().map(|base| base.rows).sum(),
        bases.iter().map(|base| base.weight).sum(),
    );
    let mut ranked = vec![];
    for (option, members) in &options.each {
        let own = tallies(members.iter().map(|row| *row as usize), &rows, &levels);
        let chosen = |group: usize| Chosen {
            option,
            group,
            count: own[group].rows,
            base: bases[group].rows,
            share: share_of(own[group], bases[group], rows.weights.is_some()),
        };
        ranked.push((
            own.iter().map(|each| each.weight).sum::<f64>() / whole,
            Vec::from_iter((0..levels.len()).map(chosen)),
        ));
    }
    arrange(&mut ranked, |(a, _), (b, _)| b.total_cmp(a));
    let (overall, all): (Vec<f64>, Vec<Vec<Chosen>>) = ranked.into_iter().unzip();

    let flat = Vec::from_iter(all.iter().flatten());
    let mut made = vec![Column::of_labels(flat.iter().map(|each| each.option)).named("option")];
    made.extend(levels.column(flat.iter().map(|each| each.group)));
    made.extend([
        counts("count", &flat, |each| each.count),
        counts("base", &flat, |each| each.base),
    ]);
    made.extend(
        [numbers("share", &flat, |each| each.share.value)]
            .into_iter()
            .chain(ends(&flat, |each| each.share))
            .map(as_percent),
    );

    let base = format!("the {} {who}", count(size));
    let cite = |at: usize| format!("{} ({})", all[at][0].option, share(overall[at]));
    let least = if all.len() > 1 {
        format!(", and the least chosen is {}", cite(all.len() - 1))
    } else {
        String::new()
    };
    let (grid, weighted) = (
        grid(&all, &levels),
        if rows.weights.is_some() {
            ", weighted"
        } else {
            ""
        },
    );
    let finding = Finding {
        plain: format!("Of {base}, the most chosen is {}{least}.", cite(0)),
        formal: format!(
            "Among {base} (several answers allowed{weighted}), the most chosen were {}.",
            Vec::from_iter((0..all.len().min(3)).map(cite)).join(", ")
        ),
        table: grid.clone(),
    };
    let axis = if levels.keys.is_some() {
        format!(
            "Percent of those in each group {}",
            who.replace("rows in all", "")
        )
    } else {
        format!("Percent of {base}")
    };
    let mut made = Made::of_columns(made)
        .says(format!(
            "{}, as percentages of {base}",
            counted(all.len(), "option")
        ))
        .showing(
            "Options",
            vec![
                figure(
                    &all,
                    &levels,
                    &heading(&columns),
                    axis.trim_end(),
                    grid.clone(),
                )
                .into(),
                Block::Grid(grid),
            ],
        )
        .measuring(&[("base", size as f64)])
        .finding(finding);
    if size < rows.table.rows {
        made.note(format!(
            "Not in the base: {} that {}.",
            counted(rows.table.rows - size, "row"),
            if step.base == Base::Ticked {
                "ticked nothing"
            } else {
                "left it all blank"
            }
        ));
    }
    made.note("Each could choose several, so the percentages may add up to more than 100.");
    Ok(made
        .noting(options.notes.clone())
        .planned(options.plan.clone())
        .noting(rows.notes.clone()))
}
