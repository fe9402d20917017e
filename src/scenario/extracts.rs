//! Which files a map is read from, and which part of them.

use crate::geometry::{Bounds, METRES_PER_DEGREE, Point, unwrapped_near, xy};
use serde::de::{self, SeqAccess, Visitor, value::SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const MOST_EXTRACTS: usize = 64;

/// One map or research network, or several OpenStreetMap files. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub struct NetworkFiles(Vec<PathBuf>);

impl NetworkFiles {
    pub fn new(paths: Vec<PathBuf>) -> Result<Self, String> {
        match paths.len() {
            0 => Err("the list of map files is empty".into()),
            1..=MOST_EXTRACTS => Ok(Self(paths)),
            count => Err(format!("{count} map files are too many; the limit is {MOST_EXTRACTS}")),
        }
    }

    pub fn first(&self) -> &Path {
        &self.0[0]
    }

    pub fn all(&self) -> &[PathBuf] {
        &self.0
    }

    pub fn all_mut(&mut self) -> &mut [PathBuf] {
        &mut self.0
    }
}

impl Default for NetworkFiles {
    fn default() -> Self {
        PathBuf::new().into()
    }
}

impl From<PathBuf> for NetworkFiles {
    fn from(path: PathBuf) -> Self {
        Self(vec![path])
    }
}

impl From<&str> for NetworkFiles {
    fn from(path: &str) -> Self {
        PathBuf::from(path).into()
    }
}

/// One file is written as its path, as earlier releases expect.
impl Serialize for NetworkFiles {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.all() {
            [only] => only.serialize(serializer),
            several => several.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for NetworkFiles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct OneOrSeveral;
        impl<'de> Visitor<'de> for OneOrSeveral {
            type Value = NetworkFiles;

            fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str("the path of a map, or a list of paths")
            }

            fn visit_str<E>(self, path: &str) -> Result<NetworkFiles, E> {
                Ok(path.into())
            }

            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<NetworkFiles, A::Error> {
                NetworkFiles::new(Vec::deserialize(SeqAccessDeserializer::new(items))?).map_err(de::Error::custom)
            }
        }
        deserializer.deserialize_any(OneOrSeveral)
    }
}

/// The square that reaches `km` from a point, to the north, south, east and west.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    pub lat: f64,
    pub lon: f64,
    pub km: f64,
}

impl Area {
    pub const REACHES: RangeInclusive<f64> = 0.01..=1000.0;

    pub fn around(centre: Point, km: f64) -> Self {
        Self { lat: centre.y, lon: centre.x, km }
    }

    /// What is wrong with it, if anything.
    pub fn fault(&self) -> Option<String> {
        if !(-90.0..=90.0).contains(&self.lat) || !(-180.0..=180.0).contains(&self.lon) {
            return Some("lat must be from -90 to 90, and lon from -180 to 180".into());
        }
        let (least, most) = Self::REACHES.into_inner();
        (!Self::REACHES.contains(&self.km)).then(|| format!("km must be from {least} to {most}"))
    }

    pub fn centre(&self) -> Point {
        xy(self.lon, self.lat)
    }

    /// Its longitudes run on past the antimeridian.
    pub fn bounds(&self) -> Bounds {
        let degrees = self.km * 1000.0 / METRES_PER_DEGREE;
        let reach = xy((degrees / self.lat.to_radians().cos().max(1e-6)).min(180.0), degrees);
        Bounds { min: self.centre() - reach, max: self.centre() + reach }
    }

    pub fn contains(&self, at: Point) -> bool {
        self.bounds().contains(unwrapped_near(self.centre(), at))
    }

    /// Differs between areas that differ.
    pub fn key(&self) -> [u64; 3] {
        [self.lat, self.lon, self.km].map(f64::to_bits)
    }
}
