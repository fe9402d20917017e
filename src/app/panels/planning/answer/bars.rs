//! A bar for each member, with the gap between the shortest and the longest marked.

use crate::app::state::Snapshot;
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{self, Outbox, heading, quiet};
use crate::draw::picture::Picture;
use crate::draw::{Colour, Palette, Pen, Shape, Text};
use crate::geometry::{Cost, Point, UnitKind, xy};
use crate::planner::Solved;
use crate::routing::{Leg, Manner};
use crate::scenario::{Mode, QueryKind, member_letter};
use crate::solve::Score;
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
    Together,
}

impl Part {
    fn of(leg: &Leg, shared: bool, by_transit: bool) -> Self {
        match leg.manner {
            _ if shared && !by_transit => Self::Together,
            Manner::Ride(_) => Self::Riding,
            Manner::Wait | Manner::WaitForOpening | Manner::Park => Self::Waiting,
            Manner::Street(Some(Mode::Walk)) if by_transit => Self::Walking,
            _ if by_transit => Self::Riding,
            _ => Self::Alone,
        }
    }

    fn colour(self, own: Colour, palette: Palette) -> Colour {
        match self {
            Self::Alone | Self::Riding => own,
            Self::Walking => own.towards(palette.paper(), 0.5),
            Self::Waiting => palette.muted().towards(palette.paper(), 0.72),
            Self::Together => palette.ink(),
        }
    }
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let palette = snapshot.palette;
    let problem = &solved.problem;
    let costs = &compared(solved, picture);
    let score = Score::of(costs);
    let detours = problem.compares_detours();
    let say = |cost: Cost| match (detours, cost) {
        (true, Cost::ZERO) => "none".to_owned(),
        (true, _) => format!("+{}", problem.unit.say(cost)),
        (false, _) => problem.unit.say(cost),
    };
    let by_transit = problem.has_timetables();
    let keys: &[(Part, &str)] = if detours {
        &[]
    } else if by_transit {
        &[(Part::Waiting, "wait"), (Part::Riding, "ride"), (Part::Walking, "walk")]
    } else if solved.kind() == QueryKind::Outing && problem.layers.len() > 1 {
        &[(Part::Together, "together"), (Part::Alone, "alone")]
    } else {
        &[]
    };
    heading(ui, if detours { "Each detour" } else { "Each trip" }, |ui| {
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
    });
    let (area, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT * costs.len() as f32 + 16.0), Sense::hover());
    let left = f64::from(area.left()) + 26.0;
    let width = f64::from(area.width()) - 26.0 - 72.0;
    let x = |cost: Cost| left + width * f64::from(cost.0) / f64::from(score.longest.0.max(1));
    let low = x(score.longest - score.envy);
    let high = x(score.longest);
    let top = f64::from(area.top());
    let bottom = f64::from(area.bottom()) - 14.0;
    let mut shapes = vec![Shape::Rectangle {
        centre: xy(low + high, top + bottom) / 2.0,
        size: xy(high - low, bottom - top),
        rounding: 0.0,
        fill: palette.warning().faded(0.12),
    }];
    for (member, hops) in picture.routes.iter().enumerate() {
        let row =
            egui::Rect::from_min_size(area.min + vec2(0.0, ROW_HEIGHT * member as f32), vec2(area.width(), ROW_HEIGHT));
        let response = ui.interact(row, ui.scope_id().with(("bar", member)), Sense::hover());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::Role::Label,
                true,
                format!("{}: {}", problem.members[member].name, say(costs[member])),
            )
        });
        if response.hovered() {
            out.hover.member = Some(member);
            response.on_hover_ui(|ui| about(ui, solved, picture, member));
        }
        let fade = |colour: Colour| {
            colour.towards(
                palette.paper(),
                if snapshot.hover.member.is_some_and(|lit| lit != member) { 0.7 } else { 0.0 },
            )
        };
        let y = point(row.center()).y;
        let own = palette.member(member);
        let mut so_far = Cost::ZERO;
        shapes.extend([
            Shape::Disc { centre: xy(left - 16.0, y), radius: 10.0, fill: fade(own) },
            Text::new(member_letter(member), xy(left - 16.0, y), 11.0, own.ink()).bold().into(),
        ]);
        let mut parts: Vec<(Part, Cost)> = hops
            .iter()
            .flat_map(|hop| hop.legs.iter().map(|leg| (Part::of(leg, hop.shared, by_transit), leg.cost)))
            .collect();
        if detours {
            parts = vec![(Part::Alone, costs[member])];
        } else if !by_transit {
            // The shared part first, so that it lines up and what differs shows.
            parts.sort_by_key(|&(part, _)| std::cmp::Reverse(part));
        }
        for run in parts.chunk_by(|a, b| a.0 == b.0) {
            let from = x(so_far);
            so_far = run.iter().fold(so_far, |sum, &(_, cost)| sum + cost);
            shapes.push(Shape::Rectangle {
                centre: xy((from + x(so_far)) / 2.0, y),
                size: xy(x(so_far) - from, 12.0),
                rounding: 1.5,
                fill: fade(run[0].0.colour(own, palette)),
            });
        }
        shapes.push(
            Text::new(say(costs[member]), xy(area.right().into(), y), 12.0, fade(palette.ink())).anchored(1.0).into(),
        );
    }
    if score.envy > Cost::ZERO {
        let bracket: Vec<Point> =
            vec![xy(low, bottom - 3.0), xy(low, bottom), xy(high, bottom), xy(high, bottom - 3.0)];
        shapes.extend([
            Pen::new(1.2, palette.warning()).line(bracket),
            Text::new(
                format!("gap {}", problem.unit.say(solved.gap(&picture.plan))),
                xy((low + high) / 2.0, bottom + 9.0),
                11.0,
                palette.warning(),
            )
            .into(),
        ]);
    }
    paint(ui.painter(), shapes);
    if costs.len() > 1 {
        egui::CollapsingHeader::new("Who envies whom").show(ui, |ui| {
            let sentences: Vec<String> =
                (0..costs.len()).filter_map(|member| envy_of(solved, picture, member)).collect();
            for sentence in &sentences {
                quiet(ui, sentence);
            }
            if sentences.is_empty() {
                quiet(ui, "No one: all are equal.");
            }
        });
    }
}

/// By member, their trip or their detour. A short cut shows as no detour.
fn compared(solved: &Solved, picture: &Picture) -> Vec<Cost> {
    let members = solved.problem.members.iter().zip(&picture.plan.costs);
    members.map(|(member, &cost)| cost - member.direct.unwrap_or_default()).collect()
}

fn envy_of(solved: &Solved, picture: &Picture, member: usize) -> Option<String> {
    let problem = &solved.problem;
    let costs = &compared(solved, picture);
    let mut luckier: Vec<usize> = (0..costs.len()).filter(|&other| costs[other] < costs[member]).collect();
    if luckier.is_empty() {
        return None;
    }
    luckier.sort_by_key(|&other| costs[other]);
    let named = luckier.iter().take(MOST_NAMED_RIVALS).map(|&other| {
        format!("{} by {}", clipped(&problem.members[other].name, 20), problem.unit.say(costs[member] - costs[other]))
    });
    let mut named: Vec<String> = named.collect();
    if luckier.len() > MOST_NAMED_RIVALS {
        named.push(format!("{} more", luckier.len() - MOST_NAMED_RIVALS));
    }
    Some(format!("{} envies {}.", problem.members[member].name, listed(&named, "and")))
}

fn about(ui: &mut Ui, solved: &Solved, picture: &Picture, member: usize) {
    let problem = &solved.problem;
    let cost = picture.plan.costs[member];
    ui.label(widgets::strong(format!("{}: {}", problem.members[member].name, problem.unit.say(cost))));
    if let Some(direct) = problem.members[member].direct {
        ui.label(format!("Going directly would be {}.", problem.unit.say(direct)));
    }
    ui.label(envy_of(solved, picture, member).unwrap_or_else(|| "No one is better off.".into()));
    if let Some((_, own_bests)) = &solved.outcome.least {
        let more = if problem.unit.kind == UnitKind::Seconds { "longer" } else { "further" };
        quiet(
            ui,
            format!(
                "{} {more} than the best plan for them alone (the cost of friendship).",
                problem.unit.say(cost - own_bests[member])
            ),
        );
    }
}
