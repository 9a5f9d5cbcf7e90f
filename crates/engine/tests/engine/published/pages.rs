use super::*;

#[test]
fn the_table_of_a_page_is_read() {
    all_read(&[
        (
            "<table><tr><th>a<th>b<tr><td>x &amp; y<td>1,200<tr><td>z<br>w<td>&nbsp;</table>",
            "a,b / x & y,1200 / z w,",
        ),
        (
            "<!DOCTYPE html><script>'<table><td>no'</script><table><td>menu</table><TABLE><tr><td>a<td>b<tr><td>x<sup class=reference>[1]</sup><td>1</TABLE>",
            "a,b / x,1",
        ),
        (
            "<html><table><tr><th rowspan=2>town<th colspan=2>sales<th rowspan=2>note<tr><th>Q1<th>Q2<tr><td rowspan=2>Ely<td>1<td>2<td>a<tr><td>3<td>4<td>b</table>",
            "town,sales Q1,sales Q2,note / Ely,1,2,a / Ely,3,4,b",
        ),
        (
            "<table><tr><th colspan=3>Report<tr><th>a<th>b<th>c<tr><td>1<td>2<td>3</table>",
            "a,b,c / 1,2,3",
        ),
        ("<b>bold</b>,n\n<table>,1", "<b>bold</b>,n / <table>,1"),
    ]);
}

#[test]
fn the_xml_of_excel_2003_is_read() {
    let cell =
        |kind: &str, text: &str| format!("<Cell><Data ss:Type=\"{kind}\">{text}</Data></Cell>");
    let rows = [
        ["a", "b", "c"].map(|name| cell("String", name)).concat(),
        cell("String", "x &lt; y")
            + &cell("Number", "1.5")
            + &cell("DateTime", "2024-03-05T00:00:00.000"),
        cell("Number", "2").replace("<Cell>", "<Cell ss:Index=\"2\">"),
    ];
    let book = format!(
        "<?xml version=\"1.0\"?><Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\"><Worksheet ss:Name=\"S\"><Table><Row>{}</Row></Table></Worksheet></Workbook>",
        rows.join("</Row><Row>")
    );
    read(&book).gives("a,b,c\nx < y,1.5,2024-03-05\n,2,");
}
