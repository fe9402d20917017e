//! What a column's heading means, in any spelling.

use crate::support::text::fold;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// A place's position, or a member's when the heading does not say which end.
    Only,
    From,
    To,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Id,
    Name,
    Category,
    Hours,
    Mode,
    Errands,
    Lat(End),
    Lon(End),
    X(End),
    Y(End),
    Node(End),
}

const FROM: &[&str] = &["from", "start", "origin", "source", "home"];
const TO: &[&str] = &["destination", "dest", "target", "end", "to"];

/// The column, and a rank that is lower for a more exact heading, should two mean the same.
pub fn column_of(heading: &str) -> Option<(Column, usize)> {
    // "Latitude (°N)" and "from_lat" come down to their letters.
    let word: String = fold(heading.split(['(', '[']).next()?).chars().filter(char::is_ascii_alphanumeric).collect();
    let plain: [(Column, &[&str]); 6] = [
        (
            Column::Category,
            &[
                "category",
                "categories",
                "catname",
                "categoryname",
                "cat",
                "type",
                "kind",
                "poitype",
                "placetype",
                "class",
                "amenity",
                "tag",
            ],
        ),
        (
            Column::Name,
            &[
                "name",
                "placename",
                "membername",
                "poiname",
                "fullname",
                "member",
                "person",
                "who",
                "title",
                "label",
                "place",
            ],
        ),
        (Column::Id, &["id", "placeid", "poiid"]),
        (Column::Hours, &["openinghours", "hours", "openingtimes", "openhours", "open"]),
        (Column::Mode, &["mode", "travelmode", "transportmode", "transport", "travel", "by"]),
        (Column::Errands, &["errands", "errand", "sequence", "tasks", "stops"]),
    ];
    let named = plain.iter().find_map(|(column, names)| Some((*column, names.iter().position(|name| *name == word)?)));
    let at_end = |marks: &[&str], end| {
        marks.iter().find_map(|mark| coordinate(word.strip_prefix(mark).or_else(|| word.strip_suffix(mark))?, end))
    };
    named.or_else(|| {
        Some((coordinate(&word, End::Only).or_else(|| at_end(FROM, End::From)).or_else(|| at_end(TO, End::To))?, 0))
    })
}

fn coordinate(word: &str, end: End) -> Option<Column> {
    match word {
        "lat" | "latitude" | "latdeg" => Some(Column::Lat(end)),
        "lon" | "long" | "lng" | "longitude" | "londeg" => Some(Column::Lon(end)),
        "x" | "xcoord" | "xcoordinate" => Some(Column::X(end)),
        "y" | "ycoord" | "ycoordinate" => Some(Column::Y(end)),
        "node" | "nodeid" | "vertex" | "vertexid" => Some(Column::Node(end)),
        _ => None,
    }
}
