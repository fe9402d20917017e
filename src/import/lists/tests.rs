use super::*;
use crate::testing::Scratch;

fn places_in(content: impl AsRef<[u8]>) -> Result<List<ListedPlace>> {
    read_places(&Scratch::new().write("list.csv", content))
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
    let expected = ListedPlace {
        hours: String::new(),
        id: "list.csv/1".into(),
        name: "Bäckerei Süd".into(),
        categories: "bakery".into(),
        position: Position::LonLat(xy(-8.5, 50.25)),
    };
    for content in saved.into_iter().chain([clean.as_bytes()]) {
        let list = places_in(content).unwrap();
        assert_eq!((list.items, list.notes), (vec![expected.clone()], Vec::new()), "{}", encoding::decode(content));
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
        ("name,lat,lon\nA,1,2\n", "category"),
        ("category,lat,lon\ncafe,north,8\n", "row 2 is one without a readable position"),
    ];
    for (content, expected) in cases {
        let error = places_in(content).err().unwrap().to_string();
        assert!(error.contains("list.csv") && error.contains(expected), "{error}");
    }
}

#[test]
fn unusable_rows_are_skipped_and_counted() {
    let list = places_in("post office 1.5 2\nchurch\nchurch\nbar 3 4\n").unwrap();
    assert_eq!(list.items.iter().map(|place| place.categories.as_str()).collect::<Vec<_>>(), ["post office", "bar"]);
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
    assert!(error.contains("row 2") && error.contains("horse"), "{error}");
}
