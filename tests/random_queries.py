"""Seeded queries over the tables of `sql_queries`: joins, subqueries, groups, windows and set operations, nested.

Every relation has the columns k, n (whole numbers), x (a number) and s (text), so that any fits in any other. Each
query has one right set of rows: x holds only quarters, which add exactly, and an order that matters has no ties
between rows that differ.
"""

import random

TABLES = [
    "SELECT k, id AS n, round(x * 4) / 4 AS x, s FROM a WHERE id < 24",
    "SELECT k, id % 7 AS n, round(x) AS x, s FROM a WHERE id >= 104",
    "SELECT k, w AS n, \"unit price\" AS x, CASE WHEN w > 20 THEN 'fig' END AS s FROM b",
]
COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]


class Writer:
    def __init__(self, seed):
        self.dice, self.aliases, self.subqueries = random.Random(seed), 0, 0

    def one(self, *choices):
        """One of them. A function is called, so that only what is chosen is written."""
        chosen = self.dice.choice(choices)
        return chosen() if callable(chosen) else chosen

    def alias(self):
        self.aliases += 1
        return f"t{self.aliases}"

    def column(self, scope, names):
        return f"{self.one(*scope)}.{self.one(*names)}"

    def whole(self, scope):
        a, b = self.column(scope, "kn"), self.column(scope, "kn")
        return self.one(a, a, a, f"({a} + {b})", f"({a} % 3)", f"coalesce({a}, {self.dice.randint(0, 3)})")

    def plain_test(self, scope):
        return self.one(
            f"{self.whole(scope)} {self.one(*COMPARISONS)} {self.whole(scope)}",
            f"{self.whole(scope)} {self.one(*COMPARISONS)} {self.dice.randint(0, 4)}",
            f"{self.column(scope, 'x')} BETWEEN -1 AND {self.whole(scope)}",
            f"{self.column(scope, 'kxs')} IS {self.one('', 'NOT ')}NULL",
            f"{self.column(scope, 's')} {self.one('', 'NOT ')}IN ('fig', 'pear')",
        )

    def link(self, left, right):
        """A condition between some relations and another."""

        def equal():
            return self.one(
                f"{self.whole(left)} = {self.whole([right])}",
                f"{self.column(left, 'k')} = {right}.k",
                f"{self.column(left, 's')} {self.one('=', 'IS NOT DISTINCT FROM')} {right}.s",
            )

        key, both = equal(), [*left, right]
        return self.one(
            key,
            f"{key} AND {equal()}",
            f"{key} AND {self.plain_test(both)}",
            f"(({key} AND {self.plain_test(both)}) OR ({key} AND {self.plain_test(both)}))",
            f"{self.whole(left)} < {right}.k",
        )

    def inner(self, scope, depth):
        """The FROM and WHERE of a subquery, which is most often correlated, and its alias."""
        self.subqueries += 1
        own = self.alias()
        where = self.link(scope, own) if self.dice.random() < 0.75 else self.plain_test([own])
        if depth and self.dice.random() < 0.3:
            where += f" AND {self.test([*scope, own], depth - 1)}"
        source = self.relation(depth)
        self.subqueries -= 1
        return f"FROM {source} {own} WHERE {where}", own

    def scalar(self, scope, depth):
        rest, own = self.inner(scope, depth)
        return self.one(
            f"(SELECT {self.total([own])} {rest})",
            f"(SELECT {self.total([own])} {rest} HAVING count(*) < 3)",
            f"(SELECT {own}.n {rest} ORDER BY {own}.n DESC LIMIT 1)",
        )

    def test(self, scope, depth):
        if not depth:
            return self.plain_test(scope)

        def asking():
            rest, own = self.inner(scope, depth - 1)
            value, listed, negated = self.whole(scope), f"(SELECT {self.whole([own])} {rest})", self.one("", "NOT ")
            return self.one(
                f"{negated}EXISTS (SELECT 1 {rest})",
                f"{value} {negated}IN {listed}",
                f"{value} {self.one(*COMPARISONS)} {self.one('ANY', 'ALL')} {listed}",
            )

        return self.one(
            asking,
            asking,
            lambda: f"{self.whole(scope)} {self.one(*COMPARISONS)} {self.scalar(scope, depth - 1)}",
            lambda: f"({asking()} {self.one('AND', 'OR')} {self.plain_test(scope)})",
            lambda: f"NOT ({asking()})",
            lambda: self.plain_test(scope),
        )

    def total(self, scope):
        value = self.whole(scope)
        call = self.one("count(*)", f"count(DISTINCT {value})", f"{self.one('count', 'sum', 'min', 'max')}({value})")
        return call + self.one("", "", f" FILTER (WHERE {self.plain_test(scope)})")

    def filtered(self, depth):
        own = self.alias()
        n = self.one(f"{own}.n", lambda: self.scalar([own], depth), lambda: f"({self.test([own], depth)})::INT")
        source = f"FROM {self.relation(depth)} {own} WHERE {self.test([own], depth + 1)}"
        return f"SELECT {self.one('', 'DISTINCT ')}{own}.k, {n} AS n, {own}.x, {own}.s {source}"

    def joined(self, depth):
        scope = [self.alias()]
        source, tests, is_listed = f"{self.relation(depth)} {scope[0]}", [], self.dice.random() < 0.3
        for _ in range(self.dice.randint(1, 2)):
            # DuckDB cannot run these inside a correlated subquery.
            others = [] if self.subqueries else ["FULL", "SEMI", "ANTI"]
            own, kind = self.alias(), self.one("INNER", "LEFT", "LEFT", "RIGHT", *others)
            if is_listed:
                source += f", {self.relation(0)} {own}"
                tests.append(self.link(scope, own))
            else:
                source += f" {kind} JOIN {self.relation(0)} {own} ON {self.link(scope, own)}"
            scope += [own] if is_listed or kind not in ("SEMI", "ANTI") else []
        tests.append(self.one("true", self.plain_test(scope)))
        return (
            f"SELECT {', '.join(self.column(scope, name) for name in 'knxs')} FROM {source} WHERE {' AND '.join(tests)}"
        )

    def grouped(self, depth):
        own = self.alias()
        k, s = f"{own}.k", f"{own}.s"
        keys = self.one(f"{k}, {s}", f"ROLLUP ({k}, {s})", f"CUBE ({s}, {k})", f"GROUPING SETS (({k}), ({s}), ())")
        n = self.one(self.total([own]), self.total([own]), f"grouping({k}, {s})", "sum(count(*)) OVER ()")
        having = self.one("", f" HAVING {self.total([own])} > 1", f" HAVING {k} IS NULL")
        x = f"{self.one('sum', 'min', 'median')}({own}.x)"
        return f"SELECT {k}, {n} AS n, {x} AS x, {s} FROM {self.relation(depth)} {own} GROUP BY {keys}{having}"

    def ordered(self, own, names):
        ways = ["", " DESC", " NULLS FIRST", " DESC NULLS FIRST"]
        return "ORDER BY " + ", ".join(f"{own}.{name}{self.one(*ways)}" for name in names)

    def frame(self, unit):
        edges = [
            "UNBOUNDED PRECEDING",
            "3 PRECEDING",
            "1 PRECEDING",
            "CURRENT ROW",
            "2 FOLLOWING",
            "UNBOUNDED FOLLOWING",
        ]
        start = self.dice.randrange(len(edges) - 1)
        return f"{unit} BETWEEN {edges[start]} AND {self.one(*edges[max(start, 1) :])}"

    def windowed(self, depth):
        own = self.alias()
        per, value = self.one("", f"PARTITION BY {own}.s", f"PARTITION BY {own}.k % 2"), self.whole([own])
        tied, strict = self.ordered(own, self.one("k", "n")), self.ordered(own, self.dice.sample("knxs", 4))
        gaps = self.one("", " IGNORE NULLS")
        picking = self.one(f"first_value({value}{gaps})", f"last_value({value}{gaps})", f"nth_value({value}, 2)")
        window = self.one(
            f"{self.one('rank', 'dense_rank')}() OVER ({per} {tied})",
            f"{self.one('row_number()', 'ntile(3)', f'lag({value})', f'lead({value}, 2, -1)')} OVER ({per} {strict})",
            f"{self.total([own])} OVER ({per} {self.one('', tied)})",
            f"{self.total([own])} OVER ({per} {tied} {self.frame('RANGE')})",
            f"{self.one(self.total([own]), picking)} OVER ({per} {strict} {self.frame('ROWS')})",
        )
        kept = self.one("", f" QUALIFY rank() OVER ({per} {tied}) <= 4")
        return f"SELECT {own}.k, {window} AS n, {own}.x, {own}.s FROM {self.relation(depth)} {own}{kept}"

    def combined(self, depth):
        sides = [f"SELECT k, n % 2 AS n, 0.5::DOUBLE AS x, s FROM {self.relation(depth)} {self.alias()}" for _ in "ab"]
        return f" {self.one('UNION', 'INTERSECT', 'EXCEPT')}{self.one('', ' ALL')} ".join(sides)

    def limited(self, depth):
        own = self.alias()
        order = self.ordered(own, self.dice.sample("knxs", 4))
        return f"SELECT * FROM {self.relation(depth)} {own} {order} LIMIT 9 OFFSET {self.dice.randint(0, 2)}"

    def relation(self, depth):
        if not depth:
            return self.one("p", "q", "r")
        kinds = [self.filtered] * 2 + [self.joined] * 2 + [self.grouped, self.windowed, self.combined, self.limited]
        return f"({self.dice.choice(kinds)(self.dice.randrange(depth))})"


def random_query(seed):
    writer = Writer(seed)
    parts = ", ".join(f"{name} AS ({table})" for name, table in zip("pqr", TABLES))
    where = writer.one("true", "true", writer.plain_test(["t"]))
    return f"WITH {parts} SELECT * FROM {writer.relation(3)} t WHERE {where}"
