//! Steps that pick or order rows.

use crate::formula::Formulas;
use crate::spelling::{assigned, col, grouping, some, sorting};
use codegen::python::{flag, list, text, texts};
use codegen::settled::{Breach, breaches, edits, retyped};
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::lower::kept_by;
use notebook::steps::{
    Amount, Checks, DropMissing, EditCells, End, Extreme, Failing, Fence, Filter, Lacking, Order,
    Outliers, RemoveDuplicates, Sample, Sort, Split, Splitting, Top, Treatment,
};
use recipe::lineage::Trees;

const OTHER_DICE: &str = "NumPy's random choices are not Quern's, so other rows are picked.";

pub fn filter(step: &Filter, context: Context) -> Result<Block> {
    let test = match &context.lineage.last().trees {
        Trees::Test(test) => test.clone(),
        _ => {
            let each = step.conditions.iter().zip(context.tests());
            let each = each.map(|(own, test)| own.closed().is_complete().then(|| test.clone()));
            kept_by(step, &Vec::from_iter(each))
        }
    };
    let test = Formulas::of_input(&context.input.columns).test(&test)?;
    Ok(Block::new(format!("{INPUT}[{}]", test.text)))
}

pub fn remove_duplicates(step: &RemoveDuplicates, context: Context) -> Result<Block> {
    let names = context.names(&step.columns)?;
    let mut arguments = vec![];
    if names.len() < context.input.columns.len() || context.input.is_split {
        arguments.push(texts(&names));
    }
    if step.keep == End::Last {
        arguments.push("keep=\"last\"".into());
    }
    Ok(Block::new(format!(
        "{INPUT}.drop_duplicates({})",
        arguments.join(", ")
    )))
}

pub fn sort(step: &Sort, context: Context) -> Block {
    let keys = step.keys.iter();
    let keys = Vec::from_iter(keys.map(|key| (&*key.column, key.order == Order::Descending)));
    Block::new(format!("{INPUT}{}", sorting(&keys, context)))
}

pub fn top(step: &Top, context: Context) -> Result<Block> {
    let per = context.names(&step.per)?;
    let mut keys = Vec::from_iter(per.iter().map(|name| (name.as_str(), false)));
    if !step.by.is_empty() {
        keys.push((&step.by, step.extreme == Extreme::Highest));
    }
    let groups = if per.is_empty() {
        String::new()
    } else {
        grouping(&per)
    };
    let sorted = sorting(&keys, context);
    Ok(Block::new(format!(
        "{INPUT}{sorted}{groups}.head({})",
        step.count
    )))
}

pub fn sample(step: &Sample) -> Block {
    let share = match step.amount {
        Amount::Rows => format!("{} / max(len({INPUT}), 1)", step.count),
        Amount::Percent => format!("{:?}", step.percent / 100.0),
    };
    Block::new(format!(
        "{INPUT}[at_random({INPUT}, {share}, seed={})]",
        step.seed
    ))
    .caveat(true, OTHER_DICE)
}

pub fn drop_missing(step: &DropMissing, context: Context) -> Result<Block> {
    let how = if step.lacking == Lacking::All {
        ", how=\"all\""
    } else {
        ""
    };
    let names = texts(&context.names(&step.columns)?);
    Ok(Block::new(format!("{INPUT}.dropna(subset={names}{how})")))
}

pub fn outliers(step: &Outliers, context: Context) -> Result<Block> {
    let (names, name) = (context.numeric_names(&step.columns)?, context.name);
    let (values, low, high) = (
        format!("{name}values"),
        format!("{name}low"),
        format!("{name}high"),
    );
    let mut setup = vec![format!(
        "{values} = {}.astype(float)",
        some(&context.learning_rows(), &names)
    )];
    let quantile = |share: f64| format!("{values}.quantile({share:?})");
    let around = |centres: [String; 2], reach: String, setup: &mut Vec<String>| {
        setup.push(format!("{name}reach = {reach}"));
        let [below, above] = centres;
        [
            format!("{below} - {name}reach"),
            format!("{above} + {name}reach"),
        ]
    };
    let ends = match step.method {
        Fence::Iqr => {
            let reach = format!(
                "{:?} * ({} - {})",
                step.factor,
                quantile(0.75),
                quantile(0.25)
            );
            around([0.25, 0.75].map(quantile), reach, &mut setup)
        }
        Fence::ZScore => {
            let reach = format!("{:?} * {values}.std()", step.deviations);
            around(
                [(); 2].map(|()| format!("{values}.mean()")),
                reach,
                &mut setup,
            )
        }
        Fence::Percentile => [step.tail / 100.0, 1.0 - step.tail / 100.0].map(quantile),
        Fence::Fixed => {
            setup.clear();
            [(step.lower, "-np.inf"), (step.upper, "np.inf")]
                .map(|(end, open)| end.map_or(open.into(), |end| format!("{end:?}")))
        }
    };
    setup.extend([
        format!("{low} = {}", ends[0]),
        format!("{high} = {}", ends[1]),
    ]);
    let own = format!("{}.astype(float)", some(INPUT, &names));
    let outside = format!("outside({own}, {low}, {high})");
    let table = match step.action {
        Treatment::Drop => format!("{INPUT}[~{outside}.any(axis=1)]"),
        Treatment::Cap => {
            format!("with_columns({INPUT}, {own}.clip({low}, {high}, axis=1).astype(\"Float64\"))")
        }
        Treatment::Flag => {
            let flags = texts(&context.result.written);
            format!("{INPUT}.assign(**{outside}.set_axis({flags}, axis=1))")
        }
    };
    Ok(Block::new(table).with_setup(setup))
}

pub fn split(step: &Split, context: Context) -> Result<Block> {
    let (share, seed) = (step.percent / 100.0, step.seed);
    let old = context.input.split_marker.as_ref();
    let in_groups = |names: &[String]| {
        format!(
            "in_some_groups({INPUT}, {}, {share:?}, seed={seed})",
            texts(names)
        )
    };
    let is_test = match step.method {
        Splitting::EveryNth => format!("np.arange(1, len({INPUT}) + 1) % {} == 0", step.every),
        Splitting::Random => format!("at_random({INPUT}, {share:?}, seed={seed})"),
        Splitting::Stratified => {
            format!(
                "at_random({INPUT}, {share:?}, seed={seed}, within={})",
                text(&step.column)
            )
        }
        Splitting::Groups => in_groups(std::slice::from_ref(&step.column)),
        Splitting::Repeats => {
            let mut names = context.names(&step.columns)?;
            names.retain(|name| Some(name) != old);
            in_groups(&names)
        }
        Splitting::Time => {
            format!(
                "among_latest({}, {share:?})",
                sortable(&step.column, context)
            )
        }
    };
    let rows = old.map_or(INPUT.into(), |old| {
        format!("{INPUT}.drop(columns={})", text(old))
    });
    let marker = text(context.result.split_marker.as_deref().unwrap_or("split"));
    let is_random = !matches!(step.method, Splitting::EveryNth | Splitting::Time);
    Ok(
        Block::new(format!("with_split({rows}, {is_test}, {marker})"))
            .caveat(is_random, OTHER_DICE),
    )
}

/// A column of the input, as values that sort in its order.
pub fn sortable(name: &str, context: Context) -> String {
    if context.sorts_plainly(name) {
        return col(name);
    }
    let listed = texts(context.order(name).unwrap_or_default());
    format!("in_order({{{}: {listed}}})({})", text(name), col(name))
}

pub fn edit_cells(step: &EditCells, context: Context) -> Result<Block> {
    let (all, formulas) = (
        edits(step, context)?,
        Formulas::of_input(&context.input.columns),
    );
    let (mut each, mut widened) = (vec![], vec![]);
    for edit in &all {
        let (is_it, value) = (formulas.test(&edit.is_it)?, formulas.code(&edit.value)?);
        let value = if value.is_null() { "None" } else { &value.text };
        each.push(format!(
            "({}, {}, {}, {value})",
            edit.row + 1,
            is_it.text,
            text(edit.column)
        ));
    }
    for (name, cast) in retyped(&context.input.columns, &context.result.columns) {
        widened.push((name, formulas.code(&cast)?.text));
    }
    let block = Block::new(format!(
        "edited({}, {})",
        assigned(INPUT, widened),
        list(each)
    ));
    Ok(block.caveat(
        all.len() < step.edits.len(),
        "It leaves out the edits that Quern held back.",
    ))
}

pub fn checks(step: &Checks, context: Context) -> Result<Block> {
    let mut each = vec![];
    for (claim, breach) in breaches(step, context)? {
        let test = match breach {
            Breach::Repeats(names) => {
                format!(
                    "{}.dropna(how=\"all\").duplicated(keep=False)",
                    some(INPUT, &names)
                )
            }
            Breach::Test(test) => Formulas::of_input(&context.input.columns).test(test)?.text,
        };
        each.push(format!("({}, {test})", text(&claim)));
    }
    let stops = flag(step.failing == Failing::Stop);
    Ok(Block::new(format!(
        "with_checks({INPUT}, {}, stop={stops})",
        list(each)
    )))
}
