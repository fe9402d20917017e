//! Brings one file to the disk. It grows under another name, and takes its own only once it is whole and checked.

use super::client::{Client, Reply, Setback, failure};
use super::kept::{self, Content, Origin, Record};
use crate::platform::files;
use crate::platform::{files::File, web::Method};
use crate::support::{Control, Error, ErrorKind, Result, text};
use md5::{Digest, Md5};

use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// No reader opens more.
pub const MOST_BYTES: u64 = 8 << 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The server has nothing newer than what is here.
    Unchanged,
    Fetched,
    /// A map, for which the server has no digest.
    FetchedWithoutDigest,
}

struct Download<'a> {
    client: &'a Client,
    origin: &'a Origin,
    control: &'a Control,
    part_path: PathBuf,
    /// Locked, so that two programs do not write it at once.
    part: File,
    /// Of what the part holds.
    validator: Option<String>,
    /// Where the last reply came from.
    final_address: String,
}

/// `check` must accept the file before it replaces an older one. What a cancel or a break leaves is resumed next time.
pub fn download(
    client: &Client,
    origin: &Origin,
    folder: &Path,
    control: &Control,
    check: impl Fn(&Path) -> Result<()>,
) -> Result<Outcome> {
    let path = folder.join(&origin.file_name);
    let current = Record::of(&path).filter(|record| record.origin.address == origin.address && files::exists(&path));
    let mut download = Download::begin(client, origin, kept::part_of(&path), control)?;
    let outcome = download.complete(current.as_ref().and_then(|record| record.validator.as_deref()), check);
    let Download { part, part_path, validator, .. } = download;
    let is_worth_resuming = validator.is_some() && files::about(&part_path).is_ok_and(|about| about.bytes > 0);
    // Windows moves and removes no file that is open.
    drop(part);
    match outcome {
        Ok(Outcome::Unchanged) => current.map_or(Ok(()), |record| record.save_for(&path))?,
        Ok(_) => {
            files::rename(&part_path, &path).map_err(|cause| unwritten(&path, &cause))?;
            Record { origin: origin.clone(), validator }.save_for(&path)?;
        }
        Err(_) if is_worth_resuming => return outcome,
        Err(_) => {}
    }
    let _ = kept::remove(&part_path);
    outcome
}

fn unwritten(path: &Path, cause: &std::io::Error) -> Error {
    Error::file(path, format!("the download could not be written: {cause}")).on_our_disk()
}

impl<'a> Download<'a> {
    fn begin(client: &'a Client, origin: &'a Origin, part_path: PathBuf, control: &'a Control) -> Result<Self> {
        let Some(part) = files::hold(&part_path).map_err(|cause| unwritten(&part_path, &cause))? else {
            return Err(Error::file(&part_path, "another fairtrip is downloading this"));
        };
        let record = Record::of(&part_path).filter(|record| record.origin.address == origin.address);
        let validator = record.and_then(|record| record.validator);
        Ok(Self { client, origin, control, part_path, part, validator, final_address: origin.address.clone() })
    }

    /// `current` is the validator of the whole file that is here already.
    fn complete(&mut self, current: Option<&str>, check: impl Fn(&Path) -> Result<()>) -> Result<Outcome> {
        let Self { client, origin, control, .. } = *self;
        // An extract is replaced every night, so a wrong digest may be the next one's.
        for _ in 0..2 {
            if !client.persist(&origin.address, control, || self.transfer(current))? {
                return Ok(Outcome::Unchanged);
            }
            self.part.sync_all().map_err(|cause| self.fail(&cause))?;
            control.stage("Checking the download")?;
            self.refuse_a_web_page()?;
            let outcome =
                if origin.content == Content::Map { self.check_the_digest()? } else { Some(Outcome::Fetched) };
            let Some(outcome) = outcome else {
                self.validator = None;
                continue;
            };
            // Windows lets no one else read a locked file.
            let _ = self.part.unlock();
            return match check(&self.part_path) {
                Err(error) if error.kind() != ErrorKind::Cancelled => {
                    self.validator = None;
                    Err(error.renaming(&self.part_path, &origin.file_name))
                }
                checked => checked.map(|()| outcome),
            };
        }
        Err(failure(&origin.address, "twice it did not match its MD5 digest, so it is not kept; try again later"))
    }

    /// What cannot be written is not resumed, which gives its room back.
    fn fail(&mut self, cause: &std::io::Error) -> Error {
        self.validator = None;
        unwritten(&self.part_path.with_file_name(&self.origin.file_name), cause)
    }

    /// One try. Says whether there was anything new.
    fn transfer(&mut self, current: Option<&str>) -> std::result::Result<bool, Setback> {
        let address = &self.origin.address;
        let held = self.part.seek(SeekFrom::End(0)).map_err(|cause| self.fail(&cause))?;
        let headers = match (&self.validator, current) {
            (Some(validator), _) if held > 0 => {
                vec![("range", format!("bytes={held}-")), ("if-range", validator.clone())]
            }
            (_, Some(tag)) if tag.starts_with('"') => vec![("if-none-match", tag.to_owned())],
            (_, Some(date)) => vec![("if-modified-since", date.to_owned())],
            _ => Vec::new(),
        };
        let reply = self.client.ask(Method::GET, address, &headers, self.control)?;
        self.final_address.clone_from(&reply.head.address);
        let range = reply.header("content-range").unwrap_or_default();
        // Not every server heeds If-Range.
        let is_the_same = validator_of(&reply).is_none_or(|validator| Some(validator) == self.validator);
        match reply.head.status {
            304 if current.is_some() => return Ok(false),
            200 => self.begin_again(&reply)?,
            206 if is_the_same && range.starts_with(&format!("bytes {held}-")) => {}
            416 if is_the_same && range == format!("bytes */{held}") => return Ok(true),
            206 | 416 => {
                self.validator = None;
                return Err(Setback::Passing { cause: "the file changed on the server".into(), wait: None });
            }
            _ => return Err(reply.refusal(address).into()),
        }
        let resumed_from = if reply.head.status == 206 { held } else { 0 };
        let stated = range.rsplit_once('/').and_then(|(_, size)| size.parse().ok()).or(reply.length());
        self.receive(&reply, resumed_from, stated).map(|()| true).map_err(|setback| {
            let has_gained = self.part.stream_position().is_ok_and(|now| now > held) && self.validator.is_some();
            match setback {
                Setback::Passing { cause, .. } | Setback::Unreachable(cause) if has_gained => {
                    Setback::Interrupted(cause)
                }
                setback => setback,
            }
        })
    }

    fn begin_again(&mut self, reply: &Reply) -> Result<()> {
        if self.part.stream_position().is_ok_and(|held| held > 0) {
            self.part.set_len(0).and_then(|()| self.part.rewind()).map_err(|cause| self.fail(&cause))?;
        }
        self.validator = validator_of(reply);
        let record = Record { origin: self.origin.clone(), validator: self.validator.clone() };
        record.save_for(&self.part_path).map_err(Error::on_our_disk)
    }

    fn receive(&mut self, reply: &Reply, mut held: u64, stated: Option<u64>) -> std::result::Result<(), Setback> {
        let stage = match self.origin.content {
            Content::Map => "Downloading the map",
            Content::Timetable => "Downloading a timetable",
        };
        loop {
            let size = stated.unwrap_or(0).max(held);
            if size > MOST_BYTES {
                self.validator = None;
                let cause = format!("its {} are past the limit of 8 GB", text::bytes(size));
                return Err(failure(&self.origin.address, cause).into());
            }
            self.control.transfer(stage, held, stated)?;
            let Some(bytes) = reply.next(self.control)? else { break };
            self.part.write_all(&bytes).map_err(|cause| self.fail(&cause))?;
            held += bytes.len() as u64;
        }
        match stated {
            Some(size) if held < size => Err(Setback::Passing { cause: "the connection broke off".into(), wait: None }),
            _ => Ok(()),
        }
    }

    fn refuse_a_web_page(&mut self) -> Result<()> {
        let mut head = Vec::new();
        let read = self.part.rewind().and_then(|()| (&self.part).take(100).read_to_end(&mut head));
        read.map_err(|cause| self.fail(&cause))?;
        if head.trim_ascii_start().starts_with(b"<") {
            self.validator = None;
            return Err(failure(&self.origin.address, "the server sent a web page instead of the file"));
        }
        Ok(())
    }

    /// None if it is wrong. Where the address redirects to a dated file, that file's digest will do.
    fn check_the_digest(&mut self) -> Result<Option<Outcome>> {
        let own = self.digest()?;
        let mut addresses = vec![&self.origin.address, &self.final_address];
        addresses.dedup();
        let mut outcome = Some(Outcome::FetchedWithoutDigest);
        for address in addresses {
            let published = self.client.small(&format!("{address}.md5"), 1 << 20, self.control)?.unwrap_or_default();
            match published.trim_ascii_start().get(..32).filter(|digest| digest.iter().all(u8::is_ascii_hexdigit)) {
                Some(digest) if digest.eq_ignore_ascii_case(own.as_bytes()) => return Ok(Some(Outcome::Fetched)),
                Some(_) => outcome = None,
                None => {}
            }
        }
        Ok(outcome)
    }

    fn digest(&mut self) -> Result<String> {
        self.part.rewind().map_err(|cause| self.fail(&cause))?;
        let mut hasher = Md5::new();
        let mut buffer = vec![0; 1 << 20];
        while let count @ 1.. = self.part.read(&mut buffer).map_err(|cause| self.fail(&cause))? {
            self.control.check()?;
            hasher.update(&buffer[..count]);
        }
        Ok(hexadecimal(&hasher.finalize()))
    }
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A weak entity tag does not vouch for the bytes.
fn validator_of(reply: &Reply) -> Option<String> {
    reply.header("etag").filter(|tag| !tag.starts_with("W/")).or(reply.header("last-modified")).map(str::to_owned)
}
