//! Points over outlines, and filled maps. The outlines are files that the host supplies on first
//! use.

use crate::axes::axis_of;
use crate::levels::{Crossing, Levels};
use crate::outlines::{Outlined, key};
use crate::plot::{Drawn, Plot, Side};
use crate::projections::{albers, equal_earth};
use crate::{geojson, scatter};
use notebook::figure::{Axis, Legend, Mark, Paint, Panel, Point, Scale, Shape, share_of};
use notebook::format::{count, counted, listed};
use notebook::result::Note;
use notebook::sorting::arrange;
use notebook::steps::{ChartKind, Statistic};
use notebook::{Kind, Problem, Result, json, refuse};
use stats::extent;
use std::collections::HashMap;
use table::ops::groups::Tally;
use table::parse::convert::widened;
use table::{Column, NO_ROW};

#[derive(serde::Deserialize)]
struct Place {
    name: String,
    /// Codes and other names.
    keys: Vec<String>,
    /// Longitude and latitude in turn, in hundredths of a degree, each as the change from the one
    /// before.
    rings: Vec<Vec<i32>>,
}

impl Place {
    fn outlines(&self) -> impl Iterator<Item = Vec<Point>> {
        let add = |at: &mut [i32; 2], change: &[i32; 2]| {
            *at = [at[0] + change[0], at[1] + change[1]];
            Some(at.map(|hundredths| f64::from(hundredths) / 100.0))
        };
        self.rings
            .iter()
            .map(move |ring| ring.as_chunks().0.iter().scan([0; 2], add).collect())
    }
}

fn places(plot: &Plot, states: bool) -> Result<Vec<Place>> {
    let bytes = plot
        .input
        .file(notebook::MAP_FILES[usize::from(!states)])?
        .to_vec()
        .unwrap_or_default();
    serde_json::from_slice(&bytes).map_err(|error| {
        Problem::new(format!(
            "The map's outlines are damaged ({error}). Reload the page."
        ))
    })
}

/// Without the points that no pixel would show. `None` if it lies outside the axes.
fn visible(mut outline: Vec<Point>, axes: &[Axis; 2]) -> Option<Shape> {
    let overlaps = |side: usize| {
        Some(extent(outline.iter().map(|point| point[side])))
            .is_some_and(|(low, high)| high >= axes[side].min && low <= axes[side].max)
    };
    if !overlaps(0) || !overlaps(1) {
        return None;
    }
    let pixel = (axes[0].max - axes[0].min) / 700.0;
    outline.dedup_by(|next, kept| (next[0] - kept[0]).hypot(next[1] - kept[1]) < pixel);
    (outline.len() > 2).then_some(Shape::Polygon(outline))
}

pub fn points(plot: &mut Plot) -> Result<Drawn> {
    let columns = [plot.continuous(Side::X)?, plot.continuous(Side::Y)?];
    let mut ranges = vec![];
    for (column, (limit, role)) in columns
        .iter()
        .zip([(180.0, "longitude"), (90.0, "latitude")])
    {
        let values = column.floats();
        let outside = values.iter().filter(|value| value.abs() > limit).count();
        if outside * 2 > values.len() {
            refuse!(
                "“{}” does not look like {role}, which runs from -{limit} to {limit}. Choose \
                 another column, or swap the two.",
                column.name
            );
        }
        if outside > 0 {
            plot.notes.push(format!(
                "{} left out, where {} is not a {role}.",
                counted(outside, "row"),
                column.name
            ));
        }
        ranges.push(extent(
            values.iter().copied().filter(|value| value.abs() <= limit),
        ));
    }
    let ranges = plot
        .zoom
        .map_or([ranges[0], ranges[1]], |zoom| [zoom.x, zoom.y]);
    // The view is widened to a landscape shape, in which a degree of longitude is as short as it is
    // on the ground.
    let centre = ranges.map(|(low, high)| (low + high) / 2.0);
    let [_, (south, north)] = ranges;
    let aspect = ((south + north) / 2.0).to_radians().cos().max(0.2);
    let [width, height] = ranges.map(|(low, high)| (high - low).max(0.01) * 1.1);
    let sizes = [
        width.max(height * 1.55 / aspect),
        height.max(width * aspect / 2.2),
    ];
    let axes = [0, 1].map(|side| Axis {
        scale: Scale::Hidden,
        is_quiet: true,
        ..axis_of(
            &columns[side],
            false,
            (0.0, 1.0),
            Some((
                centre[side] - sizes[side] / 2.0,
                centre[side] + sizes[side] / 2.0,
            )),
        )
    });
    let in_states =
        (-180.0..-60.0).contains(&centre[0]) && (18.0..72.0).contains(&centre[1]) && width < 130.0;
    let mut land = places(plot, false)?;
    if in_states {
        land.retain(|place| !place.keys.iter().any(|key| key == "USA"));
        land.extend(places(plot, true)?);
    }
    let land: Vec<Mark> = land
        .iter()
        .flat_map(Place::outlines)
        .filter_map(|outline| visible(outline, &axes))
        .map(|shape| Mark::new(shape, Paint::Land))
        .collect();
    let mut drawn = scatter::within(plot, columns.each_ref(), axes)?;
    for panel in &mut drawn.panels {
        panel.marks.splice(..0, land.clone());
        panel.aspect = Some(aspect);
    }
    Ok(Drawn {
        height: 520.0,
        ..drawn
    })
}

/// The map's regions, and what a value of `x` should be.
fn regions_of(plot: &mut Plot, x: &Column) -> Result<(Vec<Outlined>, String)> {
    let step = &plot.step;
    if step.kind == ChartKind::RegionMap {
        if step.file.is_empty() {
            notebook::ask!("Choose a GeoJSON file with the regions' outlines.");
        }
        let bytes = plot.input.file(&step.file)?.to_vec().unwrap_or_default();
        let (regions, by) =
            geojson::regions(&step.file, &bytes, &step.property, &x.present_texts())?;
        let names = Vec::from_iter(regions.iter().map(|region| &region.name));
        let meaning = format!("region, such as {}", listed(&names, 3));
        plot.notes
            .push(format!("Regions are matched by their “{by}”."));
        return Ok((regions, meaning));
    }
    let states = step.kind == ChartKind::StateMap;
    let flat = |place: Place| {
        let project = |point: Point| {
            if states {
                albers(point, &place.name)
            } else {
                equal_earth(point)
            }
        };
        let outlines = place
            .outlines()
            .map(|outline| outline.into_iter().map(project).collect())
            .collect();
        Outlined {
            outlines,
            name: place.name,
            keys: place.keys,
            holes: vec![],
        }
    };
    let meaning = if states { "US state" } else { "country" };
    Ok((
        places(plot, states)?.into_iter().map(flat).collect(),
        meaning.into(),
    ))
}

/// The area of the rectangle round a polygon.
fn bulk(mark: &Mark) -> f64 {
    let Shape::Polygon(outline) = &mark.shape else {
        return 0.0;
    };
    let [(left, right), (low, high)] =
        [0, 1].map(|side| extent(outline.iter().map(|point| point[side])));
    (right - left) * (high - low)
}

pub fn filled(plot: &mut Plot) -> Result<Drawn> {
    let mut measure = plot.measure(&plot.step.y, Statistic::Mean)?;
    let x = widened(&plot.required(Side::X)?, Kind::Text);
    let (places, meaning) = regions_of(plot, &x)?;
    let known: HashMap<String, u32> = places
        .iter()
        .zip(0..)
        .flat_map(|(place, at)| {
            place
                .keys
                .iter()
                .chain([&place.name])
                .map(move |name| (key(name), at))
        })
        .collect();
    let ((codes, texts), tally) = (x.codes(), Tally::of(&x));
    let matches: Vec<u32> = [NO_ROW]
        .into_iter()
        .chain(
            texts
                .texts()
                .map(|text| known.get(&key(text)).copied().unwrap_or(NO_ROW)),
        )
        .collect();
    let (matched, unmatched): (Vec<String>, Vec<String>) = tally
        .values
        .values()
        .map(|value| value.label())
        .partition(|text| known.contains_key(&key(text)));
    if matched.is_empty() {
        refuse!(
            "No value of “{}” is the name or code of a {}. It has {}. Choose another column.",
            x.name,
            meaning,
            listed(&unmatched, 4)
        );
    }
    if !unmatched.is_empty() {
        plot.notes.push(format!(
            "{} did not match: {}.",
            counted(unmatched.len(), "name"),
            listed(&unmatched, 30)
        ));
    }
    let regions = Levels::plain(
        &x.name,
        places.iter().map(|place| place.name.clone()).collect(),
        stats::pick(&matches, &codes),
    );
    let whole = Levels::whole(x.len());
    let placed = regions
        .of_row
        .iter()
        .filter(|place| **place != NO_ROW)
        .count();
    plot.warning = if placed * 2 < x.len() {
        Some(Note::warning(format!(
            "Only {} of the {} are on the map. “{}” may not hold places at all: any number can \
             pass for a code.",
            count(placed),
            counted(x.len(), "row"),
            x.name
        )))
    } else {
        None
    };
    let crossing = Crossing::new([&plot.facets, &regions, &whole]);
    measure.simplify(&crossing.groups);
    let values = measure.of(&crossing.groups)?;
    let range = extent(values[..values.len() - 1].iter().copied());
    let outlines: Vec<&Vec<Vec<Point>>> = places.iter().map(|place| &place.outlines).collect();
    let bounds = |side: usize| {
        plot.zoom.map_or_else(
            || {
                extent(
                    outlines
                        .iter()
                        .copied()
                        .flatten()
                        .flatten()
                        .map(|point| point[side]),
                )
            },
            |zoom| [zoom.x, zoom.y][side],
        )
    };
    let axes = [0, 1].map(|side| Axis::new("", Scale::Hidden, bounds(side)));
    let panel = |values: &[f64]| {
        let marks = outlines
            .iter()
            .zip(values)
            .zip(0u32..)
            .flat_map(|((outlines, value), at)| {
                let spellings: Vec<&String> = matched
                    .iter()
                    .filter(|text| known[&key(text)] == at)
                    .collect();
                let filter = if !spellings.is_empty() {
                    vec![
                        json!({"column": x.name, "test": "one_of", "values": spellings})
                            .to_string(),
                    ]
                } else {
                    vec![]
                };
                let (paint, amount) = if value.is_nan() {
                    (Paint::Land, "no data".into())
                } else {
                    (Paint::Ramp(share_of(*value, range)), measure.text(*value))
                };
                let tip = format!("{}\n{}: {amount}", places[at as usize].name, measure.title);
                outlines
                    .iter()
                    .filter_map(|outline| visible(outline.clone(), &axes))
                    .map(move |shape| {
                        Mark::new(shape, paint)
                            .tip(tip.clone())
                            .selects(filter.clone())
                    })
            });
        let holes = places
            .iter()
            .flat_map(|place| &place.holes)
            .filter_map(|hole| visible(hole.clone(), &axes));
        let mut marks: Vec<Mark> = holes
            .map(|hole| Mark::new(hole, Paint::Paper))
            .chain(marks)
            .collect();
        if places.iter().any(|place| !place.holes.is_empty()) {
            // A hole lies on its region, and an enclave on the hole.
            let size = |mark: &Mark| {
                bulk(mark)
                    * if mark.paint == Paint::Paper {
                        1.01
                    } else {
                        1.0
                    }
            };
            arrange(&mut marks, |a, b| size(b).total_cmp(&size(a)));
        }
        Panel {
            aspect: Some(1.0),
            ..Panel::new(axes[0].clone(), axes[1].clone(), marks)
        }
    };
    let (low, high) = range;
    let legend = Legend::Ramp {
        title: measure.title.clone(),
        low: measure.text(low),
        high: measure.text(high),
        diverging: false,
    };
    Ok(Drawn {
        panels: values[..values.len() - 1]
            .chunks(places.len())
            .map(panel)
            .collect(),
        legend,
        data: crossing.data(&measure, &values),
        height: 480.0,
    })
}
