//! Positions as people paste them: coordinates in any notation, plus codes, and map links.

mod codes;
mod degrees;
mod links;

pub use degrees::sexagesimal;

use crate::geometry::Point;

/// Gives `(lon, lat)`, or an error that goes on from the text. None for what must be searched for.
/// A short plus code is read only where there is a map to be `near`.
pub fn pasted_position(text: &str, near: Option<Point>) -> Option<Result<Point, String>> {
    let text = text.trim();
    if is_link(text) {
        return if links::words(text).is_some() { None } else { Some(links::position(text, near)) };
    }
    let code = text.split([' ', ',']).next().and_then(|code| codes::plus_code(code, near));
    code.or_else(|| degrees::pair(text)).map(Ok)
}

/// What to search a map for: the text itself, or the address in a link.
pub fn searched_words(text: &str) -> String {
    let in_a_link = if is_link(text.trim()) { links::words(text.trim()) } else { None };
    in_a_link.unwrap_or_else(|| text.to_owned())
}

pub fn is_link(text: &str) -> bool {
    let has_host = text.split_once('/').is_some_and(|(host, _)| {
        !host.contains(' ') && [".com", ".org", ".gl", ".ly", ".codes"].iter().any(|ending| host.ends_with(ending))
    });
    text.contains("://") || text.starts_with("geo:") || has_host
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{great_circle, xy};

    const SPOT: Point = xy(-15.4375, 28.125);

    fn metres_from(spot: Point, text: &str) -> f64 {
        great_circle(pasted_position(text, Some(spot + xy(0.2, -0.3))).expect(text).expect(text), spot)
    }

    #[test]
    fn coordinates_and_links_give_the_place_and_not_the_view() {
        let pasted = [
            "28.125, -15.4375",
            "(28.125 -15.4375)",
            "28,125; -15,4375",
            "28°7'30\"N 15°26'15\"W",
            "W 15.4375 N 28.125",
            "geo:28.125,-15.4375?z=17",
            "geo:0,0?q=28.125,-15.4375(Our+spot)",
            "https://www.openstreetmap.org/#map=17/28.125/-15.4375",
            "https://www.openstreetmap.org/?mlat=28.125&mlon=-15.4375#map=12/28.0/-15.0",
            "https://www.openstreetmap.org/directions?route=28.0%2C-15.0%3B28.125%2C-15.4375#map=9/27/-15",
            "https://www.google.com/maps/@28.125,-15.4375,15z",
            "https://www.google.com/maps/place/X/@28.0,-15.0,15z/data=!3d28.125!4d-15.4375",
            "https://www.google.com/maps/place/X/@28.0,-15.0,15z/data=!8m2!3d27.5!4d-15.1\
             !3m5!8m2!3d28.125!4d-15.4375?hl=es",
            "https://www.google.com/maps/place/28.125,-15.4375/@28.0,-15.0,15z",
            "https://www.google.com/maps/place/28%C2%B007'30.0%22N+15%C2%B026'15.0%22W/@28.0,-15.0,15z",
            "https://www.google.com/maps/search/28.125,+-15.4375?entry=tts",
            "https://www.google.com/maps/search/?api=1&query=28.125%2C-15.4375",
            "https://www.google.com/maps/dir/28.0,-15.0/28.125,-15.4375/@28.06,-15.2,12z",
            "https://www.google.com/maps/dir/A/B/@28.06,-15.2,12z/data=!2m2!1d-15.0!2d28.0!2m2!1d-15.4375!2d28.125!3e2",
            "https://www.google.com/maps/dir/?api=1&origin=28.0,-15.0&destination=28.125,-15.4375",
            "https://maps.apple.com/?ll=28.125%2C-15.4375&q=Pin",
            "https://maps.apple.com/?saddr=28.0,-15.0&daddr=28.125,-15.4375&sll=27,-15",
        ];
        for text in pasted {
            assert!(metres_from(SPOT, text) < 0.01, "{text}");
        }
    }

    /// The examples are those of each code's own description.
    #[test]
    fn codes_are_read_whole_or_short() {
        assert!(metres_from(xy(0.055, 51.511), "https://osm.org/go/0EEQjE--?m") < 150.0);
        for code in ["8FVC9G8F+6X", "9g8f+6x Zürich", "https://plus.codes/8FVC9G8F+6X"] {
            assert!(metres_from(xy(8.524_937_5, 47.365_562_5), code) < 0.01, "{code}");
        }
    }

    #[test]
    fn what_cannot_be_read_says_why() {
        let fault = |text| pasted_position(text, None).unwrap().unwrap_err();
        assert!(fault("https://maps.app.goo.gl/AbC123").contains("shortened"));
        assert!(fault("https://www.google.com/maps/dir///@28.06,-15.2,12z").contains("no coordinates"));
        assert!(
            ["Calle Mayor 12", "12", "NEWS", "C/ Real 5", "50° 30'"]
                .iter()
                .all(|text| pasted_position(text, None).is_none())
        );
    }

    #[test]
    fn a_link_that_names_a_street_is_searched_for() {
        for link in [
            "geo:0,0?q=Mill+Lane+3",
            "geo:50.1,8.2?q=Mill%20Lane%203(Home)",
            "https://maps.apple.com/?daddr=Mill+Lane+3&sll=50.1,8.2",
            "https://www.google.com/maps/search/Mill+Lane+3/@50.1,8.2,15z",
            "https://www.openstreetmap.org/search?query=Mill%20Lane%203#map=15/50.1/8.2",
        ] {
            assert_eq!((pasted_position(link, None), searched_words(link).as_str()), (None, "Mill Lane 3"), "{link}");
        }
        assert!(pasted_position("geo:0,0", None).unwrap().is_err());
    }
}
