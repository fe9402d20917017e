//! Tiles of the base map, drawn from the imported file on other threads.

use crate::app::state::Snapshot;
use crate::draw::labels::{self, Label};
use crate::draw::{Palette, View, basemap, raster};
use crate::map::Map;
use crate::platform::threads;
use crate::support::{error::guarded, lock};
use crossbeam_channel::{Receiver, Sender};
use egui::{ColorImage, Rect, TextureHandle, Ui, pos2};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex};
use walkers::{Tile, TileId, TilePiece, sources::Attribution};

const SIDE: u32 = 256;
/// Between two zoom levels a tile is shown at up to 1.41 times its size, and must still be sharp.
const OVERSAMPLING: f32 = 1.5;
const LEAST_KEPT: usize = 100;
/// The window writes the credit itself.
pub const NO_ATTRIBUTION: Attribution = Attribution { text: "", url: "", logo_light: None, logo_dark: None };

struct Drawn {
    texture: TextureHandle,
    labels: Vec<Label>,
    last_shown: u64,
}

/// The tiles to draw, the most wanted last, and those that a thread has taken.
#[derive(Default)]
struct Queue {
    wanted: Vec<TileId>,
    taken: FxHashSet<TileId>,
}

pub struct DrawnTiles {
    map: Arc<Map>,
    palette: Palette,
    pixels_per_point: f32,
    tiles: FxHashMap<TileId, Drawn>,
    queue: Arc<Mutex<Queue>>,
    /// Wakes the threads. They end when it is dropped.
    wake: Sender<()>,
    finished: Receiver<(TileId, Drawn)>,
    in_view: Vec<TileId>,
    frame: u64,
}

impl DrawnTiles {
    pub fn new(ui: &Ui, snapshot: &Snapshot<'_>) -> Self {
        let threads = (rayon::current_num_threads() / 2).clamp(1, 4);
        let (wake, woken) = crossbeam_channel::bounded(threads);
        let (deliver, finished) = crossbeam_channel::unbounded();
        let map = snapshot.dataset.routable.map.clone();
        let palette = snapshot.palette;
        let pixels_per_point = ui.pixels_per_point();
        let queue = Arc::<Mutex<Queue>>::default();
        for _ in 0..threads {
            let map = map.clone();
            let queue = queue.clone();
            let woken = woken.clone();
            let deliver = deliver.clone();
            let context = ui.ctx().clone();
            let take = move || {
                let mut queue = lock(&queue);
                let id = queue.wanted.pop()?;
                queue.taken.insert(id);
                Some(id)
            };
            let work = move || {
                while woken.recv().is_ok() {
                    while let Some(id) = take() {
                        // A tile that cannot be drawn stays taken, so it is not tried again.
                        if let Ok(Some(drawn)) = guarded(|| Ok(draw(&context, &map, id, palette, pixels_per_point)))
                            && deliver.send((id, drawn)).is_err()
                        {
                            return;
                        }
                        context.request_repaint();
                    }
                }
            };
            let _ = threads::spawn("tiles", work);
        }
        Self {
            map,
            palette,
            pixels_per_point,
            tiles: FxHashMap::default(),
            queue,
            wake,
            finished,
            in_view: Vec::new(),
            frame: 0,
        }
    }

    pub fn suits(&self, ui: &Ui, snapshot: &Snapshot<'_>) -> bool {
        Arc::ptr_eq(&self.map, &snapshot.dataset.routable.map)
            && self.palette == snapshot.palette
            && self.pixels_per_point == ui.pixels_per_point()
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.in_view.clear();
        for (id, drawn) in self.finished.try_iter() {
            lock(&self.queue).taken.remove(&id);
            self.tiles.insert(id, Drawn { last_shown: self.frame, ..drawn });
        }
    }

    /// Queues what is missing, from the middle outwards, and lets go of what has not been shown for longest.
    pub fn end_frame(&mut self) {
        let count = self.in_view.len().max(1) as f64;
        let middle = self
            .in_view
            .iter()
            .fold([0.0; 2], |sum, id| [sum[0] + f64::from(id.x) / count, sum[1] + f64::from(id.y) / count]);
        let mut queue = lock(&self.queue);
        let mut wanted: Vec<TileId> = self
            .in_view
            .iter()
            .copied()
            .filter(|id| !self.tiles.contains_key(id) && !queue.taken.contains(id))
            .collect();
        wanted.sort_by_key(|id| {
            std::cmp::Reverse(((f64::from(id.x) - middle[0]).hypot(f64::from(id.y) - middle[1]) * 100.0) as u64)
        });
        for _ in 0..wanted.len() {
            // A full channel has woken every thread already.
            let _ = self.wake.try_send(());
        }
        queue.wanted = wanted;
        if let Some(excess) = self.tiles.len().checked_sub(LEAST_KEPT.max(3 * self.in_view.len())) {
            let mut ages: Vec<u64> = self.tiles.values().map(|drawn| drawn.last_shown).collect();
            let oldest_kept = *ages.select_nth_unstable(excess).1;
            self.tiles.retain(|_, drawn| drawn.last_shown >= oldest_kept);
        }
    }

    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.in_view.iter().filter_map(|id| self.tiles.get(id)).flat_map(|drawn| &drawn.labels)
    }
}

impl walkers::Tiles for DrawnTiles {
    /// Until a tile is drawn, its part of a coarser one stands in.
    fn at(&mut self, id: TileId) -> Option<TilePiece> {
        self.in_view.push(id);
        for up in 0..=id.zoom.min(6) {
            let coarser = TileId { x: id.x >> up, y: id.y >> up, zoom: id.zoom - up };
            let Some(drawn) = self.tiles.get_mut(&coarser) else { continue };
            drawn.last_shown = self.frame;
            let corner = |offset: u32| {
                pos2((id.x % (1 << up) + offset) as f32, (id.y % (1 << up) + offset) as f32) / (1 << up) as f32
            };
            return Some(TilePiece::new(Tile::Raster(drawn.texture.clone()), Rect::from_min_max(corner(0), corner(1))));
        }
        None
    }

    fn attribution(&self) -> Attribution {
        NO_ATTRIBUTION
    }

    fn tile_size(&self) -> u32 {
        SIDE
    }
}

fn draw(context: &egui::Context, map: &Map, id: TileId, palette: Palette, pixels_per_point: f32) -> Option<Drawn> {
    let view = View::of_tile(id.x, id.y, id.zoom);
    let side = (SIDE as f32 * OVERSAMPLING * pixels_per_point).round().min(1024.0) as u32;
    let pixmap = raster::paint(&basemap::shapes(&map.scenery, &view, palette), side, side as f32 / SIDE as f32)?;
    let texture = context.load_texture(
        "tile",
        ColorImage::from_rgba_premultiplied([side as usize; 2], pixmap.data()),
        egui::TextureOptions::LINEAR,
    );
    Some(Drawn { texture, labels: labels::candidates(map, &view), last_shown: 0 })
}
