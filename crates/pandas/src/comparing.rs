//! Tests of groups, with SciPy.

use crate::analyses::{analysis, numbers};
use crate::spelling::{col, in_its_order, of};
use codegen::python::{dict, flag, text};
use codegen::settled::analysis_plan;
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::result::AnalysisPlan;
use notebook::steps::{CompareGroups, GroupRows, Layout};

fn test_of_groups(method: &str, each: &str) -> String {
    let call = match method {
        "welch" | "student" => {
            format!("ttest_ind({each}, equal_var={})", flag(method == "student"))
        }
        "anova" => format!("f_oneway({each})"),
        "welch_anova" => format!("f_oneway({each}, equal_var=False)"),
        "mann_whitney" => format!("mannwhitneyu({each})"),
        "kruskal" => format!("kruskal({each})"),
        _ => return format!("shares_test({each})"),
    };
    format!("outcome(stats.{call})")
}

/// A comparison of means with survey weights, which SciPy's tests do not take.
fn with_weights(
    step: &CompareGroups,
    plan: &AnalysisPlan,
    weight: &str,
    context: Context,
) -> Block {
    let (samples, weights) = (format!("{}samples", context.name), col(weight));
    let (value, method) = (
        numbers(INPUT, &step.value, plan, context),
        text(&plan.method),
    );
    let shares = if plan.event.is_some() {
        ", shares=True"
    } else {
        ""
    };
    if step.layout == Layout::Groups {
        let groups = in_its_order(INPUT, &step.group, context);
        let setup = format!("{samples} = weighted_samples({value}, {groups}, {weights})");
        let table = match step.gives {
            GroupRows::Groups => {
                format!("weighted_table({}, {samples}{shares})", text(&step.group))
            }
            GroupRows::Pairs => format!("weighted_pairs({method}, {samples})"),
        };
        return analysis(
            vec![setup],
            table,
            Some(format!("means_tested({method}, {samples})[0]")),
        );
    }
    let (found, gaps) = side_by_side(step, plan, &samples, context);
    let each = format!("[weighted_sample(name, x, {weights}) for name, x in {samples}.items()]");
    analysis(
        vec![format!("{samples} = {found}")],
        format!("weighted_table(\"column\", {each}{shares})"),
        Some(format!("weighted_t_test({gaps}, {weights})")),
    )
}

fn against(step: &CompareGroups, plan: &AnalysisPlan) -> f64 {
    if step.against == 0.0 && plan.event.is_some() {
        0.5
    } else {
        step.against
    }
}

/// The complete rows of one column or two, and the differences in that table, `samples`.
fn side_by_side(
    step: &CompareGroups,
    plan: &AnalysisPlan,
    samples: &str,
    context: Context,
) -> (String, String) {
    let mut both = vec![&step.value];
    let mut other = format!("{:?}", against(step, plan));
    if step.layout == Layout::Paired {
        both.push(&step.with);
        other = of(samples, &step.with);
    }
    let both = dict(
        both.into_iter()
            .map(|name| (name, numbers(INPUT, name, plan, context))),
    );
    (
        format!("pd.DataFrame({both}).dropna()"),
        format!("{} - {other}", of(samples, &step.value)),
    )
}

pub fn compare_groups(step: &CompareGroups, context: Context) -> Result<Block> {
    let (plan, samples) = (analysis_plan(context)?, format!("{}samples", context.name));
    let (method, value) = (
        plan.method.as_str(),
        numbers(INPUT, &step.value, plan, context),
    );
    let shares = if plan.event.is_some() {
        ", shares=True"
    } else {
        ""
    };
    if let Some(weight) = context.weight() {
        return Ok(with_weights(step, plan, weight, context));
    }
    let table = |name: &str| format!("samples_table({}, {samples}{shares})", text(name));
    let (found, table, test) = if step.layout == Layout::Groups {
        let least = if method.contains("welch") {
            ", least=2"
        } else {
            ""
        };
        let found = format!(
            "samples_by({value}, {}{least})",
            in_its_order(INPUT, &step.group, context)
        );
        let table = match step.gives {
            GroupRows::Pairs => format!("pairs_table({samples}, {})", text(method)),
            GroupRows::Groups => table(&step.group),
        };
        (
            found,
            table,
            test_of_groups(method, &format!("*{samples}.values()")),
        )
    } else {
        let (found, gaps) = side_by_side(step, plan, &samples, context);
        let test = match method {
            "t" => format!("outcome(stats.ttest_1samp({gaps}, 0))"),
            "wilcoxon" => format!("outcome(stats.wilcoxon({gaps}))"),
            "binomial" => format!("sign_test({gaps}, {:?})", against(step, plan)),
            _ => format!("sign_test({gaps})"),
        };
        (found, table("column"), test)
    };
    Ok(
        analysis(vec![format!("{samples} = {found}")], table, Some(test)).caveat(
            true,
            "It runs the test that Quern chose for these rows, and gives no effect size.",
        ),
    )
}
