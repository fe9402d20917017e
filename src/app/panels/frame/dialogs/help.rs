//! The pages of the Help menu.

use crate::app::widgets::{quiet, strong};
use crate::platform::environment;
use egui::Ui;

fn source(ui: &mut Ui, name: &str, address: &str, what: &str) {
    ui.horizontal_wrapped(|ui| {
        ui.hyperlink_to(name, address).on_hover_text(address);
        ui.label(what);
    });
}

pub fn files_by_hand(ui: &mut Ui) {
    ui.label(strong("1. Download an OpenStreetMap extract (.osm.pbf)"));
    source(ui, "extract.bbbike.org", "https://extract.bbbike.org", "cuts out any area that you draw.");
    source(ui, "download.geofabrik.de", "https://download.geofabrik.de", "has regions and countries.");
    quiet(ui, "Take the smallest that holds your trip. Several that are opened together make one map.");
    ui.label(strong("2. To ride, download its GTFS timetable (.zip)"));
    source(ui, "mobilitydatabase.org", "https://mobilitydatabase.org", "lists the feeds of most agencies.");
    quiet(ui, "Or look for \"GTFS\" on your transport agency's site. Leave the zip packed.");
    ui.label(strong(if environment::can_drop_files() {
        "3. Drop the files on this window, or use File, Open"
    } else {
        "3. Open the files with File, Open"
    }));
}

pub fn about(ui: &mut Ui) {
    ui.label("A map explorer for fair group trips, under the MIT licence. Its queries and algorithms come from:");
    let papers = [
        "Singhal and Banerjee, \"Envy-free Trip Planning in Group Trip Planning Query Problem\"",
        "Solanki, Jain, Banerjee and Kumar, \
         \"Fairness Driven Efficient Algorithms for Sequenced Group Trip Planning Query Problem\"",
        "Jahan, Hashem and Barua, \"Scheduling Multiple Trips for a Group in Spatial Databases\"",
        "Chen, Zhu, Liu, Yin, Lee and Xu, \"Querying Optimal Routes for Group Meetup\"",
    ];
    for paper in papers {
        quiet(ui, paper);
    }
    source(ui, crate::map::OSM_CREDIT, "https://www.openstreetmap.org/copyright", "made the Helsinki map (ODbL).");
    source(
        ui,
        "GeoNames",
        "https://www.geonames.org",
        "lists the towns (CC BY 4.0); the outlines are Natural Earth's.",
    );
    ui.label("Helsinki's tram times are invented.");
    ui.label("The typeface is Inter (SIL Open Font License), and the icons are Phosphor (MIT).");
}
