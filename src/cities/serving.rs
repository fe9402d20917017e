//! Which feeds a resident of an area needs.
//!
//! The catalogue is a poor witness: a box may be missing or far too large, and its country and town are only those of
//! one stop. So what a feed is called counts too. A town takes its local feeds. Unless one of those is clearly its own,
//! it takes one larger feed: its region's, or else its country's, or else the least that may reach it.

use super::feeds::{ListedFeed, Status};
use super::towns::{self, Town};
use crate::geometry::{Bounds, great_circle};
use crate::map::countries;
use crate::scenario::Area;
use crate::support::text::fold;

/// From corner to corner of a box, in kilometres: that of a town's network, and of a whole region's.
const LOCAL: f64 = 200.0;
const REGIONAL: f64 = 800.0;
const MOST_RECOMMENDED: usize = 10;
const MOST_OFFERED: usize = 24;
/// Only so large a town is likely to be in a feed of which nothing is known but its country.
const LARGE_THOUSANDS: u32 = 200;
/// Words in the names of feeds that take no one across a town.
const NOT_FOR_TOWNS: &[&str] = &[
    "flex",
    "on demand",
    "demand response",
    "paratransit",
    "a la demande",
    "scolaire",
    "school",
    "flixbus",
    "blablacar",
    "megabus",
    "greyhound",
    "trailways",
    "amtrak",
    "eurostar",
    "long distance",
    "intercity",
    "europeen",
    "tgv",
];
const WHOLE_COUNTRY: &[&str] = &["aggregate", "aggregated", "national", "nationwide", "public transport"];

/// Whether a feed is worth getting; the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Recommended,
    NeedsAKey,
    Nearby,
    Wide,
    Twin,
    NotForTowns,
    Inactive,
}

impl Standing {
    /// Why it is not ticked.
    pub fn doubt(self) -> Option<&'static str> {
        match self {
            Self::Recommended => None,
            Self::NeedsAKey => Some("its agency asks for a key"),
            Self::Nearby => Some("runs nearby"),
            Self::Wide => Some("covers far more, and may not stop here"),
            Self::Twin => Some("much the same as another"),
            Self::NotForTowns => Some("for long distances, schools, or rides on demand"),
            Self::Inactive => Some("probably out of date"),
        }
    }
}

/// What speaks for a feed; the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// The town is in its name, or it is centred on the area.
    Own,
    /// A small network that reaches the middle of the area.
    Local,
    /// The town lies well within it.
    Regional,
    National,
    /// It is of this country, and the town is in its box.
    Possible,
    Nearby,
    Wide,
}

struct Candidate<'a> {
    feed: &'a ListedFeed,
    /// Folded, between single spaces.
    words: String,
    kilometres: f64,
}

fn spaced(text: &str) -> String {
    let folded = fold(text);
    format!(
        " {} ",
        folded
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    )
}

impl<'a> Candidate<'a> {
    fn new(feed: &'a ListedFeed) -> Self {
        let kilometres = feed.bounds.map_or(f64::INFINITY, |bounds| great_circle(bounds.min, bounds.max) / 1000.0);
        Self { feed, words: spaced(&feed.origin.title), kilometres }
    }

    fn says(&self, words: &str) -> bool {
        self.words.contains(&spaced(words))
    }

    /// The country whose whole network it claims to be.
    fn nation(&self) -> Option<&str> {
        if !WHOLE_COUNTRY.iter().any(|word| self.says(word)) {
            return None;
        }
        let named = countries::names().find(|&(code, name)| code != "US" && self.says(name)).map(|(code, _)| code);
        let has_no_place = self.feed.region.is_empty() && self.feed.municipality.is_empty();
        named.or(has_no_place.then_some(&self.feed.country_code))
    }

    fn is_of_the_country_of(&self, town: Option<&Town>) -> bool {
        self.feed.country_code.is_empty() || town.is_none_or(|town| town.country_code == self.feed.country_code)
    }

    /// Such a network only sends a few lines further out. The name may have an ending, as in "Aachener".
    fn is_named_after_a_town_in(&self, bounds: Bounds) -> bool {
        let large = towns::all().iter().take_while(|town| town.thousands >= LARGE_THOUSANDS);
        large.filter(|town| bounds.contains(town.at)).any(|town| self.words.contains(spaced(town.name).trim_end()))
    }

    /// None if it is hardly here.
    fn claim(&self, area: Area, town: Option<&Town>) -> Option<Claim> {
        let feed = self.feed;
        let centre = area.centre();
        let is_domestic = self.is_of_the_country_of(town);
        let is_named = town.is_some_and(|town| town.is_called(&feed.municipality) || self.says(town.name));
        let tight = if self.kilometres <= REGIONAL { feed.bounds } else { None };
        let Some(bounds) = tight else {
            let may_be_here = feed.bounds.is_none_or(|bounds| bounds.contains(centre));
            let is_large = town.is_some_and(|town| town.thousands >= LARGE_THOUSANDS);
            return match self.nation() {
                _ if !may_be_here => None,
                Some(nation) => town.is_some_and(|town| town.country_code == nation).then_some(Claim::National),
                None if !is_domestic => None,
                None if is_named => Some(Claim::Own),
                None => feed.bounds.map(|_| if is_large { Claim::Possible } else { Claim::Wide }),
            };
        };
        let is_local = self.kilometres <= LOCAL.max(3.0 * area.km);
        let heart = Area { km: area.km / 3.0, ..area }.bounds();
        let core = Bounds { min: bounds.min + bounds.size() * 0.2, max: bounds.max - bounds.size() * 0.2 };
        let is_centred = is_local && area.contains(bounds.centre());
        Some(if (is_centred || is_named) && bounds.meets(heart) && self.kilometres >= area.km / 2.0 {
            Claim::Own
        } else if is_local && (is_centred || bounds.meets(heart)) {
            if core.contains(centre) { Claim::Own } else { Claim::Local }
        } else if is_local {
            Claim::Nearby
        } else if is_domestic && core.contains(centre) && !self.is_named_after_a_town_in(bounds) {
            Claim::Regional
        } else if is_domestic && bounds.contains(centre) {
            if self.nation().is_some() { Claim::National } else { Claim::Possible }
        } else {
            Claim::Wide
        })
    }

    /// What its box and the square share, over what they cover together.
    fn likeness(&self, square: Bounds) -> f64 {
        let Some(bounds) = self.feed.bounds else { return 0.0 };
        let size = |bounds: Bounds| bounds.size().x * bounds.size().y;
        let shared = size(Bounds { min: square.nearest(bounds.min), max: square.nearest(bounds.max) });
        shared / (size(bounds) + size(square) - shared)
    }

    /// An agency's feed is often listed twice: by two sources, or with and without its diversions.
    fn is_a_twin_of(&self, other: &Self) -> bool {
        let is_one_agency = self.feed.provider == other.feed.provider;
        match self.feed.bounds.zip(other.feed.bounds) {
            Some((own, theirs)) => {
                let gap = great_circle(own.min, theirs.min) + great_circle(own.max, theirs.max);
                gap < 1.0 || is_one_agency && gap < 10.0 * self.kilometres
            }
            None => self.words.starts_with(other.words.trim_end()) || other.words.starts_with(self.words.trim_end()),
        }
    }
}

/// The best first. `town` is the one that the area is about.
pub fn serving<'a>(feeds: &'a [ListedFeed], area: Area, town: Option<&Town>) -> Vec<(&'a ListedFeed, Standing)> {
    let square = area.bounds();
    let near = feeds.iter().filter(|feed| feed.bounds.is_none_or(|bounds| bounds.meets(square))).map(Candidate::new);
    let mut claims: Vec<(Claim, Candidate<'_>)> =
        near.filter_map(|near| Some((near.claim(area, town)?, near))).collect();
    claims.sort_by_cached_key(|(claim, candidate)| {
        // Of a country's feeds, the one of its trains alone comes last.
        let is_a_part = *claim == Claim::National && candidate.says("rail");
        let status = if *claim == Claim::Regional { candidate.feed.status } else { Status::Active };
        let unlikeness = ((1.0 - candidate.likeness(square)) * 1e6) as u32;
        (*claim, status, is_a_part, unlikeness, candidate.words.len())
    });
    claims.truncate(10 * MOST_OFFERED);

    let mut taken: Vec<&(Claim, Candidate<'_>)> = Vec::new();
    let mut offered: Vec<(&ListedFeed, Standing)> = Vec::new();
    for claimant @ (claim, candidate) in &claims {
        let feed = candidate.feed;
        let serves = |(claim, other): &&(Claim, Candidate<'_>)| match claim {
            Claim::Own => other.is_of_the_country_of(town) && other.kilometres >= area.km / 2.0,
            claim => *claim != Claim::Local,
        };
        let is_served = taken.iter().any(serves);
        let standing = match claim {
            _ if feed.status == Status::Inactive => Standing::Inactive,
            _ if NOT_FOR_TOWNS.iter().any(|word| candidate.says(word)) => Standing::NotForTowns,
            _ if taken.iter().any(|(_, other)| candidate.is_a_twin_of(other)) => Standing::Twin,
            Claim::Nearby => Standing::Nearby,
            Claim::Wide => Standing::Wide,
            _ if feed.needs_a_key => Standing::NeedsAKey,
            Claim::Regional | Claim::National | Claim::Possible if is_served => Standing::Wide,
            Claim::Own | Claim::Local if taken.len() == MOST_RECOMMENDED => Standing::Nearby,
            _ => Standing::Recommended,
        };
        if offered.iter().all(|(other, _)| other.origin.file_name != feed.origin.file_name) {
            offered.push((feed, standing));
            taken.extend((standing == Standing::Recommended).then_some(claimant));
        }
    }
    if taken.iter().any(|(claim, _)| *claim == Claim::National) {
        // The country's feed holds its small ones.
        let is_held =
            |(claim, other): &&&(Claim, Candidate<'_>)| *claim == Claim::Local && other.is_of_the_country_of(town);
        let held: Vec<&str> = taken.iter().filter(is_held).map(|(_, other)| other.feed.id.as_str()).collect();
        for (_, standing) in offered.iter_mut().filter(|(feed, _)| held.contains(&feed.id.as_str())) {
            *standing = Standing::Twin;
        }
    }
    offered.sort_by_key(|&(_, standing)| standing);
    offered.truncate(MOST_OFFERED);
    offered
}
