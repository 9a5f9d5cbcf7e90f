use super::*;

#[test]
fn tables_are_found_in_objects_and_lists() {
    all_read(&[
        (
            r#"{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}"#,
            "a,b / 1,3 / 2,4",
        ),
        (
            r#"{"0":{"a":1,"b":3},"1":{"a":2,"b":4}}"#,
            "a,b / 1,3 / 2,4",
        ),
        (
            r#"{"a":{"x":1,"y":2},"b":{"x":"p","y":"q"}}"#,
            "index,a,b / x,1,p / y,2,q",
        ),
        (
            r#"{"AT":{"n":"A","p":{"x":1}},"BE":{"n":"B","p":{"x":2}}}"#,
            "key,n,p.x / AT,A,1 / BE,B,2",
        ),
        (r#"{"007":{"n":"A"},"9":{"n":"B"}}"#, "key,n / 007,A / 9,B"),
        (
            r#"{"columns":["a","b"],"index":["x","y"],"data":[[1,"p"],[2,null]]}"#,
            "index,a,b / x,1,p / y,2,",
        ),
        (
            r#"{"columns":[{"name":"a"}],"rows":[[1],[2]],"took":3}"#,
            "a / 1 / 2",
        ),
        (
            r#"{"range":"A1:B3","values":[["a","b"],["x","1"],["y","2"]]}"#,
            "a,b / x,1 / y,2",
        ),
        (
            r#"{"ok":true,"result":{"fields":[{"id":"a"}],"records":[{"a":1},{"a":2}]}}"#,
            "a / 1 / 2",
        ),
        (
            r#"{"users":{"u1":{"n":"A"},"u2":{"n":"B"}}}"#,
            "key,n / u1,A / u2,B",
        ),
        (r#"[{"page":1},[{"a":1},{"a":2}]]"#, "a / 1 / 2"),
        (r#"[["a","b"],["x",1],["y",2]]"#, "a,b / x,1 / y,2"),
        (r#"[["x",1],["y",2]]"#, "column_1,column_2 / x,1 / y,2"),
        (
            r#"[{"date":1709596800000,"n":1709596800000}]"#,
            "date,n / 2024-03-05 00:00:00,1709596800000",
        ),
        (
            r#"{"home":{"town":"Ely"},"size":{"m2":40}}"#,
            "home.town,size.m2 / Ely,40",
        ),
        (
            r#"{"id":1,"home":{"town":"Ely","road":"High"}}"#,
            "id,home.town,home.road / 1,Ely,High",
        ),
    ]);
    assert_eq!(
        kinds(&read(r#"[["n","code"],["5","01"],["6","02"]]"#)),
        "integer,text"
    );
    read(r#"{"a":{"x":1,"y":2},"b":{"x":3,"y":4}}"#)
        .gives("key,x,y\na,1,2\nb,3,4")
        .accept("Swap")
        .gives("index,a,b\nx,1,3\ny,2,4");
}
