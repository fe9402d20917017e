use super::*;
use crate::geometry::xy;
use jiff::civil::date;

/// From Saturday 9 March 2024 to the Monday, as "day hour" pairs.
fn weekend(text: &str) -> Option<String> {
    let [from, until] = [9, 11].map(|day| jiff::civil::date(2024, 3, day).at(0, 0, 0, 0));
    let spells = Hours::of_place(text)?.open_spells(from..until, &Locality::default())?;
    let said = |spell: &Range<DateTime>| format!("{}-{}", spell.start.strftime("%a%H"), spell.end.strftime("%a%H"));
    Some(spells.iter().map(said).collect::<Vec<_>>().join(" "))
}

#[test]
fn open_spells_run_on_past_midnight_and_past_a_change_of_rule() {
    assert_eq!(weekend("Fr,Sa 20:00-02:00").unwrap(), "Sat00-Sat02 Sat20-Sun02");
    assert_eq!(weekend("Sa 10:00-24:00; Su 00:00-03:00 \"late\"").unwrap(), "Sat10-Sun03");
    assert_eq!(weekend("Mo-Fr 09:00-17:00").unwrap(), "");
    assert_eq!(weekend("Su off").unwrap(), "Sat00-Sun00");
    assert_eq!(["\"by appointment\"", "evenings", "Sa unknown"].map(weekend), [None, None, None]);
}

#[test]
fn only_hours_that_close_every_day_are_always_closed() {
    for text in ["closed", "off", "Closed", "Mo-Su off", "24/7 closed", "closed \"burnt down\"", "Mo-Fr off; Sa,Su off"]
    {
        assert!(Hours::are_always_closed(text), "{text}");
    }
    for text in ["Su off", "Mo-Fr 09:00-17:00; Sa off", "Nov-Mar closed", "coffee time", "24/7", ""] {
        assert!(!Hours::are_always_closed(text), "{text}");
    }
}

#[test]
fn a_night_belongs_to_the_day_on_which_it_began() {
    assert_eq!(weekend("Fr-Sa 10:00-03:00; Su 13:00-21:00").unwrap(), "Sat00-Sat03 Sat10-Sun03 Sun13-Sun21");
    assert_eq!(weekend("18:00-02:00; Su off").unwrap(), "Sat00-Sat02 Sat18-Sun02");
    assert_eq!(weekend("Mo-Su 18:00-02:00; Sa 10:00-14:00").unwrap(), "Sat00-Sat02 Sat10-Sat14 Sun18-Mon00");
}

#[test]
fn hours_are_read_as_their_writer_meant_them() {
    for (text, expected) in [
        ("Mo-Fr 09:00-17:00; Sa, Su off", ""),
        ("Mo, We, Sa 09:00-17:00", "Sat09-Sat17"),
        ("Sa, PH 09:00-12:00, 14:00-17:00, Su 10:00-11:00", "Sat09-Sat12 Sat14-Sat17 Sun10-Sun11"),
        ("10:00-12:00; Mar 09, Mar 10 off", ""),
        ("10:00-12:00; Feb, Mar off", ""),
        ("Sa[1], Su[2] 10:00-12:00", "Sun10-Sun12"),
        ("Mo–Sa 08:00 – 16:00;", "Sat08-Sat16"),
        ("Mon - Sat: 9am-5pm Sunday 11-2 PM", "Sat09-Sat17 Sun11-Sun14"),
        ("Sat 5-11pm, Sun 12pm-12am", "Sat17-Sat23 Sun12-Mon00"),
        ("Fr 9.30-17.00,Sa 9-13", "Sat09-Sat13"),
        ("Mo-Sa 09:00-13:00; 16:00-20:00", "Sat09-Sat13 Sat16-Sat20"),
        ("Sa 09:00-17:00; 12:00-13:00 off", "Sat09-Sat12 Sat13-Sat17"),
        ("Sa 09:00-17:00 || \"by appointment\"", "Sat09-Sat17"),
        ("Mar 01-10: Su 09:00-17:00", "Sun09-Sun17"),
    ] {
        assert_eq!(weekend(text).as_deref(), Some(expected), "{text}");
    }
    for text in ["Dec 25, Su off", "Mo-Sa 9-5", "Mo-Fr 09:00-17:00; Sa \"on request\""] {
        assert_eq!(weekend(text), None, "{text}");
    }
}

#[test]
fn holidays_and_the_sun_are_those_of_the_place() {
    let is_open = |text: &str, [lat, lon]: [f64; 2], when: DateTime| {
        Hours::of_place(text).unwrap().hold_at(when, &Locality::at(xy(lon, lat)))
    };
    let [paris, oslo, tromso] = [[48.85, 2.35], [59.9, 10.7], [69.65, 18.96]];
    for text in ["09:00-18:00; PH off", "09:00-18:00; Jul PH off"] {
        assert_eq!([paris, oslo].map(|spot| is_open(text, spot, date(2026, 7, 14).at(12, 0, 0, 0))), [false, true]);
    }
    let daylight = |spot, when| is_open("sunrise-sunset", spot, when);
    assert_eq!([22, 23].map(|hour| daylight(oslo, date(2026, 6, 18).at(hour, 0, 0, 0))), [true, false]);
    assert_eq!([6, 12].map(|month| daylight(tromso, date(2026, month, 18).at(12, 30, 0, 0))), [true, false]);
    assert!(!is_open("17:00-sunset", oslo, date(2026, 12, 18).at(20, 0, 0, 0)));
}

#[test]
fn no_cut_or_mutated_text_panics() {
    let whole: Vec<char> =
        "Apr-Oct: Mon–Fr 9.30am-(sunset-01:00), Sa[1], PH 9-17 \"é\"; Dec 24 off || 24/7".chars().collect();
    let mut random = fastrand::Rng::with_seed(23);
    let mut read = 0;
    for _ in 0..3000 {
        let start = random.usize(..whole.len());
        let mut text = whole[start..random.usize(start..=whole.len())].to_vec();
        text.insert(random.usize(..=text.len()), whole[random.usize(..whole.len())]);
        read += usize::from(weekend(&String::from_iter(text)).is_some());
    }
    assert!(read > 10);
}
