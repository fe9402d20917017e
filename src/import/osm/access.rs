//! Who may go where, in which direction and how fast, after the OpenStreetMap wiki's defaults.

use super::tags::Tags;
use crate::map::{Modes, Rules};

/// For a ferry that states no duration.
const FERRY_KMH: f64 = 15.0;

/// The access keys of a mode, the most specific first, without `access` itself.
fn keys(mode: Modes) -> &'static [&'static str] {
    match mode {
        Modes::WALK => &["foot"],
        Modes::BIKE => &["bicycle", "vehicle"],
        _ => &["motorcar", "motor_vehicle", "vehicle"],
    }
}

fn permits(value: &str) -> Option<bool> {
    let one = |value: &str| match value.trim() {
        "yes" | "designated" | "permissive" | "destination" | "customers" | "official" | "dismount" | "discouraged" => {
            Some(true)
        }
        "no" | "private" | "permit" | "delivery" | "agricultural" | "forestry" | "military" | "emergency" | "psv"
        | "bus" | "use_sidepath" | "restricted" | "residents" => Some(false),
        _ => None,
    };
    value.split(';').filter_map(one).max()
}

/// What the most specific key says. With a `side`, `key:forward` or `key:backward` comes before `key`.
fn specific(tags: Tags<'_>, mode: Modes, side: Option<&str>) -> Option<bool> {
    keys(mode).iter().find_map(|key| {
        let sided = tags.0.iter().find(|(known, _)| side.is_some() && known.strip_prefix(key) == side);
        sided.map(|&(_, value)| value).or_else(|| tags.get(key)).and_then(permits)
    })
}

/// The modes that a class of way is open to by default, and a car's speed on it in km/h.
fn class(tags: Tags<'_>) -> Option<([bool; 3], f64)> {
    const ALL: [bool; 3] = [true; 3];
    const FOOT: [bool; 3] = [true, false, false];
    const NOBODY: [bool; 3] = [false; 3];
    let Some(highway) = tags.get("highway") else {
        return match () {
            () if tags.get("route") == Some("ferry") => Some(([true, true, false], FERRY_KMH)),
            () if tags.get("man_made") == Some("pier") || tags.get("railway") == Some("platform") => Some((FOOT, 5.0)),
            () => None,
        };
    };
    let (open, speed) = match highway {
        "motorway" => ([false, false, true], 110.0),
        "motorway_link" => ([false, false, true], 60.0),
        "trunk" => (ALL, 85.0),
        "primary" => (ALL, 60.0),
        "secondary" | "trunk_link" => (ALL, 50.0),
        "tertiary" | "primary_link" | "secondary_link" => (ALL, 40.0),
        "residential" | "unclassified" | "tertiary_link" | "road" => (ALL, 30.0),
        "service" if tags.get("service") == Some("emergency_access") => ([true, true, false], 15.0),
        "service" | "track" => (ALL, 15.0),
        "living_street" => (ALL, 10.0),
        "path" => ([true, true, false], 10.0),
        "cycleway" => ([false, true, false], 10.0),
        "footway" | "pedestrian" | "steps" | "corridor" | "platform" | "elevator" | "crossing" => (FOOT, 5.0),
        "bridleway" | "busway" | "bus_guideway" => (NOBODY, 20.0),
        _ => return None,
    };
    let has_sidewalk = ["sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"]
        .iter()
        .any(|key| matches!(tags.get(key), Some("both" | "left" | "right" | "yes")));
    let people_allowed = !tags.affirms("motorroad");
    Some(([open[0] && people_allowed || has_sidewalk, open[1] && people_allowed, open[2]], speed))
}

/// Along and against the way.
fn directions(tags: Tags<'_>, mode: Modes) -> [bool; 2] {
    let stated = |key| match tags.get(key)? {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some([true, true]),
        "reversible" => Some([false, false]),
        _ => None,
    };
    let general = || {
        let implied = matches!(tags.get("junction"), Some("roundabout" | "circular"))
            || matches!(tags.get("highway"), Some("motorway" | "motorway_link"));
        stated("oneway").or(implied.then_some([true, false]))
    };
    let contraflow = |&(key, value): &(&str, &str)| {
        key.starts_with("cycleway")
            && (value.starts_with("opposite") || key.ends_with(":oneway") && matches!(value, "-1" | "no"))
    };
    let found = match mode {
        Modes::WALK => stated("oneway:foot"),
        Modes::BIKE => {
            stated("oneway:bicycle").or_else(|| if tags.0.iter().any(contraflow) { None } else { general() })
        }
        _ => stated("oneway:motorcar").or_else(|| stated("oneway:motor_vehicle")).or_else(general),
    };
    found.unwrap_or([true, true])
}

fn kmh(maxspeed: &str) -> Option<f64> {
    let first = maxspeed.split(';').next()?.trim();
    let digits = first.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(first.len());
    let speed = match (first[..digits].parse::<f64>(), first[digits..].trim()) {
        (Ok(number), "mph") => number * 1.609_344,
        (Ok(number), "knots") => number * 1.852,
        (Ok(number), _) => number,
        (_, words) => match words.rsplit(':').next()? {
            "walk" | "living_street" => 7.0,
            "30" | "zone30" => 30.0,
            "urban" => 50.0,
            "rural" => 90.0,
            "none" | "motorway" => 130.0,
            _ => return None,
        },
    };
    (1.0..=300.0).contains(&speed).then_some(speed)
}

/// A ferry's `duration`, given as minutes, `hh:mm` or `hh:mm:ss`.
pub fn ferry_seconds(tags: Tags<'_>) -> Option<f32> {
    let parts: Vec<f32> =
        tags.get("duration")?.split(':').map(|part| part.trim().parse().ok()).collect::<Option<_>>()?;
    let seconds = match parts[..] {
        [minutes] => minutes * 60.0,
        [hours, minutes] => hours * 3600.0 + minutes * 60.0,
        [hours, minutes, seconds] => hours * 3600.0 + minutes * 60.0 + seconds,
        _ => return None,
    };
    (seconds > 0.0).then_some(seconds)
}

/// The rules of a way that some mode may use.
pub fn street_rules(tags: Tags<'_>) -> Option<Rules> {
    let (by_default, usual_speed) = class(tags)?;
    let highway = tags.get("highway");
    // `access=yes` lifts a ban; it does not make a footway a road.
    let generally = tags.get("access").and_then(permits).unwrap_or(true);
    let mut rules = Rules::default();
    for (side, suffix) in [":forward", ":backward"].into_iter().enumerate() {
        for (mode, usually) in Modes::EACH.into_iter().zip(by_default) {
            let passable = mode != Modes::CAR || highway != Some("steps");
            if passable
                && specific(tags, mode, Some(suffix)).unwrap_or(usually && generally)
                && directions(tags, mode)[side]
            {
                rules.open_to[side].add(mode);
            }
        }
        let limit =
            [["maxspeed:forward", "maxspeed:backward"][side], "maxspeed"].iter().find_map(|key| kmh(tags.get(key)?));
        rules.speed[side] = (limit.unwrap_or(usual_speed) * 10.0).round() as u16;
    }
    let is_ferry = highway.is_none() && tags.get("route") == Some("ferry");
    let flags = [
        (is_ferry, Rules::FERRY),
        (is_ferry || tags.is_tunnel() || matches!(highway, Some("motorway" | "motorway_link")), Rules::NO_JOINING),
        (tags.get("bicycle") == Some("dismount"), Rules::DISMOUNT),
    ];
    rules.flags = flags.iter().filter(|(applies, _)| *applies).map(|(_, flag)| flag).sum();
    (rules.open_to != [Modes::NONE; 2]).then_some(rules)
}

/// The modes that a node stops.
pub fn barred_modes(tags: Tags<'_>) -> Modes {
    let mut barred = Modes::NONE;
    let Some(barrier) = tags.get("barrier") else { return barred };
    let passes = match barrier {
        "wall" | "fence" | "hedge" | "retaining_wall" | "city_wall" | "ditch" => [false; 3],
        "stile" | "kissing_gate" | "turnstile" | "full-height_turnstile" => [true, false, false],
        "bollard" | "block" | "cycle_barrier" | "chain" | "bus_trap" | "sump_buster" | "jersey_barrier" | "planter"
        | "log" | "debris" | "rope" | "motorcycle_barrier" | "horse_stile" | "yes" => [true, true, false],
        _ => [tags.get("locked") != Some("yes"); 3],
    };
    let generally = tags.get("access").and_then(permits).unwrap_or(true);
    for (mode, usually) in Modes::EACH.into_iter().zip(passes) {
        if !specific(tags, mode, None).unwrap_or(usually && generally) {
            barred.add(mode);
        }
    }
    barred
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_tags<T>(text: &str, read: impl FnOnce(Tags<'_>) -> T) -> T {
        read(Tags(&text.split(' ').filter_map(|tag| tag.split_once('=')).collect::<Vec<_>>()))
    }

    fn letters(modes: Modes) -> String {
        Modes::EACH
            .into_iter()
            .zip("wbc".chars())
            .filter(|(mode, _)| modes.has(*mode))
            .map(|(_, letter)| letter)
            .collect()
    }

    #[test]
    fn the_most_specific_tag_decides_who_may_go_which_way() {
        let cases = [
            ("highway=residential", "wbc/wbc"),
            ("highway=residential oneway=yes", "wbc/w"),
            ("highway=residential oneway=-1", "w/wbc"),
            ("highway=residential oneway=yes oneway:bicycle=no", "wbc/wb"),
            ("highway=residential oneway=yes cycleway:left=opposite_lane", "wbc/wb"),
            ("highway=primary junction=roundabout", "wbc/w"),
            ("highway=primary junction=roundabout oneway=no", "wbc/wbc"),
            ("highway=motorway", "c/"),
            ("highway=trunk motorroad=yes", "c/c"),
            ("highway=service access=private", "/"),
            ("highway=service access=no foot=yes", "w/w"),
            ("highway=residential vehicle=no bicycle=yes", "wb/wb"),
            ("highway=residential motor_vehicle=no motorcar=yes", "wbc/wbc"),
            ("highway=residential motor_vehicle:backward=no", "wbc/wb"),
            ("highway=residential access=destination", "wbc/wbc"),
            ("highway=footway access=yes", "w/w"),
            ("highway=cycleway foot=designated", "wb/wb"),
            ("highway=construction foot=yes", "/"),
            ("route=ferry motor_vehicle=yes bicycle=no", "wc/wc"),
        ];
        for (tags, expected) in cases {
            let open = with_tags(tags, street_rules).unwrap_or_default().open_to.map(letters);
            assert_eq!(open.join("/"), expected, "{tags}");
        }
    }

    #[test]
    fn barriers_stop_the_modes_that_cannot_pass_them() {
        let cases = [
            ("barrier=bollard", "c"),
            ("barrier=bollard motor_vehicle=yes", ""),
            ("barrier=gate", ""),
            ("barrier=gate access=private", "wbc"),
            ("barrier=gate access=private foot=yes", "bc"),
            ("barrier=stile", "bc"),
        ];
        for (tags, expected) in cases {
            assert_eq!(letters(with_tags(tags, barred_modes)), expected, "{tags}");
        }
    }

    #[test]
    fn speed_limits_are_read_in_any_unit() {
        let speeds = ["50", "30 mph", "DE:urban", "signals", "0"].map(|text| kmh(text).map(f64::round));
        assert_eq!(speeds, [Some(50.0), Some(48.0), Some(50.0), None, None]);
    }
}
