use super::*;
use crate::import::HELSINKI;
use crate::support::Control;
use crate::testing::*;

/// Two invented towns, 20 km apart. Only the western one's addresses name their town.
fn towns() -> Map {
    let west = "addr:city=Westheim addr:postcode=11111";
    let xml = osm(&format!(
        "n1 0 0 place=town name=Westheim | n2 20000 0 place=town name=Ostheim | n3 400 0 | n4 20400 0
        n10 100 10 addr:street=Mühlenstraße addr:housenumber=15 {west}
        n11 20100 10 addr:street=Mühlenstraße addr:housenumber=15
        n12 200 10 addr:street=Mühlenstraße addr:housenumber=7a {west}
        n13 300 10 addr:street=Mühlenstraße addr:housenumber=7 {west}
        n14 100 500 addr:street=Calle~Mayor~de~Triana addr:housenumber=12-14
        n15 200 500 addr:street=Avenida~1~de~Mayo addr:housenumber=1
        n16 300 500 addr:street=Calle~1~de~Mayo addr:housenumber=1
        n17 900 900 amenity=cafe name=Mühle | n18 1300 500 addr:street=Saint~Mary~Street addr:housenumber=120
        w1 1,3 highway=residential name=Mühlenstraße | w2 2,4 highway=residential name=Mühlenstraße"
    ));
    read_map(&Scratch::new().write("towns.osm", xml), &Control::default()).unwrap()
}

fn locate(map: &Map, text: &str) -> Result<Point, String> {
    Finder::new(map, &map.places).locate(map, &map.places, text)
}

#[test]
fn an_address_is_found_however_it_is_typed() {
    let map = towns();
    let cases: [(&[&str], (f64, f64)); 8] = [
        (&["Mühlenstraße 15, Westheim", "11111 muehlenstr. 15", "15 Muhlen Strasse WESTHEIM, Germany"], (100.0, 10.0)),
        (&["Mühlenstr 15 Ostheim", "Ostheim, Mühlenstr.15", "Mühlenstraße 15, 22222 Ostheim"], (20100.0, 10.0)),
        (&["Mühlenstr. 7a", "Mühlenstraße 7 A"], (200.0, 10.0)),
        (&["Mühlenstraße Nr. 7"], (300.0, 10.0)),
        (&["C/ Mayor de Triana, nº 12", "calle triana 14", "Mayor Triana 12-14"], (100.0, 500.0)),
        (&["Avda. 1 de Mayo 1", "1, av 1 mayo"], (200.0, 500.0)),
        (&["120 St Mary St", "St. Mary Street 120"], (1300.0, 500.0)),
        (&["Muehle"], (900.0, 900.0)),
    ];
    for (spellings, (east, north)) in cases {
        for text in spellings {
            assert!(great_circle(locate(&map, text).expect(text), town_spot(east, north).into()) < 1.0, "{text}");
        }
    }
}

#[test]
fn what_is_in_doubt_is_never_guessed() {
    let map = towns();
    let doubts = [
        ("Mühlenstraße 15", "Mühlenstraße 15 (Westheim)"),
        ("Mühlenstraße 15", "Mühlenstraße 15 (Ostheim)"),
        ("Mühlenstraße", "several"),
        ("Mühlenstraße 9, Westheim", "the most like it is Mühlenstraße 7"),
        ("Mühlenstraße 7, Ostheim", "is not on this map"),
        ("Mühlenstraße 7, Berlin", "is not on this map"),
        ("Mühlenstraße 7, 99999", "is not on this map"),
        ("Mülenstraße 7", "the most like it is Mühlenstraße 7 "),
        ("", "is not on this map"),
    ];
    for (text, expected) in doubts {
        let fault = locate(&map, text).expect_err(text);
        assert!(fault.contains(expected), "{text}: {fault}");
    }
}

#[test]
fn suggestions_name_the_kind_and_the_town_and_a_spot_has_a_name() {
    let map = read_map(HELSINKI.as_ref(), &Control::default()).unwrap();
    let finder = Finder::new(&map, &map.places);
    let first = |text: &str| finder.search(&map, &map.places, text, map.frame.bounds.centre()).remove(0);
    for (text, name, kind) in [
        ("etelaespl", "Eteläesplanadi", "street"),
        ("52, aleksanterinkatu", "Aleksanterinkatu 52", "address"),
        ("ATENEUM", "Ateneum", "museum"),
    ] {
        let hit = first(text);
        assert_eq!((hit.name.as_str(), hit.kind.as_str()), (name, kind));
        assert!(hit.locality.contains("Helsinki"), "{hit:?}");
    }
    assert_eq!(map.name_of_spot(&map.places, first("Aleksanterinkatu 52").at).unwrap(), "Aleksanterinkatu 52");
}
