"""Seeded tables with gaps, and queries that DuckDB, Spark and Quern all take."""

import random
import re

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
    # Windows
    "SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM a "
    "WINDOW w AS (PARTITION BY s ORDER BY k)",
    "SELECT id, ntile(7) OVER (ORDER BY id), lag(x) OVER (ORDER BY id), lead(s, 2, 'none') OVER (ORDER BY id) FROM a",
    "SELECT id, sum(x) OVER (PARTITION BY s ORDER BY d), avg(x) OVER (ORDER BY id ROWS 3 PRECEDING) FROM a",
    "SELECT id, stddev(x) OVER w, corr(x, id) OVER w, median(x) OVER w, min(s) OVER w FROM a "
    "WINDOW w AS (ORDER BY id ROWS BETWEEN 6 PRECEDING AND 6 FOLLOWING)",
    "SELECT id, count(*) OVER (ORDER BY d RANGE BETWEEN INTERVAL 7 DAY PRECEDING AND CURRENT ROW) FROM a",
    "SELECT id, sum(id) OVER (ORDER BY k DESC RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING) FROM a",
    "SELECT id, last_value(x IGNORE NULLS) OVER (ORDER BY id), count(DISTINCT k) OVER (PARTITION BY s) FROM a",
    "SELECT s, id FROM a QUALIFY row_number() OVER (PARTITION BY s ORDER BY x DESC, id) <= 2",
    "SELECT s, sum(k) / sum(sum(k)) OVER () AS share FROM a GROUP BY s",
    # Subqueries
    "SELECT id FROM a WHERE EXISTS (SELECT * FROM b WHERE b.k = a.k AND w > id)",
    "SELECT id FROM a WHERE NOT EXISTS (SELECT * FROM b WHERE b.k = a.k) OR x > 3",
    "SELECT id, (SELECT count(*) FROM b WHERE b.k = a.k), (SELECT max(w) FROM b WHERE b.k > a.k) FROM a",
    "SELECT id FROM a p WHERE x > (SELECT avg(x) FROM a q WHERE q.s = p.s)",
    "SELECT id, k > ALL (SELECT k FROM b WHERE w < 45), k < ANY (SELECT k FROM b WHERE w < id) FROM a",
    "SELECT id, k NOT IN (SELECT k FROM b WHERE w < id) FROM a",
    "SELECT w, (SELECT id FROM a WHERE a.k = b.k ORDER BY x DESC, id LIMIT 1) FROM b",
    # Joins and sets
    "SELECT id FROM a SEMI JOIN b USING (k)",
    "SELECT id FROM a ANTI JOIN b ON a.k = b.k AND w > 20",
    "SELECT k, id, w FROM a NATURAL JOIN b",
    "SELECT id, w FROM a, b WHERE (a.k = b.k AND s = 'fig') OR (a.k = b.k AND w > 25)",
    "SELECT k FROM a INTERSECT SELECT k FROM b",
    "SELECT k FROM a EXCEPT ALL SELECT k FROM b",
    "SELECT id, word FROM a JOIN (VALUES (1, 'one'), (2, 'two')) AS v (n, word) ON k = n",
    "WITH t (fruit, n) AS (SELECT s, count(*) FROM a GROUP BY s) SELECT p.fruit, q.fruit FROM t p, t q WHERE p.n < q.n",
    # Groups
    "SELECT s, k, grouping(s), grouping(k), count(*) FROM a GROUP BY ROLLUP (s, k)",
    "SELECT s, k, sum(x) FROM a GROUP BY CUBE (s, k)",
    "SELECT s, k, max(id) FROM a GROUP BY GROUPING SETS ((s), (k), ())",
    "SELECT s, k > 2 AS big, count(*) FILTER (WHERE x > 0) FROM a GROUP BY ALL",
    "SELECT s, string_agg(CAST(id AS VARCHAR), '-' ORDER BY id DESC), max_by(k, id), count_if(x > 0) FROM a GROUP BY s",
    "SELECT var_pop(x), covar_samp(x, k), regr_slope(x, k), percentile_cont(0.3) WITHIN GROUP (ORDER BY x) FROM a",
    "SELECT s AS fruit FROM a GROUP BY s ORDER BY -sum(id) + length(fruit), fruit",
    "SELECT DISTINCT ON (s) * EXCLUDE (d) FROM a ORDER BY s, id DESC",
    # Dates, types and text
    "SELECT id, (d + INTERVAL '1' MONTH)::DATE, (d - INTERVAL 1 YEAR)::DATE, d + 3, d - DATE '2024-03-01' FROM a",
    "SELECT id, extract(quarter FROM d), date_trunc('month', d)::DATE, strftime(d, '%d/%m/%Y') FROM a",
    "SELECT id, substring(s FROM 2 FOR 2), position('e' IN s), lpad(s, 6, '*') FROM a WHERE d < '2024-05-01'",
    "SELECT s, sum(x::DECIMAL(10, 2) * 3), min(k::SMALLINT), max(id::TEXT) FROM a GROUP BY s",
]


def is_ordered(query):
    """Whether it has an ORDER BY outside all brackets."""
    outer = re.sub(r"\([^()]*\)", "", query)
    return "ORDER BY" in query if outer == query else is_ordered(outer)


def in_any_order(rows):
    return sorted(rows, key=lambda row: [f"{v + 0.0:.6f}" if type(v) in (int, float) else str(v) for v in row])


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
