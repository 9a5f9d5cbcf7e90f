use super::*;

const SAMPLES: [&str; 14] = [
    "Title\n\n,A,,B,\nid,x,y,x,y\n,(m),kg,,\nk,1,2,3 p,:\nl,5,6,7*,8\n",
    ",a,a\n,min,max\nday,,\n2024-01,1,2\n2024 Q2,4,5\n",
    "TOA5,P\nT,N,V\nTS,RN,mm\n6/17/47,20240128,1 DR\n42178,20240229,２ CR\n",
    "# note, here\n# x y\n1.5 2.5\n2.5 3.5\n",
    "#YY  wind\n#yr  m/s\n2024  5.5\n2025  4.5\n",
    "Rain\n\ntown      é  area\n--------  -  ----\nNew York  8     7\nEly       2    13\nnote\n",
    "+---+---+\n| a | b |\n+---+---+\n| x | 1 |\n+---+---+\n",
    "'a','b'\n'x, \\'y',1\n\"z\\\"\",2\n",
    "\"a\" \"b\"\n\"1\" 5 \"x y\"\n\"2\" 6 \"z\"\n",
    "@relation r\n@attribute 'a b' {x, 'y z'}\n@attribute t real\n@data\n'y z',1\n{0 x,1 4}\n",
    "<table><tr><th rowspan=2>a<th colspan=2>b<tr><th>c<th>d<tr><td>1<td>2<td>3</table>",
    r#"{"r":{"a":{"0":1,"1":2},"b":{"0":"x","1":null}}}"#,
    r#"{"columns":["a",["b","c"]],"index":["x"],"data":[[1,2]]}"#,
    r#"[["a","b"],["x","1"],[]]"#,
];

#[test]
fn mangled_files_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(3);
    let settings = [
        json!({}),
        json!({"skip": 1, "header_rows": 2}),
        json!({"label_rows": 1, "quotes": "single"}),
        json!({"separator": "fixed"}),
        json!({"separator": "fixed", "widths": [0, 3], "header": "no"}),
        json!({"separator": "spaces", "quotes": "backslash", "keys": "columns"}),
    ];
    let (rounds, mut read) = (2000, 0);
    for _ in 0..rounds {
        let mut sample = || Vec::from_iter(SAMPLES[random.usize(..SAMPLES.len())].chars());
        let (mut letters, other) = (sample(), sample());
        for _ in 0..random.usize(1..5) {
            let at = random.usize(..=letters.len());
            let end = (at + random.usize(..12)).min(letters.len());
            let piece = other
                .iter()
                .skip(random.usize(..other.len()))
                .take(random.usize(..8));
            letters.splice(at..end, piece.copied());
        }
        let text = String::from_iter(letters);
        let chosen = &settings[random
            .usize(..2 * settings.len())
            .saturating_sub(settings.len())];
        let outcome = std::panic::catch_unwind(|| {
            let table = load(&text, chosen.clone()).ok()?.table;
            assert!(
                table
                    .columns
                    .iter()
                    .all(|column| column.len() == table.rows)
            );
            Some(())
        });
        read += outcome
            .unwrap_or_else(|_| panic!("{text:?} with {chosen}"))
            .iter()
            .count();
    }
    assert!(read > rounds / 2, "{read}");
}
