//! One page that loads nothing else and runs no script, laid out for a phone.

use super::Export;
use super::invitation::Venue;
use super::maps::view_of;
use crate::draw::picture::Picture;
use crate::draw::svg::{self, escaped};
use crate::draw::{Palette, View};
use crate::geometry::{Bounds, Point, xy};
use crate::planner::{Plan, PlannedTrip, Turn};
use crate::scenario::member_letter;
use crate::support::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

const STYLE: &str = include_str!("../../assets/page.css");
const MAP: Point = xy(440.0, 400.0);
const MAP_SCREEN: Bounds = Bounds { min: xy(0.0, 0.0), max: MAP };
/// Sharp enough on a phone, and two such maps keep the page under 300 kB.
const PIXELS_A_POINT: f32 = 1.5;
/// From here on, the map names small streets too.
const STREET_NAMES_ZOOM: f64 = 15.8;

pub fn document(title: &str, body: &str, credit: &str) -> String {
    let title = escaped(title);
    let credit = escaped(credit);
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{body}<footer>{credit} · Planned with fairtrip</footer>
</body>
</html>
"#
    )
}

pub fn caution_list(cautions: &[String]) -> String {
    let items: String = cautions.iter().map(|caution| format!("<li>{}</li>", escaped(caution))).collect();
    if items.is_empty() { items } else { format!("<ul class=\"cautions\">{items}</ul>\n") }
}

pub fn venue_list(venues: &[Venue]) -> String {
    format!("<ul class=\"venues\">{}</ul>\n", venues.iter().map(venue).collect::<String>())
}

fn venue(venue: &Venue) -> String {
    let time = venue.time.as_ref().map(|time| format!("<time>{time}</time> ")).unwrap_or_default();
    let mut lines =
        vec![format!("{time}<strong>{}</strong> <small>{}</small>", escaped(&venue.name), escaped(&venue.about))];
    lines.extend(venue.address.as_deref().map(escaped));
    let facts: Vec<&str> =
        [venue.hours.as_str()].into_iter().filter(|hours| !hours.is_empty()).chain(venue.step_free).collect();
    if !facts.is_empty() {
        lines.push(format!("<small>{}</small>", escaped(&facts.join(" · "))));
    }
    let phone = match &venue.dialled {
        Some(number) => Some(anchor(&format!("tel:{number}"), &venue.phone)),
        None => Some(escaped(&venue.phone)).filter(|text| !text.is_empty()),
    };
    let website = match &venue.web_link {
        Some((address, host)) => Some(anchor(address, host)),
        None => Some(escaped(&venue.website)).filter(|text| !text.is_empty()),
    };
    let links = [venue.map_link.as_deref().map(|link| anchor(link, "Open in a map")), phone, website];
    lines.push(links.into_iter().flatten().collect::<Vec<_>>().join(" · "));
    format!("<li><b>{}</b><div>{}</div></li>", venue.mark, lines.join("<br>"))
}

fn anchor(address: &str, text: &str) -> String {
    format!(r#"<a href="{}">{}</a>"#, escaped(address), escaped(text))
}

impl Export<'_> {
    pub(super) fn page(&self) -> Result<String> {
        let plan = self.solved.with_directions(self.plan(), self.members());
        let mut body = String::new();
        if let Some(meeting) = self.meeting() {
            body += &format!("<p class=\"lead\">{}</p>\n", escaped(&meeting));
        }

        if let Some(calendar) = self.calendar() {
            let file = BASE64.encode(calendar);
            body += &format!(
                "<p><a download=\"trip.ics\" href=\"data:text/calendar;base64,{file}\">Add to my calendar</a></p>\n"
            );
        }
        body += &caution_list(&self.cautions());
        body += "<h2>Where</h2>\n";
        body += &venue_list(&self.venues());

        body += "<h2>Your way</h2>\n";
        for member in self.members() {
            body += &self.way_of(member, &plan.trips[member]);
        }
        if self.solved.kind().gathers() {
            body += &self.close_up(&plan)?;
        }
        let streets: Vec<&Turn> =
            self.reader.iter().flat_map(|&member| plan.trips[member].legs()).flat_map(|leg| &leg.turns).collect();
        body += &image(&self.map_of_the_routes(&streets), "A map of the routes")?;
        body += &format!("<p>{}</p>\n", self.travel());
        Ok(document(&self.solved.title(), &body, &self.credit()))
    }

    /// As SVG. It names these `streets` before any others.
    pub(super) fn map_of_the_routes(&self, streets: &[&Turn]) -> String {
        self.drawn(&self.picture, &view_of(&self.picture, MAP_SCREEN), streets)
    }

    /// The streets round the stops, or round the first where they are far apart. It shows no one's home.
    /// `plan` has the directions of the first member that is shown.
    pub(super) fn close_up(&self, plan: &Plan) -> Result<String> {
        let shared = self.picture.only(None);
        let Some(first) = shared.pins.first() else { return Ok(String::new()) };
        let mut view = view_of(&shared, MAP_SCREEN);
        if view.zoom < STREET_NAMES_ZOOM && self.solved.dataset.map().has_streets() {
            view = View::new(first.world, STREET_NAMES_ZOOM + 1.0, MAP_SCREEN);
        }
        let view = View::new(view.centre, view.zoom.min(STREET_NAMES_ZOOM + 1.2), MAP_SCREEN);
        let together = plan.trips[self.members().start].hops.iter().filter(|hop| hop.shared).flat_map(|hop| &hop.legs);
        let streets: Vec<_> = together.flat_map(|leg| &leg.turns).collect();
        image(&self.drawn(&shared, &view, &streets), "A map of the streets round the stops")
    }

    fn drawn(&self, picture: &Picture, view: &View, streets: &[&Turn]) -> String {
        svg::document(&self.map_shapes(picture, view, Vec::new(), streets), MAP, "")
    }

    /// It is folded, unless the page is theirs alone.
    fn way_of(&self, member: usize, trip: &PlannedTrip) -> String {
        let heading = format!(
            "{}<span><strong>{}</strong>: {}</span>",
            badge(member),
            escaped(&self.name(member)),
            escaped(&self.departure(member))
        );
        let id = format!("id=\"member-{}\" {}", member_letter(member), colours(member));
        if self.has_nothing_to_do(member) {
            return format!("<div class=\"idle\" {id}>{heading}</div>\n");
        }
        format!(
            "<details {id}{}><summary>{heading}</summary><ol>{}</ol><p>{} {}.</p></details>\n",
            if self.members().len() == 1 { " open" } else { "" },
            self.steps_of(member, trip),
            self.trip(member),
            self.solved.overview.extent(member)
        )
    }

    fn steps_of(&self, member: usize, trip: &PlannedTrip) -> String {
        let mut items = String::new();
        if let Some(start) = &trip.start_address {
            items += &format!(r#"<li class="way">From {}</li>"#, escaped(start));
        }
        let mut linked_hop = None;
        for line in &trip.itinerary {
            let class = if line.is_stop { "stop" } else { "way" };
            let time = line.time.as_ref().map(|time| format!("<time>{time}</time> ")).unwrap_or_default();
            let mut turns = String::new();
            if let Some(way) = line.way {
                if linked_hop != Some(way.hop)
                    && let Some(links) = self.navigation(member, &trip.hops[way.hop])
                {
                    linked_hop = Some(way.hop);
                    let links = links.map(|link| anchor(&link.address, link.app));
                    items += &format!(r#"<li class="way"><small>Navigate in {}</small></li>"#, links.join(" or "));
                }
                let turn = |turn: &Turn| format!("<li>{}</li>", escaped(&with_its_unit(&turn.words)));
                turns = format!("<ul>{}</ul>", trip.leg(way).turns.iter().map(turn).collect::<String>());
            }
            let text = if line.aside.is_some() {
                format!("<small>{}</small>", escaped(&line.text))
            } else {
                escaped(&line.text)
            };
            items += &format!(r#"<li class="{class}">{time}{text}{turns}</li>"#);
        }
        items
    }
}

fn image(map: &str, about: &str) -> Result<String> {
    let jpeg = BASE64.encode(svg::jpeg(map, PIXELS_A_POINT)?);
    Ok(format!("<img alt=\"{}\" src=\"data:image/jpeg;base64,{jpeg}\">\n", escaped(about)))
}

fn badge(member: usize) -> String {
    format!("<b>{}</b>", member_letter(member))
}

fn colours(member: usize) -> String {
    let colour = Palette::default().member(member);
    format!("style=\"--member:{};--letter:{}\"", colour.css(), colour.ink().css())
}

/// So that no line breaks between "140" and "m".
fn with_its_unit(turn: &str) -> String {
    turn.rsplit_once(' ').map_or(turn.to_owned(), |(rest, unit)| format!("{rest}\u{a0}{unit}"))
}
