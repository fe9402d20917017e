//! Positions that are written as codes: OpenStreetMap's short links, and plus codes.

use crate::geometry::{Point, xy};

const SHORT_LINK_DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_~";
const PLUS_DIGITS: &str = "23456789CFGHJMPQRVWX";
/// How many digits a whole plus code has before its plus.
const PLUS_AFTER: usize = 8;

/// Each digit holds three bits of the longitude and three of the latitude, in turn.
pub fn short_link(code: &str) -> Option<Point> {
    let mut corner = xy(-180.0, -90.0);
    let mut size = xy(360.0, 180.0);
    let digits: Vec<usize> = code.replace('@', "~").chars().map_while(|digit| SHORT_LINK_DIGITS.find(digit)).collect();
    for digit in &digits {
        for pair in [digit >> 4, digit >> 2, *digit] {
            size = size / 2.0;
            corner = corner + xy(size.x * (pair >> 1 & 1) as f64, size.y * (pair & 1) as f64);
        }
    }
    (3..=12).contains(&digits.len()).then_some(corner)
}

/// The middle of the code's area. A short code means the area nearest `near`, and without that nothing.
pub fn plus_code(code: &str, near: Option<Point>) -> Option<Point> {
    let code = code.to_ascii_uppercase();
    let (before, after) = code.split_once('+')?;
    if ![4, 6, PLUS_AFTER].contains(&before.len()) || !(2..=7).contains(&after.len()) {
        return None;
    }
    let digits: Vec<usize> =
        before.chars().chain(after.chars()).map(|digit| PLUS_DIGITS.find(digit)).collect::<Option<_>>()?;
    let (pairs, grid) = digits.split_at(before.len() + 2);
    let period = 400.0 / 20_f64.powi((PLUS_AFTER - before.len()) as i32 / 2);
    let mut size = xy(period, period);
    let mut corner = xy(-180.0, -90.0);
    for pair in pairs.chunks(2) {
        size = size / 20.0;
        corner = corner + xy(size.x * pair[1] as f64, size.y * pair[0] as f64);
    }
    for digit in grid {
        size = xy(size.x / 4.0, size.y / 5.0);
        corner = corner + xy(size.x * (digit % 4) as f64, size.y * (digit / 4) as f64);
    }
    let middle = corner + size / 2.0;
    if before.len() == PLUS_AFTER {
        return Some(middle);
    }
    let periods = (near? - middle) / period;
    Some(middle + xy(periods.x.round(), periods.y.round()) * period)
}
