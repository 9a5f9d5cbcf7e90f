//! The cells that find clusters, in scikit-learn.

use crate::pipeline::features;
use crate::spelling::assigned;
use codegen::models::plan_of;
use codegen::python::text;
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::steps::{Agglomerative, Dbscan, KMeans};

/// Clusters by a method, which is fitted on the training rows if it can place others.
fn clustered(method: &str, can_predict: bool, context: Context) -> Result<Block> {
    let (name, features) = (context.name, features(plan_of(context.result)?));
    let (points, model) = (format!("{name}points"), format!("{name}model"));
    let (rows, labels) = match can_predict {
        true => (
            context.learning_rows(),
            format!("{model}.predict({name}features.transform({INPUT}))"),
        ),
        false => (INPUT.into(), format!("{model}.labels_")),
    };
    let setup = [
        format!("{name}features = {features}"),
        format!("{points} = {name}features.fit_transform({rows})"),
        format!("{model} = {method}.fit({points})"),
    ];
    let table = assigned(
        INPUT,
        [(
            &context.result.written[0],
            format!("cluster_numbers({labels})"),
        )],
    );
    Ok(Block {
        metrics: Some(format!("cluster_metrics({points}, {model}.labels_)")),
        ..Block::new(table).with_setup(setup)
    })
}

pub fn k_means(step: &KMeans, context: Context) -> Result<Block> {
    let method = |k: &str| {
        format!(
            "KMeans({k}, n_init={}, random_state={})",
            step.restarts, step.seed
        )
    };
    let (mut block, name) = (
        clustered(&method(&step.k.to_string()), true, context)?,
        context.name,
    );
    if let (Some(most), Some(metrics)) = (step.explore_to, &mut block.metrics) {
        let fit = format!("{}.fit({name}points).inertia_", method("k"));
        block.setup.push(format!(
            "{name}elbow = {{f\"inertia_k{{k}}\": {fit} for k in range(2, {})}}",
            most + 1
        ));
        *metrics += &format!(" | {name}elbow");
    }
    Ok(block.caveat(
        true,
        "scikit-learn starts from other centres, so the clusters may differ.",
    ))
}

const TIES: &str = "Rows that are as near to one cluster as to another may go the other way.";

pub fn dbscan(step: &Dbscan, context: Context) -> Result<Block> {
    let method = format!("DBSCAN(eps={:?}, min_samples={})", step.radius, step.least);
    Ok(clustered(&method, false, context)?.caveat(true, TIES))
}

pub fn agglomerative(step: &Agglomerative, context: Context) -> Result<Block> {
    let method = format!(
        "AgglomerativeClustering({}, linkage={})",
        step.k,
        text(step.linkage.id())
    );
    Ok(clustered(&method, false, context)?.caveat(true, TIES))
}
