//! The cells that find clusters, in MLlib.

use crate::pipeline::features;
use codegen::models::plan_of;
use codegen::python::text;
use codegen::{Block, Context, INPUT};
use notebook::steps::{Agglomerative, KMeans};
use notebook::{Result, refuse};

pub fn k_means(step: &KMeans, context: Context) -> Result<Block> {
    let (plan, name) = (plan_of(context.result)?, context.name);
    if step.k < 2 {
        refuse!("MLlib's k-means needs two clusters or more.");
    }
    let fit = |k: &str| {
        format!(
            "best_k_means({name}train, {k}, restarts={}, seed={})",
            step.restarts.min(3),
            step.seed
        )
    };
    let mut setup = vec![
        format!("{name}features = {}", features(plan, true)),
        format!(
            "{name}preparation = \
             Pipeline(stages={name}features.stages()).fit({name}features.add_to({}))",
            context.learning_rows()
        ),
        format!("{name}rows = {name}preparation.transform({name}features.add_to({INPUT}))"),
        format!("{name}train = training({name}rows).select(\"_quern_features\").cache()"),
        format!("{name}model = {}", fit(&step.k.to_string())),
    ];
    let mut metrics = format!("cluster_metrics({name}model)");
    if let Some(most) = step.explore_to {
        setup.push(format!(
            "{name}tried = {{k: cluster_metrics({}) for k in range(2, {})}}",
            fit("k").replace(&format!("restarts={}", step.restarts.min(3)), "restarts=1"),
            most + 1
        ));
        metrics = format!("{{**{metrics}, **by_k({name}tried)}}");
    }
    let table = format!(
        "{name}model.transform({name}rows).select(*map(col, {INPUT}.columns), \
         cluster_number({name}model).alias({}))",
        text(&context.result.written[0])
    );
    let block = Block {
        metrics: Some(metrics),
        ..Block::new(table).with_setup(setup)
    };
    Ok(block.caveat(
        true,
        "Spark starts from other centres, at most three times, and its silhouette uses squared \
         distance.",
    ))
}

pub fn agglomerative(step: &Agglomerative, context: Context) -> Result<Block> {
    let nearest = KMeans {
        columns: step.columns.clone(),
        k: step.k,
        explore_to: None,
        standardise: step.standardise,
        restarts: 3,
        seed: 1,
    };
    Ok(Block {
        caveats: vec![
            "MLlib cannot cluster by joining, so it uses k-means, whose clusters may differ."
                .into(),
        ],
        ..k_means(&nearest, context)?
    })
}
