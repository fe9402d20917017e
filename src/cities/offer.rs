//! What the two catalogues have for an area.

use super::addresses::file_name;
use super::addresses::title;
use super::client::{Client, failure};
use super::feeds::{self, ListedFeed};
use super::kept::{Kept, Origin};
use super::regions::Cover;
use super::regions::{self, Region};
use super::serving::{Standing, serving};
use super::towns;
use crate::platform::environment;
use crate::platform::files;
use crate::platform::threads;
use crate::scenario::Area;
use crate::support::saving;
use crate::support::{Control, Error, ErrorKind, Result};
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_CATALOGUE_BYTES: usize = 64 << 20;
const EXTRACTS: &str = "https://download.geofabrik.de/index-v1.json";
const FEEDS: &str = "https://files.mobilitydatabase.org/feeds_v2.csv";
const SIZES_AT_ONCE: usize = 4;
const OFFLINE: &str = "The catalogues could not be read, so there may be no network. This is what they listed last \
    time, and files that are here can be opened.";

type Parser<T> = fn(&[u8]) -> std::result::Result<T, String>;

/// Where the catalogues are.
#[derive(Clone, clap::Args)]
pub struct Services {
    /// An index of extracts, in Geofabrik's format
    #[arg(long, value_name = "URL", default_value = EXTRACTS, env = "FAIRTRIP_EXTRACTS")]
    pub extracts: String,
    /// A list of feeds, in the Mobility Database's format
    #[arg(long, value_name = "URL", default_value = FEEDS, env = "FAIRTRIP_FEEDS")]
    pub feeds: String,
    #[arg(skip)]
    pub client: Client,
}

impl Services {
    pub fn from_the_environment() -> Self {
        let address = |name: &str, usual: &str| environment::variable(name).unwrap_or_else(|| usual.into());
        Self {
            extracts: address("FAIRTRIP_EXTRACTS", EXTRACTS),
            feeds: address("FAIRTRIP_FEEDS", FEEDS),
            client: Client::default(),
        }
    }
}

pub struct Catalogues {
    regions: Vec<Region>,
    /// A map is worth having without them.
    feeds: Result<Vec<ListedFeed>>,
    /// The servers could not be asked, and these are from an earlier time.
    are_copies: bool,
}

#[derive(Clone, Debug)]
pub struct Offer {
    /// There is at least one.
    pub maps: Vec<Item>,
    /// The best first.
    pub feeds: Vec<Item>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// In its catalogue.
    pub id: String,
    pub origin: Origin,
    pub standing: Standing,
    pub bytes: Option<u64>,
    /// The copy that is here already.
    pub kept: Option<Kept>,
}

impl Catalogues {
    /// With a folder for `copies`, they are kept there, so that what is downloaded can be found with no network.
    pub fn fetch(services: &Services, copies: Option<&Path>, control: &Control) -> Result<Self> {
        control.stage("Reading the list of maps")?;
        let regions = match read(&services.client, &services.extracts, regions::parse, copies, control) {
            Err(error) if error.kind() != ErrorKind::Cancelled => {
                return copies.and_then(|folder| Self::from_copies(services, folder, &error)).ok_or(error);
            }
            regions => regions?,
        };
        control.stage("Reading the list of timetables")?;
        match read(&services.client, &services.feeds, feeds::parse, copies, control) {
            Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
            feeds => Ok(Self { regions, feeds, are_copies: false }),
        }
    }

    fn from_copies(services: &Services, folder: &Path, failure: &Error) -> Option<Self> {
        let regions = read_copy(&services.extracts, regions::parse, folder)?;
        let feeds = read_copy(&services.feeds, feeds::parse, folder).ok_or_else(|| failure.clone());
        Some(Self { regions, feeds, are_copies: true })
    }

    /// Otherwise it is worth asking for them again.
    pub fn is_whole(&self) -> bool {
        self.feeds.is_ok() && !self.are_copies
    }

    /// Asks the servers for sizes, and downloads nothing. `folder` may hold some of the files already.
    pub fn offer(&self, area: Area, folder: &Path, client: &Client, control: &Control) -> Result<Offer> {
        control.stage("Asking for the sizes")?;
        let cover = Cover::new(&self.regions, area);
        if cover.candidates.is_empty() {
            return Err(Error::scenario("No extract covers this place. Try extract.bbbike.org, and open its file."));
        }
        let mut warnings = Vec::new();
        if cover.has_a_gap {
            warnings.push("A part of the area is in none of these maps. It is most likely water.".to_owned());
        }
        let listed = self.feeds.as_deref().unwrap_or_else(|error| {
            warnings.push(format!("No timetables are on offer, since their list could not be read. {error}"));
            &[]
        });
        let region = |region: &&Region| Item::new(&region.id, &region.origin, Standing::Recommended, folder);
        let mut candidates: Vec<Item> = cover.candidates.iter().map(region).collect();
        let serving = serving(listed, area, towns::about(area));
        let mut feeds: Vec<Item> =
            serving.into_iter().map(|(feed, standing)| Item::new(&feed.id, &feed.origin, standing, folder)).collect();
        if self.are_copies {
            warnings.insert(0, OFFLINE.into());
        } else {
            for items in candidates.chunks_mut(SIZES_AT_ONCE).chain(feeds.chunks_mut(SIZES_AT_ONCE)) {
                threads::for_each_at_once(items, |item| item.bytes = client.size(&item.origin.address, control));
                control.check()?;
            }
        }
        let known: Vec<Option<u64>> = candidates.iter().map(|item| item.bytes).collect();
        let bytes = |(index, item): (usize, &Item)| match item.bytes {
            Some(bytes) => bytes,
            None if item.kept.is_some() => 0,
            None => cover.guessed_bytes(index, &known),
        };
        let bytes: Vec<u64> = candidates.iter().enumerate().map(bytes).collect();
        let maps = cover.cheapest(&bytes).into_iter().map(|index| candidates[index].clone()).collect();
        Ok(Offer { maps, feeds, warnings })
    }

    /// A feed by its id, wherever it is said to run.
    pub fn feed(&self, id: &str, folder: &Path) -> Result<Item> {
        let listed = self.feeds.as_ref().map_err(Error::clone)?;
        let id = title(id);
        let Some(feed) = listed.iter().find(|feed| feed.id == id) else {
            return Err(Error::scenario(format!(
                "The catalogue has no timetable with the id {id}. --dry-run lists those of the area."
            )));
        };
        if feed.origin.address.is_empty() {
            return Err(Error::scenario(format!(
                "Only its agency has {id}, and asks for a key. Get it there, and open the file."
            )));
        }
        Ok(Item::new(&feed.id, &feed.origin, Standing::Recommended, folder))
    }
}

impl Item {
    fn new(id: &str, origin: &Origin, standing: Standing, folder: &Path) -> Self {
        let kept = Kept::at(&folder.join(&origin.file_name)).filter(|kept| kept.origin.address == origin.address);
        Self { id: id.to_owned(), origin: origin.clone(), standing, bytes: None, kept }
    }

    pub fn can_be_fetched(&self) -> bool {
        !self.origin.address.is_empty()
    }
}

impl Offer {
    /// After a download.
    pub fn look_for_copies(&mut self, folder: &Path) {
        for item in self.maps.iter_mut().chain(&mut self.feeds) {
            item.kept = Item::new(&item.id, &item.origin, item.standing, folder).kept;
        }
    }

    /// The best feed that is not `taken`, for an area whose service is thin.
    pub fn next_feed(&self, is_taken: impl Fn(&Item) -> bool) -> Option<&Item> {
        let may_help = |item: &&Item| item.standing <= Standing::Wide && item.can_be_fetched() && !is_taken(item);
        let mut others = self.feeds.iter().filter(may_help);
        // One that only runs nearby would add little.
        others.clone().find(|item| item.standing != Standing::Nearby).or(others.next())
    }
}

fn copy_of(address: &str, folder: &Path) -> PathBuf {
    folder.join(format!(".{}", file_name(address, "catalogue")))
}

fn read_copy<T>(address: &str, parse: Parser<T>, folder: &Path) -> Option<T> {
    let bytes = files::read_first(&copy_of(address, folder), MOST_CATALOGUE_BYTES as u64).ok()?;
    parse(&bytes).ok()
}

fn read<T>(client: &Client, address: &str, parse: Parser<T>, copies: Option<&Path>, control: &Control) -> Result<T> {
    let not_one = |cause: String| failure(address, format!("this is not the catalogue that was expected: {cause}"));
    let mut bytes = client
        .small(address, MOST_CATALOGUE_BYTES, control)?
        .ok_or_else(|| failure(address, "the server has no such file (404)"))?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let packed = std::mem::take(&mut bytes);
        let mut unpacker = flate2::read::GzDecoder::new(&packed[..]).take(MOST_CATALOGUE_BYTES as u64 + 1);
        if unpacker.read_to_end(&mut bytes).map_err(|cause| not_one(cause.to_string()))? > MOST_CATALOGUE_BYTES {
            return Err(failure(address, "it unpacks past the limit of 64 MB"));
        }
    }
    if bytes.trim_ascii_start().starts_with(b"<") {
        return Err(not_one("it is a web page, as a network that wants a login sends".into()));
    }
    let catalogue = parse(&bytes).map_err(not_one)?;
    if let Some(folder) = copies.filter(|folder| files::make_folder(folder).is_ok()) {
        // The offer does not depend on it.
        let _ = saving::save(&copy_of(address, folder), &bytes);
    }
    Ok(catalogue)
}
