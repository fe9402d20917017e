use super::measures::{kmh, metres};
use super::*;
use crate::import::osm::tags::Tags;
use crate::map::{Access, Conditional, InForce, Locality, Passage, Setting, Speed, Traffic, TurnRule};

const TRAFFIC: [(Traffic, char); 3] = [(Traffic::Foot, 'w'), (Traffic::Bike, 'b'), (Traffic::Car, 'c')];

/// Tags are `key=value`, between bars.
fn with_tags<T>(text: &str, read: impl FnOnce(Tags<'_>) -> T) -> T {
    read(Tags(&text.split('|').filter_map(|tag| tag.split_once('=')).collect::<Vec<_>>()))
}

/// The letter, with `?` if limited and `!` if private; nothing if closed.
fn marked(letter: char, access: Access) -> String {
    match access {
        Access::Open => format!("{letter}"),
        Access::Limited => format!("{letter}?"),
        Access::Private => format!("{letter}!"),
        Access::Closed => String::new(),
    }
}

fn at<T: Copy>(rules: &Conditional<T>, when: &str) -> T {
    let holding =
        rules.conditions.iter().filter(|condition| condition.holds_at(when.parse().unwrap(), &Locality::default()));
    *rules.under(&holding.cloned().collect::<InForce>())
}

/// Who may go along the way, then against it. A pushed bike is `p`.
fn users(tags: &str, when: &str) -> String {
    let Some(rules) = with_tags(tags, way_rules) else { return "/".into() };
    let on_side = |side: usize| {
        let each = TRAFFIC.map(|(traffic, letter)| {
            let passage = at(&rules, when).passages.get(traffic)[side];
            marked(if traffic == Traffic::Bike && passage.is_on_foot { 'p' } else { letter }, passage.access)
        });
        each.concat()
    };
    format!("{}/{}", on_side(0), on_side(1))
}

const A_FRIDAY_NOON_IN_JANUARY: &str = "2027-01-15T12:00";

#[test]
fn the_most_specific_tag_decides_who_may_go_which_way() {
    let cases = [
        ("highway=residential", "wbc/wbc"),
        ("highway=residential|oneway=yes", "wbc/wp"),
        ("highway=residential|oneway=-1", "wp/wbc"),
        ("highway=residential|oneway:vehicle=yes", "wbc/wp"),
        ("highway=residential|oneway=yes|oneway:bicycle=no", "wbc/wb"),
        ("highway=residential|oneway=yes|cycleway:left=opposite_lane", "wbc/wb"),
        ("highway=residential|oneway=yes|cycleway:left:oneway=-1", "wbc/wb"),
        ("highway=residential|oneway=-1|cycleway:left:oneway=-1", "wp/wbc"),
        ("highway=residential|oneway=-1|cycleway:right:oneway=yes", "wb/wbc"),
        ("highway=primary|junction=roundabout", "wbc/wp"),
        ("highway=primary|junction=roundabout|oneway=no", "wbc/wbc"),
        ("highway=motorway", "c/"),
        ("highway=trunk|oneway=yes|maxspeed=80", "w?b?c/w?p?"),
        ("highway=trunk|oneway=yes|maxspeed=50", "wbc/wp"),
        ("highway=trunk|oneway=yes|maxspeed=80|foot=no|cycleway=lane", "bc/"),
        ("highway=trunk|motorroad=yes", "c/c"),
        ("highway=service|access=private", "w!b!c!/w!b!c!"),
        ("highway=service|access=no", "/"),
        ("highway=service|access=no|foot=yes", "wp/wp"),
        ("highway=service|access=customers", "w?b?c?/w?b?c?"),
        ("highway=residential|motor_vehicle=destination", "wbc?/wbc?"),
        ("highway=track|vehicle=forestry", "wpc!/wpc!"),
        ("highway=residential|vehicle=no|bicycle=yes", "wb/wb"),
        ("highway=residential|motor_vehicle=no|motorcar=yes", "wbc/wbc"),
        ("highway=residential|motor_vehicle:backward=no", "wbc/wb"),
        ("highway=residential|access:backward=no", "wbc/"),
        ("highway=residential|access:forward=no|foot=yes", "wp/wbc"),
        ("highway=footway|access=yes", "wp/wp"),
        ("highway=footway|bicycle=yes", "wb/wb"),
        ("highway=cycleway", "b/b"),
        ("highway=cycleway|foot=designated", "wb/wb"),
        ("highway=cycleway|segregated=no", "wb/wb"),
        ("highway=path|bicycle=dismount", "wp/wp"),
        ("highway=steps|bicycle=yes", "wp/wp"),
        ("highway=steps|conveying=forward", "wp/"),
        ("highway=footway|conveying=backward", "/wp"),
        ("highway=steps|conveying=reversible", "wp/wp"),
        ("highway=bridleway", "/"),
        ("highway=bridleway|designation=public_bridleway", "wb/wb"),
        ("highway=service|access=private|designation=public_footpath", "wpc!/wpc!"),
        ("highway=construction|foot=yes", "/"),
        ("route=ferry|motor_vehicle=yes|bicycle=no", "wc/wc"),
    ];
    for (tags, expected) in cases {
        assert_eq!(users(tags, A_FRIDAY_NOON_IN_JANUARY), expected, "{tags}");
    }
}

#[test]
fn unfit_ways_are_closed_whatever_the_law_says() {
    let cases = [
        ("highway=track|smoothness=impassable|motorcar=yes", "wp/wp"),
        ("highway=track|smoothness=very_horrible", "wb/wb"),
        ("highway=track|impassable=yes", "/"),
        ("highway=residential|maxwidth=1,5", "wb/wb"),
        ("highway=residential|maxwidth=6'6\"", "wbc/wbc"),
        ("highway=residential|width=1.2 m", "wb/wb"),
        ("highway=service|maxheight=5'", "wb/wb"),
        ("highway=service|maxheight=default", "wbc/wbc"),
        ("highway=path|sac_scale=demanding_mountain_hiking", "wb/wb"),
        ("highway=path|sac_scale=alpine_hiking|foot=yes", "/"),
        ("highway=path|via_ferrata_scale=2", "/"),
        ("highway=via_ferrata", "/"),
    ];
    for (tags, expected) in cases {
        assert_eq!(users(tags, A_FRIDAY_NOON_IN_JANUARY), expected, "{tags}");
    }
}

#[test]
fn conditions_on_dates_and_times_count_and_others_do_not() {
    // On that Friday noon, and on a Sunday evening in July.
    let cases = [
        ("motor_vehicle:conditional=no @ (Nov-Apr)", "wb/wb", "wbc/wbc"),
        ("access:conditional=no @ winter", "/", "wbc/wbc"),
        ("access:conditional=no @ (2026 Dec 01-2027 Feb 28)", "/", "wbc/wbc"),
        ("vehicle=no|vehicle:conditional=yes @ (Sa 10:00-14:00; Su 18:00-23:00)", "wp/wp", "wbc/wbc"),
        ("access=no|access:conditional=destination @ Mo-Fr 06:00-13:00", "w?b?c?/w?b?c?", "/"),
        ("oneway:conditional=yes @ (Mo-Fr 7:00-13:00); -1 @ (Su)", "wbc/wp", "wp/wbc"),
        ("motorcar:conditional=no @ Jan; yes @ Fr", "wbc/wbc", "wbc/wbc"),
        ("motorcar:conditional=no @ (Jul AND Su)", "wbc/wbc", "wb/wb"),
        ("motorcar:conditional=no @ (Jul AND weight>7.5)", "wbc/wbc", "wbc/wbc"),
        ("motorcar:conditional=no @ wet", "wbc/wbc", "wbc/wbc"),
    ];
    for (tags, in_january, in_july) in cases {
        let tags = format!("highway=residential|{tags}");
        assert_eq!(
            [A_FRIDAY_NOON_IN_JANUARY, "2027-07-18T20:00"].map(|when| users(&tags, when)),
            [in_january, in_july],
            "{tags}"
        );
    }
}

#[test]
fn barriers_and_doors_let_past_only_those_who_can_and_may() {
    let cases = [
        ("barrier=bollard", "wb"),
        ("barrier=bollard|motor_vehicle=yes", "wbc"),
        ("barrier=gate", "wbc"),
        ("barrier=gate;bollard", "wb"),
        ("barrier=guard_rail", "wb"),
        ("barrier=something_new", "wb"),
        ("barrier=gate|access=private", "w!b!c!"),
        ("barrier=gate|locked=yes", "w!b!c!"),
        ("barrier=gate|access=private|foot=yes", "wbc!"),
        ("barrier=lift_gate|motor_vehicle=customers", "wbc?"),
        ("barrier=height_restrictor|maxheight=1.5", "wb"),
        ("barrier=stile", "w"),
        ("barrier=wall", ""),
        ("entrance=yes|access=private", "w!b!c!"),
        ("door=hinged|access=no", "w!b!c!"),
        ("barrier=gate|motor_vehicle=no", "wb"),
        ("highway=crossing|foot=no", "wbc"),
        ("amenity=parking|access=private", "wbc"),
    ];
    for (tags, expected) in cases {
        let rules = with_tags(tags, node_rules).map_or(crate::map::NodeRules::FREE, |rules| *rules.usual());
        assert_eq!(
            TRAFFIC.map(|(traffic, letter)| marked(letter, rules.access.get(traffic))).concat(),
            expected,
            "{tags}"
        );
    }
}

#[test]
fn a_restriction_binds_the_vehicles_that_it_names() {
    let no = Some(TurnRule::No);
    let only = Some(TurnRule::Only);
    // For a bike, then for a car.
    let cases = [
        ("type=restriction|restriction=no_left_turn", [no, no]),
        ("type=restriction|restriction=only_straight_on|except=psv;bicycle", [None, only]),
        ("type=restriction|restriction=no_u_turn|except=motorcar", [no, None]),
        ("type=restriction|restriction:motorcar=no_right_turn", [None, no]),
        ("type=restriction|restriction:bicycle=only_right_turn", [only, None]),
        ("type=restriction|restriction:hgv=no_left_turn", [None, None]),
        ("type=restriction:hgv|restriction=no_left_turn", [None, None]),
        ("type=restriction|restriction=no_right_turn_on_red", [None, None]),
        ("type=restriction|restriction:conditional=no_left_turn @ (Mo-Fr 11:00-13:00)", [no, no]),
        ("type=restriction|restriction=no_left_turn|restriction:conditional=none @ Fr", [None, None]),
    ];
    for (tags, expected) in cases {
        let rule = with_tags(tags, turn_rule).map(|rule| at(&rule, A_FRIDAY_NOON_IN_JANUARY));
        assert_eq!(rule.map_or([None; 2], |rule| [rule.bike, rule.car]), expected, "{tags}");
    }
}

#[test]
fn speed_follows_the_limit_the_class_and_the_surface() {
    let along = |tags: &str, traffic: Traffic| -> Passage {
        with_tags(tags, way_rules).unwrap().usual().passages.get(traffic)[0]
    };
    let cases = [
        ("highway=primary|maxspeed=50", Traffic::Car, 40.0),
        ("highway=primary|maxspeed=100|maxspeed:forward=50", Traffic::Car, 40.0),
        ("highway=primary|maxspeed=100|surface=cobblestone", Traffic::Car, 30.0),
        ("highway=residential", Traffic::Car, 25.0),
        ("highway=residential|surface=gravel", Traffic::Bike, 7.0),
        ("highway=footway", Traffic::Bike, 4.8),
        ("highway=steps", Traffic::Bike, 2.0),
        ("highway=steps", Traffic::Foot, 4.8),
    ];
    for (tags, traffic, expected) in cases {
        assert_eq!(along(tags, traffic).speed, Speed::from_kmh(expected), "{tags}");
    }
}

#[test]
fn no_one_steps_on_to_a_motorroad_a_tunnel_or_a_ferry() {
    let tags =
        ["highway=trunk|motorroad=yes", "highway=primary|tunnel=yes", "route=ferry", "highway=path|bridge=viaduct"];
    let settings = tags.map(|tags| with_tags(tags, way_rules).unwrap().usual().setting);
    assert_eq!(settings, [Setting::Sealed, Setting::Sealed, Setting::Ferry, Setting::Bridge]);
}

#[test]
fn measures_are_read_in_any_spelling() {
    let speeds = ["50", "30 mph", "DE:urban", "signals", "0"].map(|text| kmh(text).map(f64::round));
    assert_eq!(speeds, [Some(50.0), Some(48.0), Some(50.0), None, None]);
    let lengths =
        ["2", "2,5 m", "180 cm", "6'6\"", "10 ft", "wide"].map(|text| metres(text).map(|m| (m * 100.0).round()));
    assert_eq!(lengths, [Some(200.0), Some(250.0), Some(180.0), Some(198.0), Some(305.0), None]);
    for text in
        ["90", "01:30", "1:30:00", "PT1H30M", "pt90m", "PT5400S", "P0DT1H30M", "1h30", "1 h 30 min", "1,5 hours"]
    {
        assert_eq!(duration_seconds(text), Some(5400.0), "{text}");
    }
    assert_eq!(["P1D", "soon", "0", "NaN", "-5"].map(duration_seconds), [Some(86_400.0), None, None, None, None]);
}
