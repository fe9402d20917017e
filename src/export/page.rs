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
const PIXELS_A_POINT: f32 = 2.0;
/// From here on, the map names small streets too.
const STREET_NAMES_ZOOM: f64 = 15.8;
/// A map for each of more would make the page too heavy to send.
const MOST_OWN_MAPS: usize = 12;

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
    if !venue.hours.is_empty() {
        lines.push(format!("<small>Open {}</small>", escaped(&venue.hours)));
    }
    let website = match &venue.web_link {
        Some((address, host)) => Some(anchor(address, host)),
        None => Some(escaped(&venue.website)).filter(|text| !text.is_empty()),
    };
    let links = [venue.map_link.as_deref().map(|link| anchor(link, "Open in a map")), website];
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
        body += &self.departures();
        if let Some(calendar) = self.calendar() {
            let file = BASE64.encode(calendar);
            body += &format!(
                "<p><a download=\"trip.ics\" href=\"data:text/calendar;base64,{file}\">Add to my calendar</a></p>\n"
            );
        }
        body += &caution_list(&self.cautions());
        body += "<h2>Where</h2>\n";
        body += &venue_list(&self.venues());
        if self.solved.kind().gathers() {
            body += &self.close_up(&plan)?;
        }
        body += "<h2>The way</h2>\n";
        if self.members().len() > 1 {
            body +=
                &self.image(&self.picture, &view_of(&self.picture, MAP_SCREEN), &[], "A map of everyone's routes")?;
        }
        for member in self.members() {
            body += &self.section(member, &plan.trips[member])?;
        }
        body += &format!("<p>Travel: {}. Waits count, and stays do not.</p>\n", self.figures());
        Ok(document(&self.solved.title(), &body, &self.credit()))
    }

    fn departures(&self) -> String {
        let row = |member: usize| {
            let name = anchor(&format!("#member-{}", member_letter(member)), &self.name(member));
            format!(
                "<li {}>{}<div>{name}: {}</div></li>",
                colours(member),
                badge(member),
                escaped(&self.departure(member))
            )
        };
        format!("<ul class=\"venues\">{}</ul>\n", self.members().map(row).collect::<String>())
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
        self.image(&shared, &view, &streets, "A map of the streets round the stops")
    }

    fn image(&self, picture: &Picture, view: &View, streets: &[&Turn], about: &str) -> Result<String> {
        let jpeg =
            svg::jpeg(&svg::document(&self.map_shapes(picture, view, Vec::new(), streets), MAP, ""), PIXELS_A_POINT)?;
        Ok(format!("<img alt=\"{}\" src=\"data:image/jpeg;base64,{}\">\n", escaped(about), BASE64.encode(jpeg)))
    }

    fn section(&self, member: usize, trip: &PlannedTrip) -> Result<String> {
        let mut items = String::new();
        if let Some(start) = &trip.start_address {
            items += &format!(r#"<li class="way">From {}</li>"#, escaped(start));
        }
        let mut streets = Vec::new();
        for line in &trip.itinerary {
            let class = if line.is_stop { "stop" } else { "way" };
            let time = line.time.as_ref().map(|time| format!("<time>{time}</time> ")).unwrap_or_default();
            let mut turns = String::new();
            if let Some(way) = line.way {
                let lines = &trip.leg(way).turns;
                turns = format!(
                    "<ul>{}</ul>",
                    lines
                        .iter()
                        .map(|turn| format!("<li>{}</li>", escaped(&with_its_unit(&turn.words))))
                        .collect::<String>()
                );
                streets.extend(lines);
            }
            items += &format!(r#"<li class="{class}">{time}{}{turns}</li>"#, escaped(&line.text));
        }
        let name = self.name(member);
        let mut map = String::new();
        if self.members().len() <= MOST_OWN_MAPS {
            let own = self.picture.only(Some(member));
            map = self.image(&own, &view_of(&own, MAP_SCREEN), &streets, &format!("A map of {name}'s way"))?;
        }
        Ok(format!(
            "<section id=\"member-{}\" {}><h3>{}<span>{}</span><small>{}</small></h3>{map}<ol>{items}</ol></section>\n",
            member_letter(member),
            colours(member),
            badge(member),
            escaped(&name),
            self.trip(member),
        ))
    }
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
