//! Steps that learn from the training rows. What Quern learned, the script learns again.

use crate::columns::{each_written, with};
use crate::formula::Formulas;
use crate::spelling::{col, dtype, grouping, kind_argument, of, some};
use codegen::python::{flag, joined, list, names, text, texts};
use codegen::settled::{dropped, orders_argument, shares_to_cut_at};
use codegen::{Block, Context, INPUT};
use notebook::lower::literal;
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{
    Bin, Binning, FillMissing, Filling, MergeRare, OneHot, Pca, Scale, Scaling, WordColumns,
    WordValue,
};
use notebook::{Kind, Result, refuse};

/// The statement that keeps, for each column, what `value` learns of `rows[name]`.
fn learn(variable: &str, names: &[String], value: &str) -> [String; 1] {
    [format!(
        "{variable} = {{name: {value} for name in {}}}",
        texts(names)
    )]
}

fn as_floats(table: &str, names: &[String]) -> String {
    format!("{}.astype(float)", some(table, names))
}

/// The input with some columns through a fitted transformer of scikit-learn's.
fn transformed(transformer: &str, fitted: &str, names: &[String], context: Context) -> Block {
    if names.is_empty() {
        return Block::new(INPUT);
    }
    let variable = format!("{}{fitted}", context.name);
    let rows = as_floats(&context.learning_rows(), names);
    Block::new(format!("transformed({INPUT}, {variable})"))
        .with_setup([format!("{variable} = {transformer}.fit({rows})")])
}

pub fn fill(step: &FillMissing, context: Context) -> Result<Block> {
    let (names, per) = (&context.result.written, context.names(&step.per)?);
    let (rows, learned) = (context.learning_rows(), format!("{}values", context.name));
    let groups = if per.is_empty() {
        String::new()
    } else {
        grouping(&per)
    };
    Ok(match step.method {
        _ if names.is_empty() => Block::new(INPUT),
        Filling::Constant => {
            let (formulas, mut all) = (Formulas::of_input(&context.input.columns), vec![]);
            for name in names {
                let own = notebook::expr::Expr::column(name);
                let value = literal(&step.value, find(&context.input.columns, name)?)?;
                let filled = notebook::functions::Function::Coalesce.of([own, value]);
                all.push((name, formulas.code(&filled)?.text));
            }
            with(all)
        }
        Filling::Previous => each_written(context, &|name| {
            format!("{}.ffill()", of(&format!("{INPUT}{groups}"), name))
        }),
        Filling::Neighbours => {
            let k = step.neighbours;
            let imputer = format!("KNNImputer(n_neighbors={k}, keep_empty_features=True)");
            let block = transformed(&imputer, "imputer", names, context);
            block.caveat(
                true,
                "Of rows that are equally near, scikit-learn may take others.",
            )
        }
        _ => {
            let orders = orders_argument(names, context);
            let statistic = match step.method {
                Filling::Mode if per.is_empty() => format!("pipe(most_common{orders})"),
                Filling::Mode => format!("agg(most_common{orders})"),
                other
                    if names
                        .iter()
                        .any(|name| context.kind_of(name).is_some_and(Kind::is_clock)) =>
                {
                    let apply = if per.is_empty() { "pipe" } else { "agg" };
                    format!("{apply}(of_lengths, {})", text(other.id()))
                }
                other => format!("{}()", other.id()),
            };
            let block = each_written(context, &|name| {
                let mut value = of(&learned, name);
                if !per.is_empty() {
                    value = format!("by_group({INPUT}, {value})");
                }
                match context.kind_of(name) {
                    Some(Kind::Integer) if step.method != Filling::Mode => {
                        format!("filled({}, {value})", col(name))
                    }
                    Some(kind) if kind.is_time() || kind.is_clock() => {
                        format!("{}.fillna({value}).astype({})", col(name), dtype(kind))
                    }
                    _ => format!("{}.fillna({value})", col(name)),
                }
            });
            block.with_setup(learn(
                &learned,
                names,
                &format!("{rows}{groups}[name].{statistic}"),
            ))
        }
    })
}

pub fn bin(step: &Bin, context: Context) -> Result<Block> {
    let Decisions::Bins { edges, labels } = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let (variable, shares) = (
        format!("{}edges", context.name),
        shares_to_cut_at(step, edges.len()),
    );
    let values = match shares[..] {
        [] => list(edges.iter().map(|(at, _)| format!("{at:?}"))),
        _ => format!(
            "list({}.quantile({shares:?}))",
            of(&context.learning_rows(), &step.column)
        ),
    };
    let above = list(edges.iter().map(|(_, above)| flag(*above).into()));
    let (x, labels) = (col(&step.column), texts(labels));
    let block = with([(
        &step.new_name(),
        format!("bin_labels({x}, {variable}, {above}, {labels})"),
    )]);
    Ok(block.with_setup([format!("{variable} = {values}")]).caveat(
        shares.is_empty() && step.method != Binning::Edges,
        "It uses the edges that Quern found, so that the labels stay true.",
    ))
}

pub fn merge_rare(step: &MergeRare, context: Context) -> Block {
    let (learned, label) = (format!("{}common", context.name), text(&step.label));
    let common = format!(
        "common_values({}[name], {})",
        context.learning_rows(),
        step.fewer_than
    );
    let block = each_written(context, &|name| {
        format!(
            "{0}.where({0}.isna() | {0}.isin({1}), {label})",
            col(name),
            of(&learned, name)
        )
    });
    block.with_setup(learn(&learned, &context.result.written, &common))
}

fn categories(names: &[String], context: Context) -> (String, [String; 1]) {
    let learned = format!("{}categories", context.name);
    let value = format!(
        "by_frequency({}[name]{})",
        context.learning_rows(),
        orders_argument(names, context)
    );
    (learned.clone(), learn(&learned, names, &value))
}

pub fn one_hot(step: &OneHot, context: Context) -> Result<Block> {
    let names = context.names(&step.columns)?;
    let (learned, setup) = categories(&names, context);
    let encoded = |name: &String| {
        let more = kind_argument(context.kind_of(name))
            + &orders_argument(std::slice::from_ref(name), context);
        format!(
            ".pipe(one_hot, {}, {}{more})",
            of(&learned, name),
            step.most
        )
    };
    let table = format!("{INPUT}{}", String::from_iter(names.iter().map(encoded)));
    Ok(Block::new(table).with_setup(setup))
}

pub fn category_index(context: Context) -> Block {
    let (learned, setup) = categories(&context.result.written, context);
    let numbers = |name: &str| format!("category_numbers({}, {})", col(name), of(&learned, name));
    each_written(context, &numbers).with_setup(setup)
}

pub fn scale(step: &Scale, context: Context) -> Block {
    let scaler = match step.method {
        Scaling::Standard => "StandardScaler()",
        Scaling::MinMax => "MinMaxScaler()",
        Scaling::Robust => "RobustScaler()",
    };
    transformed(scaler, "scaler", &context.result.written, context)
}

pub fn pca(step: &Pca, context: Context) -> Result<Block> {
    let (used, after) = (
        context.numeric_names(&step.columns)?,
        names(&context.result.columns),
    );
    let made = texts(&after[after.len() - step.components..]);
    let scaler = step.standardise.then(|| "StandardScaler()".to_owned());
    let stages = joined(
        scaler
            .into_iter()
            .chain([format!("PCA({})", step.components)]),
    );
    let (pca, rows) = (
        format!("{}pca", context.name),
        as_floats(&context.learning_rows(), &used),
    );
    let (own, gone) = (some(INPUT, &used), texts(&dropped(context)));
    let table = format!("{INPUT}.assign(**components({pca}, {own}, {made})).drop(columns={gone})");
    Ok(Block::new(table).with_setup([format!(
        "{pca} = make_pipeline({stages}).fit({rows}.dropna())"
    )]))
}

pub fn word_columns(step: &WordColumns, context: Context) -> Block {
    let (made, counter) = (&context.result.written, format!("{}counter", context.name));
    if made.is_empty() {
        return Block::new(INPUT).caveat(true, "Quern found no words, so it adds no columns.");
    }
    let words = list(made.iter().map(|name| text(&name[step.column.len() + 1..])));
    let mut stages = format!("CountVectorizer(analyzer=words_of, vocabulary={words})");
    let mut kind = Kind::Integer;
    if step.value == WordValue::TfIdf {
        (stages, kind) = (
            format!("make_pipeline({stages}, TfidfTransformer())"),
            Kind::Number,
        );
    }
    let texts_of = |rows: &str| format!("{}.fillna(\"\")", of(rows, &step.column));
    let values = format!("{counter}.transform({}).toarray()", texts_of(INPUT));
    let values = format!(
        "pd.DataFrame({values}, {INPUT}.index, {}, {})",
        texts(made),
        dtype(kind)
    );
    Block::new(format!("{INPUT}.assign(**{values})"))
        .with_setup([format!(
            "{counter} = {stages}.fit({})",
            texts_of(&context.learning_rows())
        )])
        .caveat(
            true,
            "The words are those that were most frequent in Quern.",
        )
}
