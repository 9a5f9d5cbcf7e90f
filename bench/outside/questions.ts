// The questions of db-benchmark, as steps and as SQL. `checked` is a column that both results have.
import type { Cell } from "../workers.ts";

export type Question = { steps: Omit<Cell, "id">[]; sql: string; checked: string };
/** `files` are CSV. The first is the steps' input, and the time to load it counts. `options` are for DuckDB's reader. */
export type Workload = { files: string[]; questions: Record<string, Question>; options?: string };

const of = (statistic: string, column: string, name = column) => ({ statistic, columns: [column], name });
const CALLS: Record<string, string> = { mean: "avg", std: "stddev" };

function group(by: string[], ...measures: ReturnType<typeof of>[]): Question {
  const call = ({ statistic, columns, name }: ReturnType<typeof of>): string =>
    `${statistic === "rows" ? "count(*)" : `${CALLS[statistic] ?? statistic}(${columns[0]})`} AS ${name}`;
  return {
    steps: [{ step: "group", by, measures }],
    sql: `SELECT ${by}, ${measures.map(call)} FROM groups GROUP BY ALL`,
    checked: measures[0].name,
  };
}

export const GROUPS: Workload = {
  files: ["groups"],
  questions: {
    "sum by id1": group(["id1"], of("sum", "v1")),
    "sum by id1 and id2": group(["id1", "id2"], of("sum", "v1")),
    "sum and mean by id3": group(["id3"], of("sum", "v1"), of("mean", "v3")),
    "three means by id4": group(["id4"], of("mean", "v1"), of("mean", "v2"), of("mean", "v3")),
    "three sums by id6": group(["id6"], of("sum", "v1"), of("sum", "v2"), of("sum", "v3")),
    "median and deviation by id4 and id5": group(["id4", "id5"], of("median", "v3"), of("std", "v3", "sd")),
    "range by id3": {
      steps: [
        ...group(["id3"], of("max", "v1"), of("min", "v2")).steps,
        { step: "formula", name: "gap", formula: "v1 - v2" },
      ],
      sql: "SELECT id3, max(v1) - min(v2) AS gap FROM groups GROUP BY id3",
      checked: "gap",
    },
    "largest two by id6": {
      steps: [
        { step: "keep_columns", columns: ["id6", "v3"] },
        { step: "top", by: "v3", count: 2, per: ["id6"] },
      ],
      sql: "SELECT id6, unnest(max(v3, 2)) AS v3 FROM groups GROUP BY id6",
      checked: "v3",
    },
    "correlation by id2 and id4": {
      steps: [{ step: "group", by: ["id2", "id4"], measures: [{ ...of("correlation", "v1", "r"), with: "v2" }] }],
      sql: "SELECT id2, id4, corr(v1, v2) AS r FROM groups GROUP BY ALL",
      checked: "r",
    },
    "sum and count by all six": group(
      ["id1", "id2", "id3", "id4", "id5", "id6"],
      of("sum", "v3"),
      of("rows", "v3", "n"),
    ),
  },
};

const join = (other: string, key: string, keep: string): Question => ({
  steps: [{ step: "join", other, keep, keys: [{ column: key, other: key }] }],
  sql: `SELECT * FROM x ${keep} JOIN ${other} USING (${key})`,
  checked: "v2",
});

export const JOINS: Workload = {
  files: ["x", "small", "medium", "big"],
  questions: {
    "join 10 rows": join("small", "id1", "inner"),
    "join 10,000 rows": join("medium", "id2", "inner"),
    "left join 10,000 rows": join("medium", "id2", "left"),
    "join 10,000 rows on text": join("medium", "id5", "inner"),
    "join 10M rows": join("big", "id3", "inner"),
  },
};

const loading = (file: string, options = ""): Workload => ({ files: [file], questions: {}, options });

export const LOADS = [
  ...["clean", "one-exponent", "one-dollar", "quoted", "dates", "times", "distinct-texts"].map((file) => loading(file)),
  loading("decimal-commas", ", delim = ';', decimal_separator = ','"),
  loading("western", ", encoding = 'latin-1'"),
];
