// Writes crates/cli/maps from the us-atlas and world-atlas packages. Run: npx tsx scripts/assets/maps.ts
import { readFileSync, writeFileSync } from "node:fs";
import countries from "i18n-iso-countries";
import { feature } from "topojson-client";
import type { FeatureCollection, MultiPolygon, Polygon, Position } from "geojson";

const STATE_CODES =
  "01AL 02AK 04AZ 05AR 06CA 08CO 09CT 10DE 11DC 12FL 13GA 15HI 16ID 17IL 18IN 19IA 20KS 21KY 22LA 23ME 24MD 25MA " +
  "26MI 27MN 28MS 29MO 30MT 31NE 32NV 33NH 34NJ 35NM 36NY 37NC 38ND 39OH 40OK 41OR 42PA 44RI 45SC 46SD 47TN 48TX " +
  "49UT 50VT 51VA 53WA 54WV 55WI 56WY 72PR";

// Spellings in common data sets that the ISO list lacks.
const OTHER_NAMES: Record<string, string[]> = {
  BHS: ["Bahamas, The"],
  BOL: ["Bolivia (Plurinational State of)"],
  BRN: ["Brunei"],
  COD: ["Congo, Dem. Rep.", "DR Congo", "Congo (Kinshasa)", "Democratic Republic of Congo"],
  COG: ["Congo", "Congo, Rep.", "Congo (Brazzaville)"],
  CPV: ["Cabo Verde"],
  EGY: ["Egypt, Arab Rep."],
  FSM: ["Micronesia, Fed. Sts."],
  GMB: ["Gambia, The"],
  GRC: ["EL"],
  HKG: ["Hong Kong, China", "Hong Kong SAR, China"],
  IRN: ["Iran, Islamic Rep."],
  KGZ: ["Kyrgyz Republic"],
  KOR: ["Korea, Rep.", "Korea, South"],
  LAO: ["Lao PDR", "Lao"],
  MKD: ["Macedonia, FYR"],
  MMR: ["Burma"],
  PRK: ["Korea, Dem. Rep.", "Korea, North"],
  PSE: ["West Bank and Gaza"],
  SVK: ["Slovak Republic"],
  SWZ: ["Swaziland"],
  TLS: ["East Timor"],
  VEN: ["Venezuela, RB"],
  VNM: ["Viet Nam"],
  YEM: ["Yemen, Rep."],
};

/** Douglas and Peucker's simplification. */
function simplified(points: Position[], tolerance: number): Position[] {
  const [[ax, ay], [bx, by]] = [points[0], points[points.length - 1]];
  const length = Math.hypot(bx - ax, by - ay);
  const gaps = points.map(([x, y]) =>
    length === 0 ? Math.hypot(x - ax, y - ay) : Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length,
  );
  const furthest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
  if (gaps[furthest] <= tolerance) return [points[0], points[points.length - 1]];
  return [
    ...simplified(points.slice(0, furthest + 1), tolerance),
    ...simplified(points.slice(furthest), tolerance).slice(1),
  ];
}

/** A ring that crosses the date line becomes one ring on each side. */
function sides(ring: Position[]): Position[][] {
  if (ring.every(([x], at) => at === 0 || Math.abs(x - ring[at - 1][0]) < 180)) return [ring];
  return [ring.filter(([x]) => x > 0), ring.filter(([x]) => x < 0)].filter((side) => side.length > 2);
}

function encoded(ring: Position[]): number[] {
  const hundredths = ring.flat().map((degrees) => Math.round(degrees * 100));
  return hundredths.map((value, at) => value - (hundredths[at - 2] ?? 0));
}

function write(
  source: string,
  object: string,
  tolerance: number,
  keysOf: (id: string, name: string) => string[] | undefined,
): void {
  const topology = JSON.parse(readFileSync(`node_modules/${source}`, "utf8"));
  const { features } = feature(topology, topology.objects[object]) as unknown as FeatureCollection<
    Polygon | MultiPolygon
  >;
  const places = features.flatMap(({ id, properties, geometry }) => {
    const keys = keysOf(String(id ?? ""), String(properties?.name));
    // Holes are left out: an enclave is smaller, and so is drawn later.
    const outer = (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates)
      .map(([ring]) => ring)
      .flatMap(sides);
    const rings = outer.map((ring) => simplified(ring, tolerance)).filter((ring) => ring.length > 3);
    return keys
      ? [{ name: String(properties?.name), keys, rings: (rings.length ? rings : outer.slice(0, 1)).map(encoded) }]
      : [];
  });
  // The last place with a key wins it, so an outlying territory must not share its country's.
  places.sort((a, b) => b.rings.flat().length - a.rings.flat().length);
  const taken = new Set<string>();
  for (const place of places) place.keys = place.keys.filter((key) => !taken.has(key) && taken.add(key));
  writeFileSync(
    `crates/cli/maps/${object}.json`,
    `[\n${places.map((place) => JSON.stringify(place)).join(",\n")}\n]\n`,
  );
}

write("us-atlas/states-10m.json", "states", 0.006, (id) => {
  const code = STATE_CODES.split(" ").find((each) => each.startsWith(id));
  return code ? [id, code.slice(2), ...(id === "11" ? ["Washington DC"] : [])] : undefined;
});

write("world-atlas/countries-50m.json", "countries", 0.03, (id, name) => {
  // ISO has no code for Kosovo. These are the ones that the EU and the World Bank use.
  if (name === "Kosovo") return ["XK", "XKX", "XKK", "KOS"];
  const code = countries.numericToAlpha3(id);
  if (!code) return [];
  const names = (countries.getName(code, "en", { select: "all" }) ?? []).filter((name) => name !== "Congo");
  return code === "ATA"
    ? undefined
    : [id, code, countries.alpha3ToAlpha2(code) ?? code, ...names, ...(OTHER_NAMES[code] ?? [])];
});
