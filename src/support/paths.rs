//! Paths as text. One that is not UTF-8 is written as a `file://` address, and such addresses are read everywhere.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

use crate::platform::files;

const SCHEME: &str = "file://";
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?');

/// [`from_text`] gives the same path back.
pub fn to_text(path: &Path) -> String {
    match path.to_str() {
        Some(text) => text.to_owned(),
        None => {
            let whole = files::absolute(path);
            format!("{SCHEME}{}", percent_encode(whole.as_os_str().as_encoded_bytes(), ESCAPED))
        }
    }
}

/// A path, or a `file://` address.
pub fn from_text(text: &str) -> PathBuf {
    let Some(address) = text.strip_prefix(SCHEME) else { return text.into() };
    let address = address.strip_prefix("localhost").filter(|path| path.starts_with('/')).unwrap_or(address);
    from_bytes(percent_decode_str(address).collect())
}

/// The last part of a path, for titles and lists.
pub fn short_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Makes it fit for JSON.
pub fn pack(path: &mut PathBuf) {
    *path = to_text(path).into();
}

pub fn unpack(path: &mut PathBuf) {
    if let Some(text) = path.to_str() {
        *path = from_text(text);
    }
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

/// `file:///C:/a` is on a drive, and `file://server/a` on another computer.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    let text = String::from_utf8_lossy(&bytes);
    match text.strip_prefix('/') {
        Some(on_a_drive) => on_a_drive.into(),
        None if text.get(1..2) == Some(":") => text.as_ref().into(),
        None => format!("//{text}").into(),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_decoded_and_plain_paths_are_not() {
        assert_eq!(from_text("file:///my%20maps/caf%C3%A9.pbf"), Path::new("/my maps/café.pbf"));
        assert_eq!(from_text("file://localhost/a b"), Path::new("/a b"));
        assert_eq!(from_text("/100%20.pbf"), Path::new("/100%20.pbf"));
        let latin = from_bytes(b"/50% caf\xe9/".into());
        assert_eq!(to_text(&latin), "file:///50%25%20caf%E9/");
        assert_eq!(from_text(&to_text(&latin)), latin);
    }
}
