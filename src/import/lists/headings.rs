//! What a column's heading means, in any spelling and in seven languages.

use crate::support::text::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    /// A place's position, or a member's when the heading does not say which end.
    Only,
    From,
    To,
}

/// One of the ways to give a position, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Lat,
    Lon,
    X,
    Y,
    Node,
    Coordinates,
    Link,
    Address,
    Street,
    Number,
    Postcode,
    Town,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Id,
    Name,
    Category,
    /// The heading is a key of OpenStreetMap, such as `shop`.
    Tag,
    /// A KML folder.
    Folder,
    Hours,
    Website,
    Phone,
    Mode,
    Errands,
    At(End, Part),
}

/// Each list has its more exact headings first.
const PLAIN: &[(Column, &str)] = &[
    (
        Column::Category,
        "category categories catname categoryname cat type kind poitype placetype class tag kategorie categorie \
         categoria categorias typ tipo art soort",
    ),
    (Column::Tag, "amenity shop tourism leisure historic craft office healthcare cuisine sport"),
    (
        Column::Name,
        "name placename membername poiname fullname member person who title label place nom nombre nome naam \
         vorname prenom mitglied membre miembro membro lid persona personne pessoa persoon titel titre titulo",
    ),
    (Column::Id, "id placeid poiid"),
    (Column::Folder, "folder"),
    (
        Column::Hours,
        "openinghours hours openingtimes openhours open offnungszeiten oeffnungszeiten horaires horario horarios \
         orari orario openingstijden",
    ),
    (Column::Website, "website homepage web webseite siteweb sitioweb sitoweb site contactwebsite"),
    (Column::Phone, "phone telephone tel telefon telefono telefone telefoon contactphone"),
    (
        Column::Mode,
        "mode travelmode transportmode modeoftransport modeoftravel modeoftransportation meansoftransport transport \
         transportation travel by travelby vehicle verkehrsmittel transportmittel modus modedetransport \
         moyendetransport modo transporte mediodetransporte mododetransporte meiodetransporte mezzo \
         mezzoditrasporto trasporto vervoer vervoermiddel",
    ),
    (
        Column::Errands,
        "errands errand sequence tasks stops besorgungen erledigungen courses recados commissioni tarefas boodschappen",
    ),
];

const PARTS: &[(Part, &str)] = &[
    (Part::Lat, "lat latitude latdeg breitengrad breite latitud latitudine breedtegraad"),
    (Part::Lon, "lon long lng longitude londeg langengrad laengengrad lange longitud longitudine lengtegraad"),
    (Part::X, "x xcoord xcoordinate easting"),
    (Part::Y, "y ycoord ycoordinate northing"),
    (Part::Node, "node nodeid vertex vertexid"),
    (
        Part::Coordinates,
        "coordinates coords latlon latlng latlong latitudelongitude gps wkt geometry geom thegeom pluscode \
         koordinaten coordonnees coordenadas coordinate coordinaten",
    ),
    (Part::Link, "maplink mapslink googlemaps googlemapslink maps map link url lien enlace"),
    (
        Part::Address,
        "address fulladdress addrfull streetaddress adresse anschrift direccion domicilio indirizzo endereco morada \
         adres location position standort ubicacion posizione localizacao locatie",
    ),
    (Part::Street, "street addrstreet streetname strasse rue calle via rua straat"),
    (Part::Number, "housenumber addrhousenumber houseno hausnummer hausnr civico huisnummer number numero nr no"),
    (
        Part::Postcode,
        "postcode addrpostcode postalcode zip zipcode plz postleitzahl codepostal codigopostal cp cap cep",
    ),
    (Part::Town, "city addrcity town ort stadt ville ciudad localidad municipio citta comune cidade plaats woonplaats"),
];

const ENDS: [(End, &str); 2] = [
    (
        End::From,
        "from start starting origin home von depart origine desde origen inicio salida partenza \
         origem partida van vertrek",
    ),
    (
        End::To,
        "destination dest end finish to ziel nach ende arrivee hasta destino llegada destinazione \
         arrivo chegada naar bestemming",
    ),
];
/// Alone these say where a row came from, and not where anyone goes.
const ENDS_OF_COORDINATES: [(End, &str); 2] = [(End::From, "source"), (End::To, "target")];
const LINKING_WORDS: [&str; 6] = ["de", "du", "di", "del", "of", "d"];

/// The column, and a rank that is lower for a more exact heading, should two mean the same.
pub fn column_of(heading: &str) -> Option<(Column, usize)> {
    // "Latitude (start)" needs its brackets, and "Latitude (°N)" must do without them.
    let without_brackets = heading.split(['(', '[']).next()?;
    at_an_end(&letters(heading)).or_else(|| meaning(&letters(without_brackets)))
}

/// A heading such as "End", which could as well be over times of day.
pub fn is_a_bare_end(heading: &str) -> bool {
    ENDS.iter().any(|(_, marks)| rank(marks, &letters(heading)).is_some())
}

fn letters(heading: &str) -> String {
    fold(heading).chars().filter(char::is_ascii_alphanumeric).collect()
}

fn rank(headings: &str, word: &str) -> Option<usize> {
    headings.split_whitespace().position(|heading| heading == word)
}

fn meaning(word: &str) -> Option<(Column, usize)> {
    let plain = PLAIN.iter().find_map(|(column, headings)| Some((*column, rank(headings, word)?)));
    plain.or_else(|| part(word, End::Only)).or_else(|| at_an_end(word))
}

fn at_an_end(word: &str) -> Option<(Column, usize)> {
    if let Some((end, _)) = ENDS.iter().find(|(_, marks)| rank(marks, word).is_some()) {
        return Some((Column::At(*end, Part::Address), usize::MAX));
    }
    let marks =
        ENDS.iter().chain(&ENDS_OF_COORDINATES).flat_map(|(end, marks)| marks.split(' ').map(|mark| (*end, mark)));
    marks.into_iter().find_map(|(end, mark)| {
        let rest = word.strip_prefix(mark).or_else(|| word.strip_suffix(mark))?;
        part(rest, end).or_else(|| LINKING_WORDS.iter().find_map(|link| part(rest.strip_suffix(link)?, end)))
    })
}

fn part(word: &str, end: End) -> Option<(Column, usize)> {
    let (part, rank) = PARTS.iter().find_map(|(part, headings)| Some((*part, rank(headings, word)?)))?;
    // Two columns of latitudes are a fault, whatever they are called.
    Some((Column::At(end, part), if part <= Part::Node { 0 } else { rank }))
}

impl Column {
    /// A heading that means it.
    pub fn heading(self) -> String {
        let first = |headings: &'static str| headings.split(' ').next().unwrap_or("");
        match self {
            Self::Hours => "hours".into(),
            Self::At(end, part) => {
                let end = ENDS.iter().find(|(known, _)| *known == end).map_or("", |(_, marks)| first(marks));
                let part = PARTS.iter().find(|(known, _)| *known == part).map_or("", |(_, headings)| first(headings));
                format!("{end} {}", part.replace("maplink", "map link").replace("housenumber", "house number"))
                    .trim()
                    .to_owned()
            }
            _ => PLAIN.iter().find(|(known, _)| *known == self).map_or("", |(_, headings)| first(headings)).to_owned(),
        }
    }
}
