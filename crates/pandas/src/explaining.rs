//! Regressions, with statsmodels.

use crate::analyses::{analysis, numbers};
use crate::spelling::{in_its_order, kind_argument, of};
use codegen::python::{dict, joined, list, text, texts};
use codegen::settled::{analysis_plan, interactions};
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::steps::{Regression, TermRows};

pub fn regression(step: &Regression, context: Context) -> Result<Block> {
    let (plan, name) = (analysis_plan(context)?, context.name);
    let (rows, x, fit) = (
        format!("{name}rows"),
        format!("{name}x"),
        format!("{name}fit"),
    );
    let needed = plan.columns.iter().map(|(name, _)| name).chain([
        &step.target,
        &step.exposure,
        &step.cluster,
    ]);
    let needed = list(
        needed
            .filter(|name| !name.is_empty())
            .map(|name| text(name)),
    );
    let term = |(name, reference): &'_ (String, Option<String>)| match reference {
        Some(level) => {
            let (levels, kind) = (
                in_its_order(&rows, name, context),
                kind_argument(context.kind_of(name)),
            );
            format!("level_columns({levels}, {}{kind})", text(level))
        }
        None => format!("as_floats({}).to_frame()", of(&rows, name)),
    };
    let terms = dict(plan.columns.iter().map(|own| (&own.0, term(own))));
    let pairs = list(interactions(step).iter().map(|pair| texts(pair)));
    let weights = context
        .weight()
        .map(|own| format!("as_floats({0}) / {0}.mean()", of(&rows, own)));
    let mut arguments = vec![
        numbers(&rows, &step.target, plan, context),
        format!("independent({x})"),
    ];
    let is_linear = plan.method == "linear";
    let (family, ratio) = match plan.method.as_str() {
        "logistic" => ("Binomial", ", \"odds_ratio\""),
        "poisson" => ("Poisson", ", \"rate_ratio\""),
        _ => ("", ""),
    };
    arguments.extend((!is_linear).then(|| format!("sm.families.{family}()")));
    if !step.exposure.is_empty() {
        arguments.push(format!("exposure=as_floats({})", of(&rows, &step.exposure)));
    }
    let (class, key) = match (is_linear, &weights) {
        (true, None) => ("OLS", ""),
        (true, _) => ("WLS", "weights"),
        _ => ("GLM", "var_weights"),
    };
    let mut fitting = vec![if is_linear {
        "use_t=True".to_owned()
    } else {
        "tol=1e-12".into()
    }];
    if !step.cluster.is_empty() {
        let groups = format!("pd.factorize({})[0]", of(&rows, &step.cluster));
        fitting.push(format!(
            "cov_type=\"cluster\", cov_kwds={{\"groups\": {groups}}}"
        ));
    } else if step.robust || weights.is_some() {
        fitting.push(format!("cov_type=\"HC{}\"", usize::from(is_linear)));
    }
    arguments.extend(weights.map(|weights| format!("{key}={weights}")));
    let setup = vec![
        format!("{rows} = {INPUT}.dropna(subset={needed})"),
        format!("{name}terms = with_products({terms}, {pairs})"),
        format!("{x} = design({name}terms, {rows})"),
        format!(
            "{fit} = sm.{class}({}).fit({})",
            joined(arguments),
            joined(fitting)
        ),
    ];
    let explained = match is_linear {
        true => format!("\"r2\": {fit}.rsquared"),
        false => format!("\"pseudo_r2\": 1 - {fit}.deviance / {fit}.null_deviance"),
    };
    let metrics = format!("{{\"n\": {fit}.nobs, {explained}}}");
    let table = match step.gives {
        TermRows::Estimates => format!("estimates_table({fit}, {x}.columns{ratio})"),
        TermRows::Terms => format!("terms_table({fit}, {name}terms)"),
    };
    let block = analysis(setup, table, Some(metrics));
    Ok(block.caveat(
        !is_linear,
        "An estimate that has no bound is a large number, and not missing.",
    ))
}
