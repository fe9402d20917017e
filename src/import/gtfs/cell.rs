//! One cell of a row, and the values that it can be read as.

use crate::geometry::{Point, xy};
use crate::map::timetable::DaySeconds;
use crate::support::encoding;
use encoding_rs::Encoding;

/// No trip runs for longer than a week.
const MOST_HOURS: DaySeconds = 7 * 24;

/// One cell, trimmed. Ids stay bytes, so that they match in any encoding.
#[derive(Clone, Copy)]
pub struct Cell<'a>(pub &'a [u8], pub Option<&'static Encoding>);

impl Cell<'_> {
    pub fn text(&self) -> String {
        if let Some(code_page) = self.1
            && std::str::from_utf8(self.0).is_err()
        {
            return code_page.decode_without_bom_handling(self.0).0.into_owned();
        }
        encoding::decode(self.0).into_owned()
    }

    /// Data tools write `1.0` for a whole number, in a column that has blanks.
    pub fn number<T: std::str::FromStr>(&self) -> Option<T> {
        std::str::from_utf8(self.0.strip_suffix(b".0").unwrap_or(self.0)).ok()?.parse().ok()
    }

    /// `H:MM:SS`, or `H:MM`. Hours go past 24.
    pub fn time(&self) -> Option<DaySeconds> {
        let mut parts =
            self.0.split(|&byte| byte == b':').map(|part| Cell(part, None).number::<u8>().map(DaySeconds::from));
        let hours = parts.next()??;
        let minutes = parts.next()??;
        let seconds = parts.next().unwrap_or(Some(0))?;
        (hours < MOST_HOURS && minutes < 60 && seconds <= 60).then_some(hours * 3600 + minutes * 60 + seconds)
    }

    pub fn date(&self) -> Option<jiff::civil::Date> {
        let digits: u32 = Cell(self.text().replace('-', "").as_bytes(), None)
            .number()
            .filter(|digits| (10_000_101..=99_991_231).contains(digits))?;
        jiff::civil::Date::new((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8).ok()
    }
}

pub fn position(lon: Cell<'_>, lat: Cell<'_>) -> Option<Point> {
    Some(xy(lon.number()?, lat.number()?)).filter(|at| at.x.abs() <= 180.0 && at.y.abs() <= 90.0)
}
