//! Links that open a member's way in a navigation app. They hold only coordinates, and begin wherever the phone is.

use super::Export;
use crate::geometry::Point;
use crate::map::Traffic;
use crate::planner::{LegKind, PlannedHop};

pub struct NavigationLink {
    pub app: &'static str,
    pub address: String,
}

impl Export<'_> {
    /// To where the hop ends. None off the globe.
    pub(super) fn navigation(&self, member: usize, hop: &PlannedHop) -> Option<[NavigationLink; 2]> {
        let goal = match hop.reaches {
            Some(stop) => self.plan().stops[stop].place.gate,
            None => self.solved.overview.members[member].end?.at,
        };
        let Point { x: lon, y: lat } = self.solved.dataset.map().frame.lon_lat(goal)?;
        let has = |kind: LegKind| hop.legs.iter().any(|leg| leg.kind == kind);
        let (google, apple) = if has(LegKind::Street(Traffic::Car)) {
            ("driving", "&dirflg=d")
        } else if has(LegKind::Street(Traffic::Bike)) {
            // Apple's links have no letter for cycling.
            ("bicycling", "")
        } else if has(LegKind::Ride) {
            ("transit", "&dirflg=r")
        } else {
            ("walking", "&dirflg=w")
        };
        let goal = format!("{lat:.5}%2C{lon:.5}");
        Some([
            NavigationLink {
                app: "Google Maps",
                address: format!("https://www.google.com/maps/dir/?api=1&destination={goal}&travelmode={google}"),
            },
            NavigationLink { app: "Apple Maps", address: format!("https://maps.apple.com/?daddr={goal}{apple}") },
        ])
    }
}
