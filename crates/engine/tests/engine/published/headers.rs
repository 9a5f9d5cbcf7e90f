use super::*;

fn labels(trial: &Trial) -> String {
    let result = trial.result();
    let labels = result
        .columns
        .iter()
        .map(|column| result.details_of(&column.name).label);
    Vec::from_iter(labels).join("|")
}

#[test]
fn rows_of_names_are_joined() {
    all_read(&[
        (
            "Town,Sales,,Cost,\n,Q1,Q2,Q1,Q2\nEly,1,2,3,4\nRye,5,6,7,8",
            "Town,Sales Q1,Sales Q2,Cost Q1,Cost Q2 / Ely,1,2,3,4 / Rye,5,6,7,8",
        ),
        (
            ",Men,,Women,\nTown,2019,2020,2019,2020\nEly,1,2,3,4\nRye,5,6,7,8",
            "Town,Men 2019,Men 2020,Women 2019,Women 2020 / Ely,1,2,3,4 / Rye,5,6,7,8",
        ),
        (
            "Town,2019,,2020,\n,M,F,M,F\nEly,1,2,3,4\nRye,5,6,7,8",
            "Town,2019 M,2019 F,2020 M,2020 F / Ely,1,2,3,4 / Rye,5,6,7,8",
        ),
        (
            ",a,a,b\n,min,max,min\nday,,,\nx,1,2,3\ny,4,5,6",
            "day,a min,a max,b min / x,1,2,3 / y,4,5,6",
        ),
        (
            "Price,Close,Open\nTicker,AB,AB\nDate,,\n2024-01-02,1.5,2.5\n2024-01-03,3.5,4.5",
            "Date,Close AB,Open AB / 2024-01-02,1.5,2.5 / 2024-01-03,3.5,4.5",
        ),
        (
            ",N,,,\n,A,,B,\nid,x,y,x,y\nk,1,2,3,4\nl,5,6,7,8",
            "id,N A x,N A y,N B x,N B y / k,1,2,3,4 / l,5,6,7,8",
        ),
        (
            "Title of it\n\n,A,,B,\nid,x,y,x,y\nk,1,2,3,4\nl,5,6,7,8",
            "id,A x,A y,B x,B y / k,1,2,3,4 / l,5,6,7,8",
        ),
        (
            "Id,Pets?,,Why?\n,Cat,Dog,Open-Ended Response\n1,Cat,,fun\n2,,Dog,no",
            "Id,Pets? Cat,Pets? Dog,Why? / 1,Cat,,fun / 2,,Dog,no",
        ),
        (
            "Name,,Home,,Job\nFirst,Last,Road,Town,\nAl,Bo,High,Ely,vet\nCy,Do,Low,Rye,cook",
            "Name First,Name Last,Home Road,Home Town,Job / Al,Bo,High,Ely,vet / Cy,Do,Low,Rye,cook",
        ),
        (
            "id,Temp,Temp\n,in,out\na,1,2\nb,3,4",
            "id,Temp in,Temp out / a,1,2 / b,3,4",
        ),
    ]);
    let mut trial = read("a,b,\n,x,y\nk,1,2\nl,3,4");
    trial.notes("joined from 2 rows").is_quiet();
    trial.accept("Use one row").has("b", "x|1|3");
}

#[test]
fn rows_under_the_names_are_labels() {
    let mut units = read("time,depth,site\n(s),(m),\n1,2.5,a\n2,3.5,b");
    units
        .gives("time,depth,site\n1,2.5,a\n2,3.5,b")
        .notes("gave the columns their labels");
    assert_eq!(labels(&units), "time (s)|depth (m)|");
    units.accept("Treat as data").has("time", "(s)|1|2");

    let survey = "Id,Q1,Q2\nResponse,\"Why,\nthen?\",Where\n\"{\"\"ImportId\"\":1}\",\"{\"\"ImportId\"\":2}\",\"{\"\"ImportId\"\":3}\"\nr1,so,here\nr2,no,there";
    assert_eq!(
        labels(read(survey).gives("Id,Q1,Q2\nr1,so,here\nr2,no,there")),
        "Response|Why, then?|Where"
    );

    let logger = "TOA5,Plot,CR3\nSTAMP,N,T,Rain\nTS,RN,Deg C,mm\n,,Avg,Tot\n2024-07-01 00:00:00,0,14.5,0\n2024-07-01 01:00:00,1,15.5,2";
    assert_eq!(kinds(&read(logger)), "datetime,integer,number,integer");
    assert_eq!(
        labels(&read(logger)),
        "STAMP (TS)|N (RN)|T (Deg C)|Rain (mm)"
    );
    all_read(&[
        (
            "ID,NAME,P1\nArea,Area Name,Total\nx1,Ely,5\nx2,Rye,6",
            "ID,NAME,P1 / x1,Ely,5 / x2,Rye,6",
        ),
        (
            "Id,Q1,Q2\nID,Do you ride?,Which colour?\nr1,Yes,red\nr2,No,blue",
            "Id,Q1,Q2 / r1,Yes,red / r2,No,blue",
        ),
        (
            "place,n\n#adm1+name,#affected\nEly,1\nRye,2",
            "place,n / Ely,1 / Rye,2",
        ),
        (
            "id,q1\nRespondent,How old are you?\na,31\nb,45",
            "id,q1 / a,31 / b,45",
        ),
        (
            "date,flow,level\nYYYY-MM-DD,m3/s,m\n2024-01-01,1.5,2\n2024-01-02,2.5,3",
            "date,flow,level / 2024-01-01,1.5,2 / 2024-01-02,2.5,3",
        ),
        (
            "# gauge\nagency\tsite\tday\tflow\n5s\t15s\t20d\t14n\nUS\t11\t2024-01-01\t5\nUS\t11\t2024-01-02\t6",
            "agency,site,day,flow / US,11,2024-01-01,5 / US,11,2024-01-02,6",
        ),
        (
            "name,age,pay\nstring,int,float\nAl,31,1.5\nBo,45,2.5",
            "name,age,pay / Al,31,1.5 / Bo,45,2.5",
        ),
    ]);
}

#[test]
fn an_odd_first_row_of_data_stays_data() {
    for text in [
        "name,age\nAl,unknown\nBo,3\nCy,4",
        "name,a,b\nAl,pending,pending\nBo,3,4\nCy,4,5",
        "site,lead,zinc\nA,<0.5,<1\nB,3,4\nC,4,5",
        "name,a,b\nAl,,\nBo,3,4\nCy,4,5",
        "name,size\nAl,m\nBo,3\nCy,4",
        "kind,a,b\nx,low,high\nx,3,4\ny,4,5",
        "town,from,to\n,2019,2020\nEly,2018,2021\nRye,2017,2022",
        "name,note,\nAl,fine,x\nBo,good,\nCy,bad,y",
        "land,a,b\nAT,: c,: z\nBE,3,4\nCZ,4,5",
        "land,a,b\nAT,[x],[c]\nBE,3,4\nCZ,4,5",
        "team,n\nTeam A,unknown\nTeam B,3\nTeam C,4",
        "name,a,b\nAl,absent,ill\nBo,3,4\nCy,4,5",
    ] {
        assert_eq!(read(text).result().rows, 3, "{text}");
    }
}

#[test]
fn names_may_be_numbers_or_start_with_a_hash() {
    all_read(&[
        (
            "age,10,20,30\nAl,55,31,82\nBo,21,93,44",
            "age,10,20,30 / Al,55,31,82 / Bo,21,93,44",
        ),
        ("0,1,2\n5,3,8\n9,1,4", "0,1,2 / 5,3,8 / 9,1,4"),
        (
            "id,400,410,420\na,0.1,0.2,0.3\nb,0.4,0.2,0.1",
            "id,400,410,420 / a,0.1,0.2,0.3 / b,0.4,0.2,0.1",
        ),
        (
            "land,2020,2021\na,1100,2100\nb,2000,5\nc,7,8",
            "land,2020,2021 / a,1100,2100 / b,2000,5 / c,7,8",
        ),
        (
            "land,2020Q1,2020Q2\na,1,2\nb,3,4",
            "land,2020Q1,2020Q2 / a,1,2 / b,3,4",
        ),
        (
            "1,2,3\n4,5,6\n7,8,9",
            "column_1,column_2,column_3 / 1,2,3 / 4,5,6 / 7,8,9",
        ),
        (
            "# of rooms,city\nsix,Oslo\ntwo,Bonn",
            "# of rooms,city / six,Oslo / two,Bonn",
        ),
        ("#id,city\n1,Oslo", "#id,city / 1,Oslo"),
        ("# made by me, today\nid,city\n1,Oslo", "id,city / 1,Oslo"),
        (
            "\"a\",\"b\"\n\"r1\",1,2\n\"r2\",3,4",
            "row name,a,b / r1,1,2 / r2,3,4",
        ),
    ]);
}

#[test]
fn an_overlong_row_is_not_the_header() {
    for at in [0, 1, 7, 19] {
        let mut rows: Vec<String> = (0..20).map(|n| format!("item {n},{n}")).collect();
        rows[at] = "nuts, bolts, screws, nails,5".into();
        let trial = read(&format!("item,price\n{}", rows.join("\n")));
        let result = trial.warns("more cells").result();
        assert_eq!(
            (result.rows, result.columns[0].name.as_str()),
            (20, "item"),
            "{at}"
        );
    }
    read("Logger,7,v2,site,4,x\na,b\n1,2\n3,4").gives("a,b\n1,2\n3,4");
}

#[test]
fn clicks_in_the_first_lines_give_the_table_that_they_show() {
    let given = "Report\n\nx,y,z\n\"a\nb\",c,d\nnote,,\n1,2,3\n4,5,6";
    let first = |trial: &Trial| trial.result().reading().unwrap().first_lines.clone();
    let mut trial = read_as(
        2,
        given,
        json!({"skip": 2, "header_rows": 1, "label_rows": 0}),
    );
    assert_eq!(
        Vec::from_iter(first(&trial).lines.iter().map(|line| line.number)),
        [0, 2, 3, 5, 6, 7]
    );
    trial = read_as(2, given, first(&trial).toggling_names(2));
    trial = read_as(2, given, first(&trial).starting_data(4));
    trial.gives("x a b,y c,z d\n1,2,3\n4,5,6");
    assert_eq!((first(&trial).names, first(&trial).data), (1..3, 4));
    read_as(2, "a,b,c\n1,2,3", json!({"leave_out": ["b", "d"]}))
        .gives("a,c\n1,3")
        .warns("no column d");
}
