//! The place that a map link is about. Only a link with no place gives the middle of its view.

use super::{codes, degrees};
use crate::geometry::{Point, xy};
use percent_encoding::percent_decode_str;

const SHORTENERS: [&str; 8] =
    ["goo.gl", "g.co", "bit.ly", "tinyurl.com", "t.co", "maps.apple", "ow.ly", "share.google"];
/// The keys whose value is a place, the most telling first.
const PLACE_KEYS: [&str; 7] = ["daddr", "destination", "coordinate", "q", "query", "to", "address"];
const VIEW_KEYS: [&str; 4] = ["ll", "cp", "center", "sll"];

/// The address or name by which a link gives its place, if it has no position for it. The middle of its view is then
/// only where the search began.
pub fn words(link: &str) -> Option<String> {
    let text = percent_decode_str(link).decode_utf8_lossy();
    // Whether a short plus code is one does not depend on where it is.
    let link = Link { text: &text, near: Some(Point::zero()) };
    if link.place().is_some() {
        return None;
    }
    // Apple's `ll` is the pin, which `q` and `address` only label.
    let keys = if link.value("ll").is_some() { &PLACE_KEYS[..2] } else { &PLACE_KEYS[..] };
    let by_key = keys.iter().find_map(|key| link.value(key)?.rsplit("to:").next());
    let words = by_key.or_else(|| link.part_after("/search/")).or_else(|| link.last_waypoint())?;
    let words = words.split('(').next()?.replace('+', " ");
    words.contains(char::is_alphabetic).then(|| words.trim().to_owned())
}

pub fn position(link: &str, near: Option<Point>) -> Result<Point, String> {
    let link = percent_decode_str(link).decode_utf8_lossy();
    let host = link.split("://").last().and_then(|rest| rest.split(['/', '?']).next()).unwrap_or("");
    if SHORTENERS.iter().any(|short| host == *short || host.ends_with(&format!(".{short}"))) {
        return Err(
            "is a shortened link, and only its server knows the place; open it in a browser, and copy the long link"
                .into(),
        );
    }
    let link = Link { text: &link, near };
    let view = || if link.text.contains("/maps/dir/") { None } else { link.view() };
    link.place()
        .or_else(view)
        // A link with nothing to say gives the middle of the globe.
        .filter(|&at| at != Point::zero())
        .ok_or_else(|| "is a link that holds no coordinates; copy the place's own link or its address".into())
}

struct Link<'a> {
    text: &'a str,
    near: Option<Point>,
}

impl Link<'_> {
    fn place(&self) -> Option<Point> {
        let marker = |lat, lon| Some(xy(self.value(lon)?.parse().ok()?, self.value(lat)?.parse().ok()?));
        marker("mlat", "mlon")
            .or_else(|| self.destination())
            // An earlier marker is a place that was looked at before.
            .or_else(|| self.last_data_pair("!3d", "!4d").map(|(lat, lon)| xy(lon, lat)))
            .or_else(|| PLACE_KEYS.iter().find_map(|key| self.spot(self.value(key)?.rsplit("to:").next()?)))
            .or_else(|| {
                ["/place/", "/search/", "plus.codes/"].iter().find_map(|mark| self.spot(self.part_after(mark)?))
            })
            .or_else(|| codes::short_link(self.part_after(".org/go/")?))
            .or_else(|| marker("lat", "lon"))
    }

    /// Where directions lead.
    fn destination(&self) -> Option<Point> {
        if let Some(route) = self.value("route") {
            return self.spot(route.rsplit(';').next()?);
        }
        let last = self.last_waypoint()?;
        self.spot(last).or_else(|| self.last_data_pair("!1d", "!2d").map(|(lon, lat)| xy(lon, lat)))
    }

    fn last_waypoint(&self) -> Option<&str> {
        let parts = self.text.split_once("/dir/")?.1.split(['/', '?']);
        parts.take_while(|part| !part.starts_with('@') && !part.contains('=')).filter(|part| !part.is_empty()).last()
    }

    fn view(&self) -> Option<Point> {
        let pair = |text: &str, skip: usize| {
            let mut numbers = text.split([',', '/', '~', ';']).skip(skip).map(|number| number.trim().parse().ok());
            let lat = numbers.next()??;
            Some(xy(numbers.next()??, lat))
        };
        VIEW_KEYS
            .iter()
            .find_map(|key| pair(self.value(key)?, 0))
            .or_else(|| ["geo:", "@"].iter().find_map(|mark| pair(self.part_after(mark)?, 0)))
            .or_else(|| pair(self.value("map")?, 1))
    }

    /// Coordinates, perhaps with a label, or a plus code.
    fn spot(&self, text: &str) -> Option<Point> {
        let bare = text.trim_start_matches("loc:").split('(').next()?.rsplit('@').next()?.trim();
        let code: String = bare.split_inclusive('+').take(2).collect();
        codes::plus_code(code.trim_end_matches(['+', ',']), self.near)
            .or_else(|| degrees::pair(&bare.replace('+', " ")))
    }

    fn value(&self, key: &str) -> Option<&str> {
        self.text.split(['?', '&', '#']).skip(1).find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))
    }

    fn part_after(&self, mark: &str) -> Option<&str> {
        self.text.split_once(mark)?.1.split(['/', '?', '&', '#']).next()
    }

    /// The last two numbers that follow each other under these marks in Google's `data`.
    fn last_data_pair(&self, first: &str, second: &str) -> Option<(f64, f64)> {
        self.text.rsplit(first).find_map(|rest| {
            let (one, rest) = rest.split_once(second)?;
            Some((one.parse().ok()?, rest.split(['!', '?', '&']).next()?.parse().ok()?))
        })
    }
}
