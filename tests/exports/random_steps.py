"""Seeded settings for every step that makes a table, given the columns of its input."""

NUMERIC, DATES, TEXT, CLOCKS = ("integer", "number"), ("date", "datetime"), ("text",), ("time", "duration")
ANY = (*NUMERIC, *DATES, *TEXT, *CLOCKS, "boolean")
KEYS = ("integer", "text", "boolean", "date")
PATTERNS = [r"\w+", r"\d+", r"\b\w", r"^(.)(.*)$", r"[[:alpha:]]+", r"\s*", r"(?i)é|P", r"\p{Lu}", ".*", r"[a-z]$"]
PERIODS = ["week", "month", "quarter", "year"]
STATISTICS = "count distinct sum mean median percentile std variance min max skewness kurtosis correlation".split()
# A capital stands for a value: Number, Integer, Text, Date, Clock, Boolean or Any. P is a pattern.
FORMULAS = {
    "I": "I + I|I * 3|I % I|-I|abs(I)|round(I, -1)|floor(N)|ceil(N)|length(A)|instr(T, 'e')|year(D)|quarter(D)"
    "|month(D)|day(D)|weekday(D)|weekofyear(D)|dayofyear(D)|hour(D)|minute(D)|second(D)|datediff(D, D)"
    "|unix_timestamp(D)|cast(T as bigint)|cast(N as bigint)|cast(B as bigint)|coalesce(I, 7)|nullif(I, 1)",
    "N": "N + I|N - N|N * N|N / I|N % 2|round(N, 2)|round(N)|sqrt(N)|power(N, I)|exp(I)|ln(N)|log10(N)|log2(I)"
    "|log1p(N)|sign(N)|cos(I)|sin(radians(I))|least(N, I)|greatest(N, I, 1)|if(B, N, I)|iferror(N / I, 5)"
    "|cast(T as double)|age_in_years(D, D)|age_in_months(D, D)|cast(C as double)|case when B then N end",
    "T": "lower(T)|upper(T)|initcap(T)|trim(T)|ltrim(T)|rtrim(T)|substring(T, I, 2)|substring(A, -3)|left(T, I)"
    "|right(T, 2)|lpad(T, I, 'ab')|rpad(A, 6, '.')|reverse(T)|concat(A, '-', A)|concat(T, N)|concat_ws('/', A, A)"
    "|replace(T, 'e', T)|split_part(T, ' ', -1)|substring_index(T, ' ', 1)|regexp_replace(T, P, '<$0>')"
    "|regexp_extract(T, P, 0)|sort_key(T)|format_number(N, 2)|cast(A as string)|coalesce(T, 'none')|least(T, T)",
    "D": "trunc(D, 'quarter')|trunc(D, 'week')|date_trunc('hour', D)|date_add(D, I)|add_months(D, I)|last_day(D)"
    "|months_later(D, 1)|make_date(2024, I, 30)|cast(T as date)|cast(T as timestamp)|cast(D as date)|D + C"
    "|greatest(D, D)|coalesce(D, date '2020-01-01')",
    "B": "N > I|N = 1.5|T < T|D >= D|D <> '2024-02-29'|not B|B and B|B or B|A is null|I in (1, 2, null)"
    "|I not in (1, 15)|N between I and 3|T like '%e_r'|T ilike 'P%'|regexp_like(T, P)|contains(T, 'e')"
    "|startswith(T, T)|endswith(A, '5')|I is distinct from I|cast(T as boolean)|cast(N as boolean)|C > '10:00:00'",
    "C": "C + C|C - C|C * 2|C / I|abs(C)|cast(D as time)|cast(D as timestamp) - D",
}
KINDS = {"I": ("integer",), "N": NUMERIC, "T": TEXT, "D": DATES, "B": ("boolean",), "C": CLOCKS, "A": ANY}


class Steps:
    """Each method that is named after a step gives its settings. One that lacks a column raises IndexError."""

    def __init__(self, dice, table):
        self.dice, self.table, self.pick = dice, table, dice.choice

    def one(self, kinds=ANY):
        return self.pick([each["name"] for each in self.table["columns"] if each["type"] in kinds])

    def some(self, kinds=ANY, least=1):
        return list(dict.fromkeys(self.one(kinds) for _ in range(self.dice.randint(least, 2))))

    def value(self, name):
        at = [each["name"] for each in self.table["columns"]].index(name)
        value = self.pick([row[at] for row in self.table["table"] if row[at] is not None])
        return str(value).lower() if isinstance(value, bool) else str(value)

    def tree(self, letter, depth, form=None):
        if letter == "P":
            return f"'{self.pick(PATTERNS)}'"
        if not form and (depth == 0 or (depth == 1 and self.dice.random() < 0.6)):
            return "`" + self.one(KINDS[letter]).replace("`", "``") + "`"
        form = form or self.pick(FORMULAS[self.pick(list(FORMULAS)) if letter == "A" else letter].split("|"))
        pieces = form.split("'")
        pieces[::2] = ["".join(self.tree(c, depth - 1) if c.isupper() else c for c in each) for each in pieces[::2]]
        return "(" + "'".join(pieces) + ")"

    def condition(self):
        name = self.one()
        tests = "equals differs below at_most above at_least between one_of none_of contains lacks starts missing"
        first, last = self.value(name), self.value(name)
        return {
            "column": name,
            "test": self.pick(tests.split()),
            "value": first,
            "upper": last,
            "values": [first, last],
        }

    def measure(self):
        statistic = self.pick(["rows", "share", *STATISTICS])
        kinds = ANY if statistic in ("count", "distinct", "min", "max") else (*NUMERIC, "duration", "boolean")
        only = self.condition() if self.dice.random() < 0.3 else {"column": ""}
        only["only"] = only.pop("column")
        return {"statistic": statistic, "columns": [self.one(kinds)], "with": self.one(NUMERIC), **only}

    def choices(self, **options):
        return {key: self.pick(each.split() if isinstance(each, str) else each) for key, each in options.items()}

    def all(self):
        """For each step, what makes its settings."""
        one, some, choices, pick, either = self.one, self.some, self.choices, self.pick, [True, False]
        number, word = lambda: one(NUMERIC), lambda: one(TEXT)

        def with_value(make, kinds=ANY):
            return lambda: make(name := one(kinds), self.value(name))

        return {
            "formula": lambda: {"name": pick(["result", "_value"]), "formula": self.tree("A", 2)},
            "sql": lambda: {"query": f"SELECT {self.tree('A', 2)} AS a, * FROM input WHERE {self.tree('B', 2)}"},
            "filter": lambda: (
                {"conditions": [self.condition(), self.condition()]} | choices(need="all any", action="keep remove")
            ),
            "rules": lambda: {"rules": [{**self.condition(), "then": pick(["a", "1"])}], "otherwise": pick(["", "2"])},
            "remove_duplicates": lambda: {"columns": some()} | choices(keep="first last"),
            "sort": lambda: {"keys": [{"column": name} | choices(order="ascending descending") for name in some()]},
            "top": lambda: {"count": 3, "by": one(), "per": some(KEYS, 0)} | choices(extreme="highest lowest"),
            "outliers": lambda: (
                {"columns": some(NUMERIC), "deviations": 1, "lower": 0}
                | choices(method="iqr z_score percentile fixed", action="drop cap flag")
            ),
            "drop_missing": lambda: {"columns": some()} | choices(lacking="any all"),
            "mark_missing": with_value(lambda name, value: {"columns": [name], "values": [value]}),
            "fill_missing": with_value(
                lambda name, value: (
                    {"columns": [name], "value": value, "per": some(KEYS, 0)}
                    | choices(method="median mean mode constant previous")
                )
            ),
            "split": lambda: {"column": one(DATES), "every": 3} | choices(method="every_nth time"),
            "keep_columns": lambda: {"columns": [*dict.fromkeys(some() + some() + some())]},
            "drop_columns": lambda: {"columns": some()},
            "reorder_columns": lambda: {"columns": some()},
            "drop_useless": dict,
            "rename_columns": lambda: {"renames": [{"column": one(), "name": pick(["_key0", "lambda", "New name"])}]},
            "rename_by_rule": lambda: choices(rule="snake upper"),
            "change_type": lambda: {"columns": [one()]} | choices(to=ANY),
            "order_values": with_value(lambda name, value: {"column": name, "order": [value]}, TEXT),
            "label_columns": lambda: {"columns": [one(DATES)]} | choices(show=PERIODS),
            "trim": lambda: choices(inside=either),
            "change_case": lambda: {"columns": some(TEXT)} | choices(case="lower upper title"),
            "replace_text": lambda: {"columns": [word()], "with": "_"} | choices(find=PATTERNS, pattern=either),
            "split_text": lambda: {"column": word()} | choices(marker=[" ", ",", "e"]),
            "text_part": lambda: (
                {"columns": [word()], "markers": [" ", "."]}
                | choices(side="before_first before_last after_first after_last")
            ),
            "extract_text": lambda: {"column": word()} | choices(piece="number word pattern", pattern=PATTERNS),
            "combine_text": lambda: {"columns": some()},
            "map_values": with_value(lambda name, value: {"columns": [name], "mappings": [{"from": value, "to": "9"}]}),
            "assign_keyword": lambda: {"column": word(), "keywords": ["PEAR", "é", "1"]},
            "merge_rare": lambda: {"columns": [word()], "fewer_than": 3},
            "merge_spellings": lambda: {"columns": [word()]},
            "calculate": lambda: (
                {"column": number(), "places": pick([None, 1])}
                | {"terms": [{"column": number()} | choices(operation="add multiply divide remainder")]}
            ),
            "round": lambda: choices(places=[-1, 0, 2]),
            "transform": lambda: {"columns": [number()]} | choices(function="ln log10 log1p sqrt square inverse abs"),
            "bin": lambda: (
                {"column": number(), "bins": 3, "labels": pick([[], list("abc")])}
                | choices(method="count quantiles", belongs="above below")
            ),
            "date_parts": lambda: (
                {"columns": [one(DATES)]}
                | {"parts": self.dice.sample("year week weekday hour week_year week_start date time trend".split(), 3)}
            ),
            "date_difference": lambda: (
                {"from": one(DATES), "to": one(DATES)}
                | choices(unit="days weeks months years hours duration", whole=either)
            ),
            "window": lambda: (
                {"columns": [one((*NUMERIC, "duration"))], "per": some(KEYS, 0), "time": one(DATES)}
                | choices(function="rank total lag lead change moving_mean share vs_previous", order=["", one()])
            ),
            "one_hot": lambda: {"columns": [one(KEYS)]} | choices(most=[3, 100]),
            "category_index": lambda: {"columns": [one(KEYS)]},
            "ordinal": with_value(lambda name, value: {"columns": [name], "order": ["none", value]}, TEXT),
            "scale": with_value(
                lambda name, _: {"columns": [name]} | choices(method="standard min_max robust"), NUMERIC
            ),
            "word_columns": lambda: {"column": word(), "most": 4} | choices(value="count tf_idf"),
            "group": lambda: (
                {"by": some(least=0), "measures": [self.measure(), self.measure()]}
                | choices(period=["own", "month", "year"], percent="none none total subtotal")
            ),
            "value_counts": lambda: {"columns": some()} | choices(order="count ascending descending", share=either),
            "distinct": lambda: {"columns": some()},
            "pivot": lambda: (
                {"rows": some(KEYS), "across": one(KEYS), "value": number()}
                | choices(summary="rows sum mean max distinct", percent="none none row column", period="own quarter")
            ),
            "cross_table": lambda: {"rows": one(KEYS), "across": one(KEYS)} | choices(percent="none row total"),
            "unpivot": lambda: {"columns": some(), "values": "amount"},
            "split_rows": lambda: {"column": word()} | choices(marker=[" ", ","]),
            "transpose": lambda: {"names": pick(["", one(KEYS)])},
            "append": lambda: {"other": "other"},
            "join": lambda: (
                {"other": "other", "keys": [{"column": name} for name in some(KEYS)]}
                | choices(keep="left inner right full anti")
            ),
            "compare": lambda: {"other": "other", "keys": some(KEYS, 0)},
            "checks": lambda: {"checks": [{"columns": some()} | choices(rule="unique present")]},
            "describe": dict,
            "missing_report": dict,
            "profile": dict,
            "schema": dict,
            "correlation": lambda: choices(method="pearson spearman"),
            "big_number": lambda: {"value": number()} | choices(time=["", one(DATES)], summary="sum mean count"),
            "show_table": lambda: {"columns": some()},
        }
