//! The bytes behind a path: a file, or data inside the program. Unpacks gzip and bzip2 within a limit.

use crate::platform::files;
use crate::scenario::is_builtin;
use crate::support::{Error, Result};
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

pub const HELSINKI: &str = "builtin:helsinki";
pub const HELSINKI_TRAMS: &str = "builtin:helsinki-trams";

const BUILTIN: &[(&str, &[u8])] = &[
    (HELSINKI, include_bytes!("../../maps/Helsinki.osm.pbf")),
    (HELSINKI_TRAMS, include_bytes!("../../maps/helsinki-trams-invented.zip")),
    ("builtin:grid.cedge", include_bytes!("../../assets/lessons/grid.cedge")),
    ("builtin:grid.cnode", include_bytes!("../../assets/lessons/grid.cnode")),
    ("builtin:grid.csv", include_bytes!("../../assets/lessons/grid.csv")),
    ("builtin:lemma.gr", include_bytes!("../../assets/lessons/lemma.gr")),
    ("builtin:lemma.co", include_bytes!("../../assets/lessons/lemma.co")),
    ("builtin:meetup.gr", include_bytes!("../../assets/lessons/meetup.gr")),
    ("builtin:meetup.co", include_bytes!("../../assets/lessons/meetup.co")),
];

const MOST_FILE_BYTES: u64 = 8 << 30;
const MOST_UNPACKED_BYTES: u64 = 32 << 30;
/// Real maps and feeds unpack to 5 to 30 times their size.
const MOST_UNPACKING_RATIO: u64 = 200;
const ALWAYS_UNPACKED_BYTES: u64 = 64 << 20;

pub trait ReadSeek: Read + Seek + Send {}
impl<T: Read + Seek + Send> ReadSeek for T {}

#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub size: u64,
    builtin: Option<&'static [u8]>,
}

impl Source {
    pub fn new(path: &Path) -> Result<Self> {
        if is_builtin(path) {
            let found = BUILTIN.iter().find(|(name, _)| Path::new(name) == path);
            let (_, bytes) =
                found.ok_or_else(|| Error::file(path, format!("nothing of this name is bundled; try {HELSINKI}")))?;
            return Ok(Self { path: path.to_owned(), size: bytes.len() as u64, builtin: Some(bytes) });
        }
        let about = files::about(path).map_err(|cause| Error::io(path, &cause))?;
        if about.kind == files::Kind::Other {
            return Err(Error::file(path, "this is not an ordinary file"));
        }
        if about.bytes > MOST_FILE_BYTES {
            return Err(Error::file(path, "the file is past the limit of 8 GB; cut out the area that you need"));
        }
        Ok(Self { path: path.to_owned(), size: about.bytes, builtin: None })
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::file(&self.path, cause)
    }

    pub fn damaged(&self, cause: impl Display) -> Error {
        let cause = crate::support::text::clipped(&cause.to_string(), 200);
        if cause.contains(PAST_THE_LIMIT) {
            self.error(self.past_the_limit())
        } else {
            self.error(format!("the file is damaged or cut short ({cause}); get it again"))
        }
    }

    pub fn most_unpacked(&self) -> u64 {
        (self.size * MOST_UNPACKING_RATIO).clamp(ALWAYS_UNPACKED_BYTES, MOST_UNPACKED_BYTES)
    }

    pub fn past_the_limit(&self) -> String {
        format!(
            "it {PAST_THE_LIMIT} of {} MB for a file of its size; if it is sound, unpack it first",
            self.most_unpacked() >> 20
        )
    }

    pub fn raw(&self) -> Result<Box<dyn ReadSeek>> {
        Ok(match self.builtin {
            Some(bytes) => Box::new(Cursor::new(bytes)),
            None => Box::new(files::open(&self.path).map_err(|cause| Error::io(&self.path, &cause))?),
        })
    }

    pub fn unpacked(&self) -> Result<Box<dyn BufRead + Send + '_>> {
        self.unpacked_with(|_| {})
    }

    /// Also tells `progress` how many bytes of the file have been read.
    pub fn unpacked_with<'a>(&self, progress: impl FnMut(u64) + Send + 'a) -> Result<Box<dyn BufRead + Send + 'a>> {
        let mut raw = BufReader::with_capacity(1 << 16, Counted { inner: self.raw()?, read: 0, progress });
        let head = raw.fill_buf().map_err(|cause| Error::io(&self.path, &cause))?;
        let unpacker: Box<dyn Read + Send> = match head {
            [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(raw)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Box::new(bzip2::bufread::MultiBzDecoder::new(raw)),
            _ => return Ok(Box::new(raw)),
        };
        Ok(Box::new(BufReader::with_capacity(1 << 16, Limited { inner: unpacker, left: self.most_unpacked() })))
    }

    /// The whole content, unpacked, if it is at most `most` bytes.
    pub fn bytes(&self, most: u64) -> Result<Vec<u8>> {
        let too_large = || self.error(format!("the file is past the limit of {} MB for its kind", most >> 20));
        if self.size > most {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(self.size as usize);
        self.unpacked()?.take(most + 1).read_to_end(&mut bytes).map_err(|cause| self.damaged(cause))?;
        if bytes.len() as u64 > most { Err(too_large()) } else { Ok(bytes) }
    }
}

const PAST_THE_LIMIT: &str = "unpacks past the limit";

/// Fails, where `take` would quietly stop, after so many bytes.
pub struct Limited<R> {
    pub inner: R,
    pub left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(PAST_THE_LIMIT))?;
        Ok(count)
    }
}

struct Counted<R, F> {
    inner: R,
    read: u64,
    progress: F,
}

impl<R: Read, F: FnMut(u64)> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.read += count as u64;
        (self.progress)(self.read);
        Ok(count)
    }
}
