//! Tiles from a server, laid over the drawn map. Where one is missing, the drawn map shows through.

use crate::app::state::Snapshot;
use crate::app::work::tile_fetcher::{Source, TIME_LIMIT, TileFetcher, TileNumber};
use crate::platform::environment::Home;
use egui::{Rect, Ui, pos2};
use rustc_hash::FxHashMap;
use walkers::sources::Attribution;
use walkers::{Tile, TileId, TilePiece, Tiles};

const SIDE: u32 = 256;
/// Few servers have closer tiles, so these are enlarged.
const CLOSEST_ZOOM: u8 = 19;
const MOST_KEPT: usize = 400;

pub struct OnlineTiles {
    address: String,
    credit: String,
    fetcher: TileFetcher<Tile>,
    tiles: FxHashMap<TileNumber, Tile>,
    in_view: Vec<TileNumber>,
    /// Whether the map is drawn on a globe that is turned half round.
    is_turned: bool,
}

impl OnlineTiles {
    /// The layer that the settings ask for, which is `current` while the address stays.
    pub fn follow(current: Option<Self>, ui: &Ui, snapshot: &Snapshot<'_>, home: Option<&Home>) -> Option<Self> {
        let settings = snapshot.settings;
        let frame = &snapshot.dataset.map().frame;
        if !settings.online_tiles || !frame.is_on_globe() {
            return None;
        }
        let mut layer = current.filter(|current| current.address == settings.tile_address).unwrap_or_else(|| {
            let address = settings.tile_address.clone();
            let source = Source {
                address: address.clone(),
                cache: home.map(|home| home.cache.join("tiles")),
                time_limit: TIME_LIMIT,
            };
            let context = ui.ctx().clone();
            let decode = move |bytes: &[u8]| Tile::new(bytes, &Default::default(), 0, SIDE, &context).ok();
            let fetcher = TileFetcher::new(snapshot.waker, source, decode);
            Self {
                address,
                credit: String::new(),
                fetcher,
                tiles: FxHashMap::default(),
                in_view: Vec::new(),
                is_turned: false,
            }
        });
        layer.credit.clone_from(&settings.tile_credit);
        layer.is_turned = frame.crosses_the_antimeridian();
        layer.tiles.extend(layer.fetcher.arrived());
        layer.in_view.clear();
        Some(layer)
    }

    /// Asks for what is missing.
    pub fn end_frame(&mut self, ui: &Ui) {
        let missing: Vec<TileNumber> =
            self.in_view.iter().copied().filter(|tile| !self.tiles.contains_key(tile)).collect();
        if let Some(pause) = self.fetcher.want(&missing) {
            ui.ctx().request_repaint_after(pause);
        }
        if self.tiles.len() > MOST_KEPT {
            self.tiles.retain(|tile, _| self.in_view.contains(tile));
        }
    }

    pub fn credit_if_shown(&self) -> Option<String> {
        self.in_view.iter().any(|tile| self.tiles.contains_key(tile)).then(|| self.credit.clone())
    }
}

impl Tiles for OnlineTiles {
    fn at(&mut self, id: TileId) -> Option<TilePiece> {
        let up = id.zoom.saturating_sub(CLOSEST_ZOOM);
        let tile = TileNumber { x: id.x >> up, y: id.y >> up, zoom: id.zoom - up };
        let tile = if self.is_turned { tile.turned() } else { tile };
        if !self.in_view.contains(&tile) {
            self.in_view.push(tile);
        }
        let corner = |offset: u32| {
            pos2((id.x % (1 << up) + offset) as f32, (id.y % (1 << up) + offset) as f32) / (1 << up) as f32
        };
        Some(TilePiece::new(self.tiles.get(&tile)?.clone(), Rect::from_min_max(corner(0), corner(1))))
    }

    fn attribution(&self) -> Attribution {
        super::tiles::NO_ATTRIBUTION
    }

    fn tile_size(&self) -> u32 {
        SIDE
    }
}
