use super::*;
use crate::geometry::{great_circle, xy};
use crate::scenario::{Mode, Position};
use crate::support::encoding;
use crate::testing::*;
use serde_json::json;

fn places_in(content: impl AsRef<[u8]>) -> Result<List<ListedPlace>> {
    ListFile::read(&Scratch::new().write("list.csv", content))?.places(&Renaming::new())
}

fn read_members(path: &Path) -> Result<List<Member>> {
    ListFile::read(path)?.members(&Renaming::new())
}

fn members_in(content: &str) -> Result<List<Member>> {
    read_members(&Scratch::new().write("us.csv", content))
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let clean = "name,category,lat,lon\nBäckerei Süd,bakery,50.25,-8.5\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{}", clean.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved: [&[u8]; 10] = [
        "name,category,lat,lon\nBäckerei Süd,bakery,５０．２５º,－８．５\n".as_bytes(),
        &utf16,
        b"name,category,lat,lon\r\nB\xe4ckerei S\xfcd,bakery,50.25,-8.5\r\n",
        "sep=;\nName;Type;Latitude;Longitude\nBäckerei Süd;bakery;50,25;-8,5".as_bytes(),
        "Our list, 2024,,\n,,,\n\n LNG ,Cat_Name,Lat (°N),Place name\n\n−8.5 ,bakery, 50.25,Bäckerei Süd\n\
         ,,,\n"
            .as_bytes(),
        "name,category,lat,lon\rBäckerei Süd,bakery,\"50,25\",\"-8,5\"\r".as_bytes(),
        "name|category|lat|lon|notes\nBäckerei Süd|bakery|50.25° N|8.5° W|good, cheap\n".as_bytes(),
        "name, category, lat, lon\n\"Bäckerei Süd\", \"bakery\", 50.25, -8.5,\n".as_bytes(),
        "name,type,category,lat,lon\nBäckerei Süd,node,bakery,5.025E1,-8.5\n".as_bytes(),
        r#"{"type":"Feature","properties":{"Name":"Bäckerei Süd","type":"bakery"},
            "geometry":{"type":"Point","coordinates":[-8.5,50.25]}}"#
            .as_bytes(),
    ];
    let expected = places_in(clean).unwrap().items.remove(0);
    assert_eq!((expected.name.as_str(), &expected.position), ("Bäckerei Süd", &Position::LonLat(xy(-8.5, 50.25))));
    for content in saved {
        let places = places_in(content).unwrap().items;
        assert_eq!(places, [ListedPlace { row: places[0].row, ..expected.clone() }], "{}", encoding::decode(content));
    }
}

#[test]
fn every_format_and_every_kind_of_position_gives_the_same_place() {
    let others = [
        "Nom;Catégorie;Coordonnées\nSüd;bakery;50.25, -8.5",
        "WKT,naam,soort\n\"POLYGON ((-8.6 50.2,-8.4 50.2,-8.4 50.3,-8.6 50.3,-8.6 50.2))\",Süd,bakery",
        "Nome,Tipo,Link\nSüd,\"bakery, cafe\",\"https://www.google.com/maps/place/X/@1,2,17z/data=!3d50.25!4d-8.5\"",
        "Nombre;Categoría;Latitud;Longitud\nSüd;bakery;50°15'00\"N;W 8° 30,0'",
    ];
    for (name, content) in list_samples().into_iter().chain(others.map(|text| ("list.csv", text.into()))) {
        let scratch = Scratch::new();
        let path = scratch.write(name, &content);
        assert_eq!(crate::import::kind_of(&path).unwrap(), crate::import::FileKind::List, "{name}");
        let list = ListFile::read(&path).and_then(|file| file.places(&Renaming::new())).unwrap();
        let [place] = list.items.as_slice() else { panic!("{name}: {:?}", list.items) };
        assert!(place.name == "Süd", "{name}: {place:?}");
        assert!(place.categories[0].to_lowercase().ends_with("bakery"), "{name}: {place:?}");
        assert!(great_circle(place.position.coordinates().unwrap(), xy(-8.5, 50.25)) < 0.01, "{name}: {place:?}");
    }
}

#[test]
fn an_ignored_column_is_named_and_can_be_given_a_meaning() {
    let scratch = Scratch::new();
    let path =
        scratch.write("us.csv", "Name,Straße,Hausnr.,PLZ,Ort,Wie,End\nNorth,Lindenstr.,7a,11111,Westheim,Rad,22:00");
    let file = ListFile::read(&path).unwrap();
    let list = file.members(&Renaming::new()).unwrap();
    assert_eq!(list.items[0].from, Position::Address("Lindenstr. 7a, 11111 Westheim".into()));
    assert_eq!(
        (file.kind(), list.notes[1].as_str()),
        (Some(ListKind::Members), r#"us.csv: ignored the column "End"."#)
    );
    let list = file.members(&[("Wie".into(), "mode".into()), ("End".into(), String::new())].into()).unwrap();
    assert_eq!((list.items[0].mode, list.notes.len()), (Mode::Bike, 0));
}

#[test]
fn an_unclosed_quote_swallows_no_rows_but_a_cell_may_have_lines() {
    for rest in ["South,51,8,", "South,51,8,\"early\"\nEast,52,8,"] {
        let error = members_in(&format!("name,lat,lon,notes\nNorth,50,8,\"late\n{rest}")).err().unwrap().to_string();
        assert!(error.contains("row 2: a quote"), "{error}");
    }
    let list = members_in("name,lat,lon,notes\nNorth,50,8,\"so \"\"late\"\"\nagain\"\nSouth,51,8,").unwrap();
    assert_eq!(list.items.len(), 2);
}

#[test]
fn ids_survive_sorting_and_those_that_count_rows_still_work() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(3, 200.0, &[], || "highway=residential"));
    let row = |name: &str, category: &str, east: f64| {
        let (lon, lat) = town_spot(east, 0.0);
        format!("{name},{category},{lat},{lon}\n")
    };
    let rows = [row("Near", "list", 50.0), row("Plain", "", 100.0), row("Far", "list", 300.0)];
    let stop = |order: [usize; 3], pinned: &str| {
        scratch.write("list.csv", format!("name,category,lat,lon\n{}", order.map(|row| rows[row].as_str()).concat()));
        let scenario = json!({
            "map": {"network": "town.osm", "places": ["list.csv"]}, "members": [{"from": town_position(0.0, 0.0)}],
            "query": {"kind": "outing", "stops": ["list"]}, "pinned": {"list": pinned},
        });
        let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
        let place = solved.problem.places.get(solved.best().visits[0][0].place());
        (place.name.to_owned(), place.id.to_owned())
    };
    let (name, id) = stop([0, 1, 2], "list.csv/2");
    assert_eq!((name.as_str(), stop([2, 1, 0], &id).0.as_str()), ("Far", "Far"));
}

#[test]
fn a_projected_file_is_refused_by_name() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(3, 200.0, &[], || "highway=residential"));
    scratch.write("table.prj", r#"PROJCS["ETRS89 / UTM zone 32N",GEOGCS[]]"#);
    let features = r#"{"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::25832"}},
        "features":[{"geometry":{"type":"Point","coordinates":[428000,5539000]}}]}"#;
    for (name, content, projection) in [
        ("table.csv", "category,x,y\nbar,428000,5539000", "UTM zone 32N"),
        ("cells.csv", "category,wkt\nbar,SRID=25832;POINT(428000 5539000)", "EPSG:25832"),
        ("features.json", features, "EPSG:25832"),
    ] {
        scratch.write(name, content);
        let scenario = json!({
            "map": {"network": "town.osm", "places": [name]}, "members": [{"from": town_position(0.0, 0.0)}],
            "query": {"kind": "outing", "stops": ["bar"]},
        });
        let error = scratch.solve(&planner_for(0), &scenario).err().unwrap().to_string();
        assert!(error.contains(name), "{error}");
        assert!(error.contains(projection), "{error}");
    }
}

#[test]
fn what_is_ambiguous_names_its_row_and_cause() {
    let cases = [
        ("Title\n\nname,category,lat,lon\n\nA,cafe,50,25,8,5\n", "row 5: it has more cells"),
        ("category;lat;lon\r\ncafe;1;2\r\ncafe;500.001.799;8\r\n", "row 3: \"500.001.799\" has several decimal marks"),
        ("category,x,y\ncafe,\"1,234\",8\n", "row 2: in \"1,234\" the comma"),
        ("category;x;y\ncafe;4.000;8\nbar;1.234,5;9\n", "row 2: in \"4.000\" the point"),
        ("category,node\ncafe,7\nbar,1.23E+05\n", "row 3: \"1.23E+05\" may have lost digits"),
        ("category,lat,latitude,lon\ncafe,1,2,3\n", "two columns mean \"latitude\""),
        ("name,category\nA,bar\n", "no heading says where"),
        ("category,lat,lon\ncafe,north,8\n", "row 2 is one without a readable position"),
    ];
    for (content, expected) in cases {
        let error = places_in(content).err().unwrap().to_string();
        assert!(error.contains("list.csv"), "{error}");
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn unusable_rows_are_skipped_and_counted() {
    let list = places_in("post office 1.5 2\nchurch\nchurch\nbar 3 4\n").unwrap();
    assert_eq!(list.items.iter().map(|place| place.categories[0].as_str()).collect::<Vec<_>>(), ["post office", "bar"]);
    assert_eq!(list.notes, ["list.csv: skipped 2 rows without a readable position (the first is row 2)."]);
}

#[test]
fn members_have_ends_modes_and_errands() {
    let scratch = Scratch::new();
    let path = scratch.write(
        "us.csv",
        "Who;Start lat;start_lon;Lat to;Lon to;Mode;Errands\n\
     North;50,5;8;51;9;By bus;bank -> cafe, bar\nSouth;49;7;;;;\n",
    );
    let north = Member {
        to: Some(Position::LonLat(xy(9.0, 51.0))),
        mode: Mode::Transit,
        errands: ["bank", "cafe", "bar"].map(String::from).into(),
        ..Member::new("North", Position::LonLat(xy(8.0, 50.5)))
    };
    assert_eq!(read_members(&path).unwrap().items, [north, Member::new("South", Position::LonLat(xy(7.0, 49.0)))]);
    let error = read_members(&scratch.write("us.csv", "name,from lat,from lon,mode\nNorth,50,8,horse\n"))
        .err()
        .unwrap()
        .to_string();
    assert!(error.contains("row 2"), "{error}");
    assert!(error.contains("horse"), "{error}");
}

#[test]
fn a_column_of_modes_or_a_second_position_is_known_by_its_cells() {
    use crate::scenario::{Mode, Position};
    let read =
        |content: &str| ListFile::read(&Scratch::new().write("group.csv", content))?.members(&Default::default());
    for (headings, end) in
        [("how,lat,lon", "50.123,8.456"), ("type,work x,work y", "8.456,50.123"), ("Wie,Büro", "\"50.123, 8.456\"")]
    {
        let list = read(&format!("name,lat,lon,{headings}\nNorth,50.1,8.2,by bus,{end}\n")).unwrap();
        assert_eq!(
            (list.items[0].mode, &list.items[0].to),
            (Mode::Transit, &Some(Position::LonLat((8.456, 50.123).into())))
        );
        assert!(list.notes[0].contains("the way to travel") && list.notes[1].contains("the end"), "{:?}", list.notes);
    }
    let others =
        read("name,lat,lon,pet,weight,height\nNorth,50.1,8.2,car,71.250,1.805\nSouth,50.1,8.2,cat,80,1.7\n").unwrap();
    assert_eq!((others.items[0].mode, &others.items[0].to), (Mode::Walk, &None));

    let wide = |columns: usize| {
        read(&format!("lat,lon{}\n50.1,8.2\n", (2..columns).map(|index| format!(",c{index}")).collect::<String>()))
    };
    assert!(wide(1000).is_ok() && wide(1001).err().unwrap().to_string().contains("1,000 columns"));
}
