//! Coordinates in any notation. Bare numbers are latitude first.

use crate::geometry::{Point, xy};

pub fn pair(text: &str) -> Option<Point> {
    let text = text.to_uppercase().replace('−', "-");
    let is_part = |letter: char| letter.is_ascii_digit() || " .,;-+°º'\"′″’”()NSEW\t".contains(letter);
    if !text.chars().all(is_part) {
        return None;
    }
    let decimal_commas = !text.contains('.') && text.matches(',').count() >= 2;
    let text = if decimal_commas { text.replace(", ", " ").replace(',', ".") } else { text };
    let numbers = |part: &str| -> Option<Vec<f64>> {
        let words = part.split(|letter: char| !letter.is_ascii_digit() && !".-".contains(letter));
        words.filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
    };
    let compass: Vec<&str> = text.matches(['N', 'S', 'E', 'W']).collect();
    if compass.is_empty() {
        return match numbers(&text)?[..] {
            // "50° 30'" is one angle.
            [lat, lon] if !text.contains(['\'', '′', '’']) => Some(xy(lon, lat)),
            _ => None,
        };
    }
    let halves = text.split(['N', 'S', 'E', 'W']).filter_map(numbers).filter(|parts| (1..=3).contains(&parts.len()));
    let mut lat = None;
    let mut lon = None;
    for (parts, side) in halves.zip(compass) {
        let degrees = sexagesimal(&parts)?;
        match side {
            "N" => lat = Some(degrees),
            "S" => lat = Some(-degrees),
            "E" => lon = Some(degrees),
            _ => lon = Some(-degrees),
        }
    }
    Some(xy(lon?, lat?))
}

/// Degrees, minutes and seconds as degrees. A minus sign before the first holds for all.
pub fn sexagesimal(parts: &[f64]) -> Option<f64> {
    let (degrees, smaller) = parts.split_first()?;
    let fraction = smaller.iter().rev().fold(0.0, |smaller, part| (part + smaller) / 60.0);
    let is_sound = smaller.len() <= 2 && smaller.iter().all(|part| (0.0..=60.0).contains(part));
    is_sound.then_some((degrees.abs() + fraction).copysign(*degrees))
}
