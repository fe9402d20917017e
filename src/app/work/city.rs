//! Choosing a town and an area, looking up what is on offer there, and downloading it.

use super::task::Task;
use crate::cities::towns::{self, Town};
use crate::cities::{Catalogues, Delivery, IfKept, Item, Offer, Order, Services, Standing};
use crate::geometry::Point;
use crate::scenario::{Area, pasted_position};
use crate::support::{Error, Result};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::task::Waker;

const MOST_HITS: usize = 8;
const USUAL_KM: f64 = 10.0;

/// A draft, which its panel changes in place.
pub struct AreaChoice {
    pub text: String,
    pub hits: Vec<&'static Town>,
    /// No town has the name as it was typed.
    pub hits_are_guesses: bool,
    pub area: Option<Area>,
    pub wants_the_keyboard: bool,
    unpacking: Option<Task<()>>,
}

impl AreaChoice {
    pub fn new(waker: &Waker, centre: Option<Point>) -> Self {
        let unpack = |_: &_| {
            crate::draw::world::unpack();
            Ok(())
        };
        Self {
            text: String::new(),
            hits: Vec::new(),
            hits_are_guesses: false,
            area: centre.map(|centre| Area::around(centre, USUAL_KM)),
            wants_the_keyboard: true,
            unpacking: Some(Task::once(waker, unpack)),
        }
    }

    /// Whether the towns and the outlines are at hand.
    pub fn is_ready(&self) -> bool {
        self.unpacking.is_none()
    }

    pub fn poll(&mut self) {
        if Task::finish(&mut self.unpacking).is_some() && !self.text.is_empty() {
            self.search();
        }
    }

    /// After the text has changed.
    pub fn search(&mut self) {
        let position = pasted_position(&self.text, None).and_then(|position| position.ok());
        self.area = position.map(|at| Area::around(at, USUAL_KM)).filter(|area| area.fault().is_none());
        if self.is_ready() {
            self.hits = towns::search(&self.text);
            self.hits_are_guesses = self.hits.is_empty();
            if self.hits_are_guesses {
                self.hits = towns::misspelt_as(&self.text);
            }
            self.hits.truncate(MOST_HITS);
        }
    }

    pub fn pick(&mut self, town: &Town) {
        self.text = town.label();
        self.hits.clear();
        self.area = Some(Area::around(town.at, town.usual_reach()));
    }
}

/// Each is reported in turn.
enum Found {
    Catalogues(Arc<Catalogues>),
    Offer(Offer),
}

pub struct CityDownload {
    pub choice: AreaChoice,
    /// For the area that was last looked up.
    offer: Option<Offer>,
    /// By file name: the feeds that were ticked or unticked by hand.
    pub ticks: BTreeMap<String, bool>,
    pub failure: Option<Error>,
    /// Why the dialog stays open after a download. It does so once.
    pub thin_service: Option<String>,
    folder: PathBuf,
    catalogues: Option<Arc<Catalogues>>,
    looked_up: Option<Area>,
    looking: Option<Task<Found>>,
    downloading: Option<Task<Delivery>>,
}

impl CityDownload {
    pub fn new(waker: &Waker, folder: &Path) -> Self {
        Self {
            choice: AreaChoice::new(waker, None),
            offer: None,
            ticks: BTreeMap::new(),
            failure: None,
            thin_service: None,
            folder: folder.to_owned(),
            catalogues: None,
            looked_up: None,
            looking: None,
            downloading: None,
        }
    }

    /// None unless it is for the area as it is now.
    pub fn offer(&self) -> Option<&Offer> {
        if self.looked_up == self.choice.area { self.offer.as_ref() } else { None }
    }

    pub fn has_looked(&self) -> bool {
        self.looked_up.is_some()
    }

    /// Whether the area has changed since the user first asked what is on offer.
    pub fn should_look_again(&self) -> bool {
        self.catalogues.is_some() && self.choice.area.is_some() && self.looked_up != self.choice.area
    }

    pub fn is_ticked(&self, item: &Item) -> bool {
        self.ticks.get(&item.origin.file_name).copied().unwrap_or(item.standing == Standing::Recommended)
    }

    pub fn is_downloading(&self) -> bool {
        self.downloading.is_some()
    }

    pub fn progress(&self) -> Option<crate::support::control::Progress> {
        self.downloading.as_ref().map(Task::progress).or(self.looking.as_ref().map(Task::progress))
    }

    pub fn look_up(&mut self, waker: &Waker, services: &Services) {
        let Some(area) = self.choice.area else { return };
        let services = services.clone();
        let folder = self.folder.clone();
        let known = self.catalogues.clone().filter(|catalogues| catalogues.is_whole());
        self.looked_up = Some(area);
        self.offer = None;
        self.failure = None;
        self.looking = Some(Task::streaming(waker, move |control, report| {
            let catalogues = match known {
                Some(known) => known,
                None => Arc::new(Catalogues::fetch(&services, Some(&folder), control)?),
            };
            report(Found::Catalogues(catalogues.clone()));
            report(Found::Offer(catalogues.offer(area, &folder, &services.client, control)?));
            Ok(())
        }));
    }

    pub fn download(&mut self, waker: &Waker, services: &Services) {
        let Some((offer, area)) = self.offer().zip(self.choice.area) else { return };
        let ticked =
            |items: &[Item]| items.iter().filter(|item| self.is_ticked(item)).map(|item| item.origin.clone()).collect();
        let folder = self.folder.clone();
        let order =
            Order { area, maps: ticked(&offer.maps), feeds: ticked(&offer.feeds), folder, if_kept: IfKept::UseIt };
        let client = services.client.clone();
        self.failure = None;
        self.downloading = Some(Task::once(waker, move |control| order.deliver(&client, control)));
    }

    pub fn cancel(&mut self) {
        self.looking = None;
        self.downloading = None;
    }

    /// Returns the files once they are all here.
    pub fn poll(&mut self) -> Option<Delivery> {
        self.choice.poll();
        while let Some(report) = self.looking.as_mut().and_then(Task::poll) {
            if let Ok(Found::Catalogues(catalogues)) = &report {
                self.catalogues = Some(catalogues.clone());
                continue;
            }
            self.looking = None;
            if let Some(Found::Offer(offer)) = self.unless_failed(report) {
                self.offer = Some(offer);
            }
        }
        let outcome = Task::finish(&mut self.downloading)?;
        let mut delivery = self.unless_failed(outcome)?;
        let Some(service) = delivery.service else { return Some(delivery) };
        if service.is_thin
            && self.thin_service.is_none()
            && let Some(next) = self.offer().and_then(|offer| offer.next_feed(|item| self.is_ticked(item)))
        {
            let advice = format!(
                "{service} {} may have more, and is now ticked too. Untick it to open the area as it is.",
                next.origin.title
            );
            self.ticks.insert(next.origin.file_name.clone(), true);
            self.thin_service = Some(advice);
            if let Some(offer) = &mut self.offer {
                offer.look_for_copies(&self.folder);
            }
            return None;
        }
        delivery.warnings.push(service.to_string());
        Some(delivery)
    }

    fn unless_failed<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome.map_err(|error| self.failure = Some(error)).ok()
    }
}
