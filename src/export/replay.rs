//! A whole search as one page, which plays in any browser and loads nothing else.
//!
//! The steps are data, and the script sets all their words as text. Drawings that steps share are held once.

use super::Format;
use super::step_slide::{backdrop, signature, trace_of};
use super::step_table::{StepTable, table_of};
use crate::draw::search::{self, Candidates};
use crate::draw::svg::{self, escaped};
use crate::draw::true_regions::TrueRegions;
use crate::draw::{FONT_FAMILY, Palette, Shape, View, step};
use crate::geometry::{Bounds, Point, xy};
use crate::planner::Solved;
use crate::solve::trace::{Region, Trace};
use crate::support::saving;
use crate::support::{Control, Error, Result};
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::path::Path;

const STYLE: &str = include_str!("../../assets/replay.css");
const SCRIPT: &str = include_str!("../../assets/replay.js");
const MAP: Point = xy(880.0, 620.0);
const MOST_FRAMES: usize = 400;
const MOST_DOTS: usize = 6000;
/// Past this, only the last step has its streets shaded.
const MOST_STREET_BYTES: usize = 6 << 20;

#[derive(Serialize)]
struct Replay {
    listing: Vec<&'static str>,
    recorded: u32,
    drawings: Vec<String>,
    dots: Vec<Dot>,
    frames: Vec<Frame>,
}

#[derive(Serialize)]
struct Dot {
    at: [f32; 2],
    radius: f64,
    colour: String,
    is_a_candidate: bool,
    /// The serial number of the step that settles it.
    settled: Option<u32>,
    is_pruned: bool,
}

#[derive(Serialize)]
struct Frame {
    serial: u32,
    caption: String,
    line: Option<usize>,
    improves: bool,
    notes: Vec<String>,
    /// Indices of drawings, under the dots and over them.
    below: Vec<usize>,
    above: Vec<usize>,
    table: Option<StepTable>,
}

#[derive(Default)]
struct Drawings(FxHashMap<String, usize>);

impl Drawings {
    fn add(&mut self, shapes: &[Shape]) -> Vec<usize> {
        let index = |shape: &Shape| {
            let next = self.0.len();
            *self.0.entry(svg::element(shape)).or_insert(next)
        };
        shapes.iter().map(index).collect()
    }

    fn bytes(&self) -> usize {
        self.0.keys().map(String::len).sum()
    }

    fn into_list(self) -> Vec<String> {
        let mut list: Vec<(String, usize)> = self.0.into_iter().collect();
        list.sort_unstable_by_key(|(_, index)| *index);
        list.into_iter().map(|(drawing, _)| drawing).collect()
    }
}

pub fn save_replay(solved: &Solved, path: &Path, control: &Control) -> Result<()> {
    if Format::of(path)? != Format::Html {
        return Err(Error::file(path, "a replay is written as .html"));
    }
    let trace = trace_of(solved)?;
    let view = step::view_of(solved, Bounds { min: Point::zero(), max: MAP });
    let mut drawings = Drawings::default();
    let frames = frames(solved, trace, &view, &mut drawings, control)?;
    let replay = Replay {
        listing: solved.listing().iter().map(|&(_, text)| text).collect(),
        recorded: trace.recorded,
        drawings: drawings.into_list(),
        dots: dots(solved, trace, &view),
        frames,
    };
    // Within a script, "</script>" in a name would end the data.
    let data = serde_json::to_string(&replay).map_err(Error::internal)?.replace('<', "\\u003c");
    let map = BASE64.encode(svg::jpeg(&svg::document(&backdrop(solved, &view), MAP, ""), 2.0)?);
    let cast = [step::cast(solved, &view, Palette::default()), signature(solved, &view)].concat();
    let cast: String = cast.iter().map(svg::element).collect();
    let title = escaped(&format!("{}: {}", solved.scenario.algorithm, solved.title()));
    let about = escaped(solved.algorithm.about);
    let [width, height] = [MAP.x, MAP.y];
    let page = format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<main>
<svg viewBox="0 0 {width} {height}" role="img" aria-label="The search on its map"
 font-family="{FONT_FAMILY}, Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">
<image width="{width}" height="{height}" href="data:image/jpeg;base64,{map}"/>
<g id="below"></g><g id="dots"></g><g id="above"></g>{cast}
</svg>
<nav>
<button id="back" aria-label="Step back">‹</button><button id="play">Play</button>
<button id="forward" aria-label="Step forward">›</button><button id="better">Next better plan</button>
<input id="scrub" type="range" min="0" value="0" aria-label="Step"><span id="count"></span>
</nav>
<p id="caption" aria-live="polite"></p>
<noscript>This replay needs JavaScript.</noscript>
</main>
<aside>
<h1>{title}</h1>
<p>{about}</p>
<ol id="listing"></ol>
<table id="table"></table>
<div id="notes"></div>
<p>A hollow dot is not seen yet, a full one is examined, and a cross is ruled out. A dotted outline is a region before
it last shrank.</p>
</aside>
<script id="data" type="application/json">{data}</script>
<script>{SCRIPT}</script>
</body>
</html>
"#
    );
    saving::save(path, page.as_bytes())
}

/// Of a long search, the steps that improve the plan and an even share of the others.
fn frames(
    solved: &Solved,
    trace: &Trace,
    view: &View,
    drawings: &mut Drawings,
    control: &Control,
) -> Result<Vec<Frame>> {
    let palette = Palette::default();
    let last = trace.steps.len() - 1;
    let every = trace.steps.len().div_ceil(MOST_FRAMES);
    let mut frames = Vec::new();
    let mut shaded: (Vec<Region>, Vec<usize>, Option<String>) = Default::default();
    for (index, step) in trace.steps.iter().enumerate() {
        if !(index.is_multiple_of(every) || step.improves || index == last) {
            continue;
        }
        control.advance("Drawing the steps", index, last)?;
        let bounded: Vec<Region> = step.regions.iter().filter(|region| region.most.is_some()).copied().collect();
        if bounded != shaded.0 || index == last {
            let has_room = drawings.bytes() < MOST_STREET_BYTES || index == last;
            let regions = if has_room { bounded.as_slice() } else { &[] };
            let streets = TrueRegions::new(solved, regions, view.world_bounds(0.0), control)?;
            shaded = (bounded, drawings.add(&streets.shapes(view, palette, None)), streets.in_words());
        }
        let explained = step.regions.iter().filter_map(|region| solved.explain_region(region, step.best)).take(4);
        let mut explained: Vec<String> = explained.collect();
        explained.dedup();
        let tally = step.tally.in_words(trace.noun) + ".";
        frames.push(Frame {
            serial: step.serial,
            caption: step.caption.clone(),
            line: solved.listing().iter().position(|&(line, _)| line == step.line),
            improves: step.improves,
            notes: std::iter::once(tally).chain(explained).chain(shaded.2.clone()).collect(),
            below: [shaded.1.clone(), drawings.add(&step::below(solved, trace, index, view, palette))].concat(),
            above: drawings.add(&search::sketches(step, &solved.dataset.map().frame, view, palette)),
            table: table_of(solved, trace, index),
        });
    }
    Ok(frames)
}

/// Of very many, the examined and an even share of the others.
fn dots(solved: &Solved, trace: &Trace, view: &View) -> Vec<Dot> {
    let candidates = Candidates::new(solved);
    let places = candidates.on_screen(view);
    let radius = candidates.dot_radius(places.len());
    let every = places.len().div_ceil(MOST_DOTS);
    let mut dots = Vec::new();
    for (index, (category, place, at)) in places.into_iter().enumerate() {
        let fate = trace.fates.get(&place);
        let is_examined = fate.is_some_and(|fate| fate.pruned_by.is_none());
        if index.is_multiple_of(every) || is_examined && dots.len() < MOST_DOTS {
            dots.push(Dot {
                at: [at.x, at.y].map(|value| (value * 10.0).round() as f32 / 10.0),
                radius,
                colour: Palette::default().category(category).css(),
                is_a_candidate: trace.candidates.contains(&place),
                settled: fate.map(|fate| fate.serial),
                is_pruned: !is_examined,
            });
        }
    }
    dots
}
