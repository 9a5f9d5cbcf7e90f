"""Seeded tables with gaps, and queries that DuckDB, Spark and Quern all take."""

import random

QUERIES = [
    "SELECT * FROM a ORDER BY id",
    "SELECT DISTINCT s, k FROM a",
    "SELECT id FROM a WHERE NOT (x > 0 AND k < 3)",
    "SELECT id FROM a WHERE k NOT IN (1, 2) OR s IS NULL",
    "SELECT id FROM a WHERE k NOT IN (1, NULL)",
    "SELECT id FROM a WHERE x BETWEEN -1 AND 1.5 AND s NOT LIKE '_e%'",
    "SELECT id FROM a WHERE s ILIKE 'PE%' OR d >= DATE '2024-06-01'",
    "SELECT s, count(*), count(x), count(DISTINCT k), sum(k), avg(x), min(d), max(x) FROM a GROUP BY s",
    "SELECT s, median(x), stddev(x), variance(k), corr(x, k) FROM a GROUP BY s",
    "SELECT count(*), sum(x), max(s) FROM a WHERE id < 0",
    "SELECT k % 2 AS odd, sum(x) AS total FROM a GROUP BY k % 2 HAVING count(*) > 5 ORDER BY total DESC",
    "SELECT s, k, count(*) AS n FROM a GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 7",
    "SELECT year(d) AS y, month(d) AS m, sum(DISTINCT k) FROM a GROUP BY y, m",
    "SELECT id, x FROM a ORDER BY x DESC NULLS FIRST, id LIMIT 12 OFFSET 3",
    "SELECT id FROM a ORDER BY s, k DESC, id",
    "SELECT a.id, b.w FROM a JOIN b ON a.k = b.k",
    "SELECT a.id, b.w FROM a LEFT JOIN b ON a.k = b.k AND b.w > 20",
    "SELECT a.id, b.k, b.w FROM a RIGHT JOIN b ON a.k = b.k AND a.x > 2",
    "SELECT k, id, w FROM a FULL JOIN b USING (k)",
    "SELECT a.id, b.w FROM a JOIN b ON a.k + 1 < b.k WHERE a.id < 9",
    "SELECT count(*) FROM a CROSS JOIN b",
    "SELECT p.id, q.id FROM a p, a q WHERE p.s = q.s AND p.k = q.k AND p.id < q.id",
    "SELECT id, CASE WHEN x > 1 THEN 'high' WHEN x > -1 THEN 'mid' END, CASE k WHEN 1 THEN 10 ELSE x END FROM a",
    "SELECT CAST(k AS DOUBLE) / 4, CAST(k AS VARCHAR(9)), CAST('12' AS INT) + id, CAST(d AS TIMESTAMP) FROM a",
    "SELECT k FROM a UNION ALL SELECT w FROM b",
    "SELECT k FROM a UNION SELECT k FROM b ORDER BY k",
    "WITH m AS (SELECT s, avg(x) AS mean FROM a GROUP BY s) SELECT id, x - mean FROM a JOIN m ON a.s = m.s",
    "SELECT t.s, t.n FROM (SELECT s, count(*) AS n FROM a GROUP BY s) t WHERE t.n > 10",
    "SELECT id FROM a WHERE k IN (SELECT k FROM b)",
    "SELECT id FROM a WHERE k NOT IN (SELECT k FROM b)",
    "SELECT id FROM a WHERE k NOT IN (SELECT k FROM b WHERE k IS NOT NULL)",
    "SELECT id, (SELECT max(w) FROM b) FROM a WHERE x > (SELECT avg(x) FROM a)",
    'SELECT "unit price" * 2, `unit price` FROM b',
    "SELECT upper(s) || '!', length(s), substring(s, 2, 2), replace(s, 'p', 'P'), nullif(k, 2), abs(x) FROM a",
    "SELECT sum(CASE WHEN s = 'fig' THEN 1 ELSE 0 END) * 1.0 / count(*), greatest(max(x), 0) FROM a",
]


def write_tables(folder):
    dice = random.Random(1)

    def gappy(value):
        return "" if dice.random() < 0.15 else value

    def row(at):
        day = f"2024-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}"
        values = [dice.randint(0, 5), round(dice.gauss(0, 2), 2), dice.choice(["pear", "fig", "peach", "Lime"]), day]
        return ",".join(map(str, [at, *map(gappy, values)]))

    (folder / "a.csv").write_text("\n".join(["id,k,x,s,d", *map(row, range(120))]) + "\n")
    (folder / "b.csv").write_text("k,w,unit price\n1,10,0.5\n1,30,1.5\n3,25,\n,40,2.25\n9,50,4.0\n")
    return folder
