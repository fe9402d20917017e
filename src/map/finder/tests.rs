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

#[test]
fn addresses_are_found_in_the_forms_that_other_countries_map_and_write() {
    let at_home = "addr:city=Millbrook addr:postcode=LE99~7QT";
    let xml = osm(&format!(
        "n1 0 0 | n2 9000 0 | w1 1,2 highway=residential name=Alder~Road name:cy=Ffordd~Wern
        n3 0 20 addr:housenumber=62 | n4 300 20 | n5 600 20 addr:housenumber=2
        w2 3,4,5 addr:interpolation=even addr:street=Alder~Road
        n6 700 20 addr:street=Alder~Road addr:housenumber=71-79 | n7 800 20 addr:housenumber=90
        r1 street:w1,house:n7 type=associatedStreet
        n8 900 20 addr:street=Alder~Road addr:housename=Wren~Cottage
        n9 1000 20 addr:street=North~Quarry~Street addr:housenumber=1355 {at_home}
        n10 1400 20 addr:street=South~Quarry~Street addr:housenumber=1355 {at_home}
        n11 1800 20 addr:street=Shepherd's~Walk addr:housenumber=9
        n12 2200 20 addr:street=21st~Avenue addr:housenumber=2
        n13 2600 20 addr:street=2nd~Avenue addr:housenumber=21
        n14 3000 20 addr:street=Lipová addr:housenumber=1355/4
        n15 3400 20 addr:street=青松路 addr:housenumber=81号
        n16 3800 20 tourism=museum name=Μουσείο name:en=Loom~Museum
        n17 5000 20 addr:street=Gartenweg addr:housenumber=5 | n18 6000 20 addr:street=Gartenweg addr:housenumber=5
        n19 6100 30 place=village name=Westheim | n20 5500 -900 | n21 5500 900 | n22 9000 900 | n23 9000 -900
        w3 20,21,22 | w4 22,23,20
        r2 outer:w3,outer:w4 type=boundary boundary=administrative admin_level=8 name=Ostheim
        n24 7000 20 addr:street=Elm~Street~Northeast addr:housenumber=8
        n26 7400 20 addr:street=Calle~de~la~Puerta addr:housenumber=5 | n27 7800 20 amenity=bar name=Room~13
        n25 8000 800 place=hamlet name=Ostheim name:en=Eastham"
    ));
    let map = read_map(&Scratch::new().write("towns.osm", xml), &Control::default()).unwrap();
    let cases: [(&[&str], f64); 16] = [
        (&["22 Alder Road", "Ffordd Wern 22", "Flat 3, 22 Alder Rd", "geo:0,0?q=22+Alder+Road"], 400.0),
        (&["62 Alder Road, Apt 4B", "62 Alder Road #4", "Alder Road 62, 3º B", "Alder Road 62/12"], 0.0),
        (&["75 Alder Road"], 700.0),
        (&["90 Alder Road, 2nd floor"], 800.0),
        (&["Wren Cottage", "Wren Cottage, Alder Road"], 900.0),
        (&["1355 N Quarry St", "1355 N. Quarry Street, Millbrook, Leicestershire, le997qt, United Kingdom"], 1000.0),
        (&["LE99 7QT", "LE99", "Millbrook"], 1200.0),
        (&["9 Shepherds Walk, OR, United States", "9 Shepherd’s Walk, NP20 1LU"], 1800.0),
        (&["2 Twenty-First Avenue"], 2200.0),
        (&["21 Second Ave"], 2600.0),
        (&["Lipová 1355", "ul. Lipova 4", "Lipová 1355/4"], 3000.0),
        (&["青松路81号", "青松路 81"], 3400.0),
        (&["Loom Museum"], 3800.0),
        (&["Calle de la Puerta 5, puerta 2"], 7400.0),
        (&["Room 13"], 7800.0),
        (&["Gartenweg 5, Ostheim", "5 Gartenweg, Eastham, Hesse"], 6000.0),
    ];
    for (spellings, east) in cases {
        for text in spellings {
            assert!(great_circle(locate(&map, text).expect(text), town_spot(east, 20.0).into()) < 1.0, "{text}");
        }
    }
    for text in [
        "23 Alder Road",
        "74 Alder Road",
        "1355 Quarry St",
        "1356 N Quarry St",
        "青路81号",
        "NP20 1LU",
        "Gartenweg 5",
        "8 Elm St NW",
        "Ostheim, Alter Gartenweg 5",
    ] {
        assert!(locate(&map, text).is_err(), "{text}");
    }
    assert_eq!(map.name_of_spot(&map.places, locate(&map, "Westheim").unwrap()).unwrap(), "Westheim");
}
