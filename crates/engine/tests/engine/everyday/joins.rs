use super::*;
use notebook::protocol::{Answer, Question};

#[test]
fn similar_texts_match_and_different_things_do_not() {
    let own = "name\nACME inc.\nSmith John\nJonson Brothers\nAustria\nGambia\nFlat 12 North Road\nMarten Brown\nBolt";
    let other = "firm,n\nAcme,1\n\"John, Smith\",2\nJohnson Brothers,3\nAustralia,4\nZambia,5\n\
                 Flat 13 North Road,6\nMartin Brown,7\nMarton Brown,8\nBolt,9";
    let step = |except: Json| json!({"step": "join", "keys": [{"column": "name", "by": "similar", "other": "firm", "except": except}]});
    two(own, other, step(json!([])))
        .has("n", "1|2|3|||||9")
        .warns("Review them")
        .warns("equally alike: “Marten Brown”");
    let mut trial = two("name\nJonson Brothers", other, step(json!([])));
    trial.accept("They are right").has("n", "3").is_quiet();
    two(own, other, step(json!(["Jonson Brothers"]))).has("n", "1|2||||||9");
}

#[test]
fn the_nearest_earlier_time_is_taken_within_each_key() {
    let own = "coin,at\neur,2024-01-05 10:00\neur,2024-02-01 00:00\nyen,2024-01-05 10:00\neur,\n,2024-03-01 00:00";
    let rates = "coin,at,rate\neur,2024-02-01,2\neur,2024-01-01,1\nyen,2024-01-06,3\n,2024-01-01,4";
    let keys = json!([{"column": "coin"}, {"column": "at", "by": "earlier"}]);
    two(own, rates, json!({"step": "join", "keys": keys}))
        .has("rate", "1|2|||")
        .has("at_2", "2024-01-01|2024-02-01|||");
    two(
        own,
        &format!("{rates}\neur,2024-02-01,5"),
        json!({"step": "join", "keys": keys}),
    )
    .has("rate", "1|5|||")
    .warns("the last one was used");
}

#[test]
fn keys_are_proposed_by_their_values() {
    for (own, other, expected) in [
        (
            "id,customer_id,kg\n1,7,1\n2,8,2\n3,7,3",
            "id,name\n7,Ada\n8,Bo",
            "customer_id id",
        ),
        (
            "shop,price\nEly,1.5\nRye,2.5",
            "price,town\n1.5,ELY\n2.5,Rye",
            "shop town",
        ),
        (
            "land,year,a\nx,2020,1\nx,2021,2\ny,2020,3\ny,2021,3",
            "land,year,b\nx,2020,4\nx,2021,5\ny,2020,6\ny,2021,6",
            "land land year year",
        ),
        ("kg\n1\n2", "rooms\n1\n2", ""),
    ] {
        let mut trial = two(own, other, json!({"step": "append"}));
        let question = Question::Keys {
            cell: "data".into(),
            other: "other".into(),
            same_names: false,
        };
        let (Answer::Texts(names), _) = trial.session.answer(question).unwrap() else {
            panic!()
        };
        assert_eq!(names.join(" "), expected);
    }
}

#[test]
fn two_versions_are_compared_by_key() {
    let step = json!({"step": "compare", "keys": ["id"]});
    let mut trial = two(
        "id,kg,note\n3,1,x\n2,0.30000000000000004,\n4,5,z",
        "id,kg,note\n1,9,w\n2,0.3,y\n3,2,x",
        step.clone(),
    );
    trial.gives("id,change,column,before,after\n3,changed,kg,2,1\n2,changed,note,y,\n4,added,,,\n1,removed,,,").is_quiet();
    assert_eq!(
        trial.result().summary,
        "Rows: 1 added, 1 removed, 2 changed, 0 the same"
    );
    two("id,a\n1,5\n1,6", "id,b\n1,5", step)
        .has("change", "added")
        .warns("paired in their order")
        .warns("Only this version has a");
}

#[test]
fn a_table_appended_to_itself_is_warned_of() {
    one(SALES, json!({"step": "append", "other": "data"})).warns("to itself");
    two(SALES, SALES, json!({"step": "append"})).is_quiet();
}
