//! A bar for each member, with the gap between the shortest and the longest marked.

use crate::app::state::Snapshot;
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{self, Outbox, heading, quiet};
use crate::draw::picture::Picture;
use crate::draw::{Colour, Palette, Pen, Shape, Text};
use crate::geometry::{Cost, Point, UnitKind, xy};
use crate::map::Traffic;
use crate::planner::{Figures, LegKind, PlannedLeg, Solved};

use crate::scenario::member_letter;
use crate::support::text::{clipped, listed};
use egui::{Sense, Ui, vec2};

const ROW_HEIGHT: f32 = 24.0;
const MOST_NAMED_RIVALS: usize = 3;

/// What a part of a bar stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Alone,
    Riding,
    Walking,
    Waiting,
    Staying,
    Together,
}

impl Part {
    fn of(leg: &PlannedLeg, shared: bool, by_transit: bool) -> Self {
        match leg.kind {
            _ if shared && !by_transit => Self::Together,
            LegKind::Wait | LegKind::Park => Self::Waiting,
            LegKind::Street(Traffic::Foot) if by_transit => Self::Walking,
            _ if by_transit => Self::Riding,
            _ => Self::Alone,
        }
    }

    fn colour(self, own: Colour, palette: Palette) -> Colour {
        match self {
            Self::Alone | Self::Riding => own,
            Self::Walking => own.towards(palette.paper(), 0.5),
            Self::Waiting => palette.muted().towards(palette.paper(), 0.72),
            Self::Staying => palette.muted(),
            Self::Together => palette.ink(),
        }
    }
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let palette = snapshot.palette;
    let overview = &solved.overview;
    let figures = &picture.plan.summary.figures;
    let costs = &figures.compared;
    let detours = overview.compares_detours;
    let by_transit = overview.has_timetables;
    let keys: &[(Part, &str)] = if detours {
        &[]
    } else if by_transit {
        &[(Part::Walking, "walk"), (Part::Riding, "ride"), (Part::Waiting, "wait")]
    } else if overview.stays_count && picture.plan.stops.iter().any(|stop| stop.member.is_some()) {
        &[(Part::Staying, "at errands"), (Part::Alone, "on the way")]
    } else if solved.kind().moves_together() && overview.categories.len() > 1 {
        &[(Part::Together, "together"), (Part::Alone, "alone")]
    } else {
        &[]
    };
    heading(ui, if detours { "Each detour" } else { "Each trip" }, |ui| {
        if !detours {
            quiet(ui, overview.common_extent());
        }
    });
    let legend = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(part, meaning) in keys {
            widgets::legend_entry(ui, meaning, |centre| {
                vec![Shape::Rectangle {
                    centre,
                    size: xy(10.0, 10.0),
                    rounding: 2.0,
                    fill: part.colour(palette.member(0), palette),
                }]
            });
        }
    };
    let (area, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT * costs.len() as f32 + 16.0), Sense::hover());
    let name = |member: usize| {
        let name = Some(&overview.members[member].name).filter(|&name| *name != member_letter(member));
        Text::new(clipped(name.map_or("", String::as_str), 10), Point::default(), 12.0, palette.ink()).anchored(0.0)
    };
    let names_width = (0..costs.len()).map(|member| name(member).extent().x).fold(0.0, f64::max);
    let badges = f64::from(area.left()) + 10.0;
    let left = badges + 16.0 + if names_width > 0.0 { names_width + 6.0 } else { 0.0 };
    let width = f64::from(area.right()) - left - 68.0;
    // A short cut is a bar to the left of nothing.
    let least = figures.shortest().min(0);
    let x = |steps: f64| left + width * (steps - least as f64) / (figures.longest() - least).max(1) as f64;
    let low = x(figures.shortest() as f64);
    let high = x(figures.longest() as f64);
    let top = f64::from(area.top());
    let bottom = f64::from(area.bottom()) - 14.0;
    let mut shapes = vec![Shape::Rectangle {
        centre: xy(low + high, top + bottom) / 2.0,
        size: xy(high - low, bottom - top),
        rounding: 0.0,
        fill: palette.warning().faded(0.12),
    }];
    for (member, trip) in picture.plan.trips.iter().enumerate() {
        let row =
            egui::Rect::from_min_size(area.min + vec2(0.0, ROW_HEIGHT * member as f32), vec2(area.width(), ROW_HEIGHT));
        let response = ui.interact(row, ui.scope_id().with(("bar", member)), Sense::hover());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::Role::Label,
                true,
                format!("{}: {}", overview.members[member].name, figures.say_compared(member)),
            )
        });
        if response.hovered() {
            out.hover.member = Some(member);
            response.on_hover_ui(|ui| about(ui, solved, picture, member, snapshot.is_studying()));
        }
        let fade = |colour: Colour| {
            colour.towards(
                palette.paper(),
                if snapshot.hover.member.is_some_and(|lit| lit != member) { 0.7 } else { 0.0 },
            )
        };
        let y = point(row.center()).y;
        let own = palette.member(member);
        shapes.extend([
            Text { at: xy(badges + 15.0, y), colour: fade(palette.ink()), ..name(member) }.into(),
            Shape::Disc { centre: xy(badges, y), radius: 10.0, fill: fade(own) },
            Text::new(member_letter(member), xy(badges, y), 11.0, own.ink()).bold().into(),
        ]);
        let mut parts: Vec<(Part, Cost)> = trip
            .hops
            .iter()
            .flat_map(|hop| {
                let legs = hop.legs.iter().map(|leg| (Part::of(leg, hop.shared, by_transit), leg.cost));
                legs.chain([(Part::Staying, hop.counted_stay)])
            })
            .filter(|&(_, cost)| cost > Cost::ZERO)
            .collect();
        if detours {
            parts = vec![(Part::Alone, Cost(1))];
        } else if !by_transit {
            // The shared part first, so that it lines up and what differs shows.
            parts.sort_by_key(|&(part, _)| std::cmp::Reverse(part));
        }
        let ticks = |parts: &[(Part, Cost)]| parts.iter().map(|(_, cost)| f64::from(cost.0)).sum::<f64>();
        let mut so_far = 0.0;
        for run in parts.chunk_by(|a, b| a.0 == b.0) {
            let from = x(so_far);
            so_far += costs[member] as f64 * ticks(run) / ticks(&parts).max(1.0);
            shapes.push(Shape::Rectangle {
                centre: xy((from + x(so_far)) / 2.0, y),
                size: xy((x(so_far) - from).abs(), 12.0),
                rounding: 1.5,
                fill: fade(run[0].0.colour(own, palette)),
            });
        }
        shapes.push(
            Text::new(figures.say_compared(member), xy(area.right().into(), y), 12.0, fade(palette.ink()))
                .anchored(1.0)
                .into(),
        );
    }
    if figures.gap() > 0 {
        let bracket: Vec<Point> =
            vec![xy(low, bottom - 3.0), xy(low, bottom), xy(high, bottom), xy(high, bottom - 3.0)];
        shapes.extend([
            Pen::new(1.2, palette.warning()).line(bracket),
            Text::new(
                format!("gap {}", figures.say(figures.gap())),
                xy((low + high) / 2.0, bottom + 9.0),
                11.0,
                palette.warning(),
            )
            .into(),
        ]);
    }
    paint(ui.painter(), shapes);
    if !keys.is_empty() {
        ui.scope(|ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal(legend)
        });
    }
    if detours && overview.has_stays {
        quiet(
            ui,
            if overview.stays_count {
                "A detour is the extra way, and the time at the errands."
            } else {
                "A detour is the extra way, without the stays."
            },
        );
    }
    if costs.len() > 1 && snapshot.is_studying() {
        egui::CollapsingHeader::new("Who envies whom").show(ui, |ui| {
            let sentences: Vec<String> =
                (0..costs.len()).filter_map(|member| envy_of(solved, figures, member)).collect();
            for sentence in &sentences {
                quiet(ui, sentence);
            }
            if sentences.is_empty() {
                quiet(ui, "No one: all are equal.");
            }
        });
    }
}

fn envy_of(solved: &Solved, figures: &Figures, member: usize) -> Option<String> {
    let overview = &solved.overview;
    let costs = &figures.compared;
    let mut luckier: Vec<usize> = (0..costs.len()).filter(|&other| costs[other] < costs[member]).collect();
    if luckier.is_empty() {
        return None;
    }
    luckier.sort_by_key(|&other| costs[other]);
    let named = luckier.iter().take(MOST_NAMED_RIVALS).map(|&other| {
        format!("{} by {}", clipped(&overview.members[other].name, 20), figures.say(costs[member] - costs[other]))
    });
    let mut named: Vec<String> = named.collect();
    if luckier.len() > MOST_NAMED_RIVALS {
        named.push(format!("{} more", luckier.len() - MOST_NAMED_RIVALS));
    }
    Some(format!("{} envies {}.", overview.members[member].name, listed(&named, "and")))
}

fn about(ui: &mut Ui, solved: &Solved, picture: &Picture, member: usize, is_studying: bool) {
    let overview = &solved.overview;

    let figures = &picture.plan.summary.figures;
    ui.label(widgets::strong(format!("{}: {}", overview.members[member].name, figures.say(figures.trips[member]))));
    if overview.compares_detours {
        ui.label(format!("Going directly would be {}.", figures.say(figures.trips[member] - figures.compared[member])));
    }
    ui.label(envy_of(solved, figures, member).unwrap_or_else(|| "No one is better off.".into()));
    if let Some(cost_of_friendship) = picture.plan.trips[member].cost_of_friendship {
        let term = if is_studying { " (the cost of friendship)" } else { "" };
        let more = if overview.unit.kind == UnitKind::Seconds { "longer" } else { "further" };
        quiet(
            ui,
            format!(
                "{} {more} than the best plan for them alone{term}.",
                figures.say(figures.rounding.nearest(overview.unit.value(cost_of_friendship)))
            ),
        );
    }
}
