use super::*;
use notebook::html::escaped;
use notebook::protocol::Question;
use notebook::result::{Block, Headline};
use notebook::steps::SPECS;

fn report(session: &mut Session) -> String {
    String::from_utf8(session.answer(Question::Report).unwrap().1.unwrap()).unwrap()
}

/// The markup of one cell's tile.
fn tile<'a>(report: &'a str, id: &str) -> Option<&'a str> {
    let (_, rest) = report.split_once(&format!("data-cell=\"{id}\""))?;
    rest.split("</section>").next()
}

#[test]
fn every_kind_of_result_appears_in_the_report() {
    for spec in SPECS
        .iter()
        .filter(|spec| !["text", "control"].contains(&spec.id))
    {
        let mut session = session_with(spec.example.input);
        session.run(&spec.example_notebook());
        let (result, report) = (good(&session, "example").clone(), report(&mut session));
        let tile = tile(&report, "example").unwrap_or_else(|| panic!("{} has no tile", spec.id));
        let mut expected = vec![];
        for block in result.blocks().filter(|_| spec.id != "source") {
            expected.push(match block {
                Block::Sentence(text) => escaped(text),
                Block::Grid(grid) => notebook::html::grid(grid),
                Block::Figure(figure) => escaped(&figure.description),
                Block::Headline(headline) => escaped(&headline.text),
            });
        }
        // Where the table is the result, its last column shows.
        if result.sections.is_empty() && spec.id != "what_if"
            || [
                "source",
                "predict",
                "reasons",
                "compare_models",
                "profile",
                "correlation",
            ]
            .contains(&spec.id)
        {
            expected.push(escaped(&result.columns.last().unwrap().name));
        }
        expected.extend((spec.id == "what_if").then(|| escaped(&result.summary)));
        assert!(!expected.is_empty(), "{}", spec.id);
        for text in expected {
            assert!(tile.contains(&text), "{} lacks {text}", spec.id);
        }
    }
}

#[test]
fn cleaning_folds_into_the_method_and_a_results_warning_stays_with_it() {
    let mut session = run_newest(
        SALES,
        json!([
            {"id": "city", "step": "control", "column": "city", "value": "Ely"},
            {"id": "kept", "step": "filter", "conditions": [{"column": "city", "follows": {"value": "city"}}]},
            {"id": "a", "step": "big_number", "value": "units", "prefix": "<b>"},
            {"id": "b", "step": "big_number", "value": "units", "time": "day", "period": "year"},
            {"step": "text", "text": "**{{a}}** in {{ city }}, of {{data.rows}} rows; `{{a}}`, {{other}}, {{a.nothing}}"},
        ]),
    );
    let report = report(&mut session);
    assert!(tile(&report, "kept").is_none() && tile(&report, "data").is_none());
    assert!(
        report
            .split_once("<details")
            .unwrap()
            .1
            .contains("Keep rows where city is Ely")
    );
    assert!(tile(&report, "b").unwrap().contains("2024 is unfinished"));
    assert_eq!(report.matches("card span-6").count(), 2);
    let expected = "<strong>&lt;b&gt;6,000</strong> in Ely, of 6 rows; <code>{{a}}</code>, {{other}}, [no figure for a.nothing]";
    assert!(
        report.contains(expected),
        "{}",
        tile(&report, "last").unwrap()
    );
}

#[test]
fn a_layout_orders_sizes_and_hides_and_new_results_follow() {
    let mut notebook = newest(
        json!([{"id": "a", "step": "describe"}, {"id": "b", "step": "describe"}, {"id": "c", "step": "describe"}]),
    );
    notebook.unknown.insert("layout".into(), json!([{"cell": "b", "width": 4}, {"cell": "gone"}, {"cell": "data", "width": 7}, {"cell": "a", "width": 0}]));
    let tiles = Vec::from_iter(
        notebook
            .tiles()
            .iter()
            .map(|tile| (&*notebook.cells[tile.at].id, tile.width)),
    );
    assert_eq!(tiles, [("b", 4), ("data", 8), ("c", 12)]);
}

fn headline(csv: &str, settings: Json) -> (Headline, CellResult) {
    let mut step = json!({"step": "big_number", "value": "n", "time": "day"});
    step.as_object_mut()
        .unwrap()
        .extend(settings.as_object().unwrap().clone());
    let result = good(&run_newest(csv, json!([step])), "last").clone();
    let Some(Block::Headline(headline)) = result.blocks().next().cloned() else {
        panic!()
    };
    (headline, result)
}

#[test]
fn a_big_number_sets_whole_periods_against_each_other() {
    let words =
        |(own, _): (Headline, CellResult)| [own.text, own.period, own.change, own.before].join("|");
    let days = |month: u32, last: u32| {
        String::from_iter((1..=last).map(|day| format!("\n2023-{month:02}-{day:02},10")))
    };
    let daily = format!("day,n{}{}{}", days(1, 31), days(2, 28), days(3, 9));
    assert_eq!(
        words(headline(&daily, json!({}))),
        "280|Feb 2023|▼ 9.7%|from 310 in Jan 2023"
    );
    assert_noted(&headline(&daily, json!({})).1, "Mar 2023 is unfinished");
    assert_eq!(
        headline(&daily, json!({"unfinished": true}))
            .1
            .warnings()
            .count(),
        1
    );
    assert_eq!(
        headline(&daily, json!({"rise": "lower"})).0.is_good,
        Some(true)
    );
    assert_eq!(
        words(headline(
            "day,n\n2023-01-01,5\n2023-02-01,5\n2023-05-01,7",
            json!({})
        )),
        "7|May 2023||No rows in Apr 2023"
    );
    assert_eq!(
        words(headline("day,n\n2022,-5\n2023,7", json!({}))),
        "7|2023|▲ 12|from -5 in 2022"
    );
}

#[test]
fn bars_in_a_table_start_at_zero_and_leave_totals_out() {
    let session = run_newest(
        "c,n\na,-1\nb,3\nc,2",
        json!([
            {"id": "sums", "step": "group", "by": ["c"], "totals": "grand", "measures": [{"statistic": "sum", "columns": ["n"]}]},
            {"step": "show_table", "input": "sums", "bars": ["sum_n"]},
        ]),
    );
    let Some(Block::Grid(grid)) = good(&session, "last").blocks().next() else {
        panic!()
    };
    assert_eq!(grid.rows[3], ["Total", "4"]);
    assert_eq!(
        (grid.fills[0].zero, &grid.fills[0].shares[..3]),
        (0.25, &[0.0, 1.0, 0.75][..])
    );
    assert!(grid.fills[0].shares[3].is_nan());
}

#[test]
fn chosen_tables_become_the_sheets_of_one_workbook() {
    let title = "Sales: by city [2024] / all of them together";
    let mut session = run_newest(
        SALES,
        json!([{"id": "a", "title": title, "step": "value_counts", "columns": ["city"]}, {"title": title, "step": "top", "count": 2}]),
    );
    let bytes = session
        .answer(Question::Workbook {
            cells: vec!["a".into(), "last".into()],
        })
        .unwrap()
        .1
        .unwrap();
    let second = load(
        &bytes,
        json!({"file": "x.xlsx", "sheet": "Sales by city 2024 all of th_2"}),
    )
    .unwrap();
    assert_eq!(second.reading.sheets.len(), 2);
    assert_eq!(text(&second.table), text(&table(&mut session, "last")));
}
