//! The user's own regions, from a GeoJSON file.

use crate::outlines::{Outlined, key};
use notebook::field::plain_text;
use notebook::figure::Point;
use notebook::format::listed;
use notebook::{Json, Problem, Result, refuse};
use stats::extent;
use std::collections::HashSet;

/// Stands for a feature's own `id` among the names of its properties.
const ID: &str = "id";

fn items(value: &Json) -> &[Json] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn property(feature: &Json, name: &str) -> String {
    match &feature["properties"][name] {
        Json::Null if name == ID => plain_text(&feature[ID]),
        value => plain_text(value),
    }
}

/// Adds a geometry's outer rings and holes.
fn add_rings(geometry: &Json, region: &mut Outlined) {
    let polygons = match geometry["type"].as_str() {
        Some("Polygon") => std::slice::from_ref(&geometry["coordinates"]),
        Some("MultiPolygon") => items(&geometry["coordinates"]),
        _ => &[],
    };
    for (at, ring) in polygons
        .iter()
        .flat_map(|polygon| items(polygon).iter().enumerate())
    {
        let point = |point: &Json| Some([point[0].as_f64()?, point[1].as_f64()?]);
        let rings = if at == 0 {
            &mut region.outlines
        } else {
            &mut region.holes
        };
        rings.push(items(ring).iter().filter_map(point).collect());
    }
    for inner in items(&geometry["geometries"]) {
        add_rings(inner, region);
    }
}

/// Shortens degrees of longitude as they are on the ground. Any other coordinates are flat already.
fn flatten(regions: &mut [Outlined]) {
    let all = || {
        regions
            .iter()
            .flat_map(|region| region.outlines.iter().flatten())
    };
    let eastward = |x: f64| if x < 0.0 { x + 360.0 } else { x };
    let [(west, east), (south, north)] = [0, 1].map(|side| extent(all().map(|point| point[side])));
    if west < -360.0 || east > 360.0 || south < -90.0 || north > 90.0 {
        return;
    }
    let (first, last) = extent(all().map(|[x, _]| eastward(*x)));
    let crosses_the_date_line = last - first < (east - west).min(180.0);
    let shortening = south.midpoint(north).to_radians().cos().max(0.2);
    let rings = regions
        .iter_mut()
        .flat_map(|region| region.outlines.iter_mut().chain(&mut region.holes));
    for [x, _] in rings.flat_map(|ring: &mut Vec<Point>| ring.iter_mut()) {
        *x = shortening
            * if crosses_the_date_line {
                eastward(*x)
            } else {
                *x
            };
    }
}

/// The regions, and the property that names them: the `chosen` one, or else that which has most of
/// the `wanted` names.
pub fn regions(
    file: &str,
    bytes: &[u8],
    chosen: &str,
    wanted: &[&str],
) -> Result<(Vec<Outlined>, String)> {
    let whole: Json = serde_json::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
        .map_err(|error| {
            Problem::new(format!(
                "“{file}” is not GeoJSON: {error}. Choose another file."
            ))
        })?;
    let features = match whole["type"].as_str() {
        Some("Topology") => refuse!("“{file}” is TopoJSON. Convert it to GeoJSON first."),
        Some("Feature") => std::slice::from_ref(&whole),
        _ => items(&whole["features"]),
    };
    let mut names: Vec<&str> = vec![];
    let properties = features
        .iter()
        .filter_map(|feature| feature["properties"].as_object());
    for name in properties
        .flat_map(|all| all.keys().map(String::as_str))
        .chain([ID])
    {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if !chosen.is_empty() && !names.contains(&chosen) {
        refuse!(
            "The regions have no property “{chosen}”. They have {}.",
            listed(&names, 12)
        );
    }
    let wanted: HashSet<String> = wanted.iter().map(|text| key(text)).collect();
    let matches = |name: &&&str| {
        let own: HashSet<String> = features
            .iter()
            .map(|feature| key(&property(feature, name)))
            .collect();
        own.intersection(&wanted).count()
    };
    // Of equals, the last is taken.
    let best = names
        .iter()
        .rev()
        .max_by_key(matches)
        .copied()
        .unwrap_or(ID);
    let by = notebook::steps::or(chosen, best);
    let mut regions: Vec<Outlined> = vec![];
    let mut places = std::collections::HashMap::new();
    for feature in features {
        let name = property(feature, by);
        let at = *places.entry(key(&name)).or_insert(regions.len() as u32) as usize;
        if at == regions.len() {
            regions.push(Outlined {
                name,
                ..Outlined::default()
            });
        }
        add_rings(&feature["geometry"], &mut regions[at]);
    }
    regions.retain(|region| region.outlines.iter().any(|ring| ring.len() > 2));
    if regions.is_empty() {
        refuse!("“{file}” has no polygons to shade. For points, choose the point map.");
    }
    flatten(&mut regions);
    Ok((regions, by.into()))
}
