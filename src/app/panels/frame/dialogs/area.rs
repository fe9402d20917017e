//! A town's name, and an outline map on which the area around it is moved and resized.

use crate::app::widgets::paint::{colour, paint, point, pos};
use crate::app::widgets::{cut_short, quiet, split_row};
use crate::app::work::city::AreaChoice;
use crate::cities::towns;
use crate::draw::{Palette, View, raster, world};
use crate::geometry::{Bounds, Point, lon_lat_from_world, world_from_lon_lat, wrapped};
use crate::scenario::Area;
use crate::support::text::grouped;
use egui::{Button, Color32, CursorIcon, Key, Rect, Response, Sense, Stroke, TextEdit, TextureHandle, Ui, pos2, vec2};
use std::ops::RangeInclusive;

pub const MAP_SIDE: f32 = 320.0;
const REACHES: RangeInclusive<f64> = 1.0..=150.0;
/// How much of the map's width the square takes, when it is not being dragged.
const SQUARE_SHARE: f64 = 0.45;
const GRIP: f32 = 9.0;

/// What the map keeps between frames.
#[derive(Clone, Default)]
struct Memory {
    /// The view's centre and zoom, whether it is dark, and the land as it is then.
    picture: Option<((Point, f64, bool), TextureHandle)>,
    is_resizing: bool,
}

pub fn town_field(ui: &mut Ui, choice: &mut AreaChoice) {
    let field = TextEdit::singleline(&mut choice.text).hint_text("Your town, or a position or map link");
    let field =
        ui.add(field.desired_width(f32::INFINITY).margin(egui::Margin::symmetric(8, 6))).accessible_name("Town");
    if !ui.is_sizing_pass() && std::mem::take(&mut choice.wants_the_keyboard) {
        field.request_focus();
    }
    if field.changed() {
        choice.search();
    }
    if field.lost_focus()
        && ui.input(|input| input.key_pressed(Key::Enter))
        && let Some(best) = choice.hits.first()
    {
        choice.pick(best);
    }
}

/// The towns that fit what is typed.
pub fn hits(ui: &mut Ui, choice: &mut AreaChoice) {
    ui.spacing_mut().item_spacing.y = 2.0;
    if choice.hits_are_guesses && !choice.hits.is_empty() {
        ui.label("No town of over 5,000 people has this name. Did you mean one of these?");
    }
    for town in choice.hits.clone() {
        let people = format!("{} people", grouped(u128::from(town.thousands.max(1)) * 1000));
        let row = Button::selectable(false, town.label()).right_text(egui::RichText::new(people).small().weak());
        if ui.add(row.min_size(vec2(ui.available_width(), 28.0))).accessible_name(town.label()).clicked() {
            choice.pick(town);
        }
    }
    if choice.hits.is_empty() && choice.is_ready() && !choice.text.trim().is_empty() {
        ui.label("No town of over 5,000 people has this name. Pick one nearby and drag the area, or paste a position.");
    }
    ui.add_space(4.0);
    quiet(ui, towns::CREDIT);
}

pub fn map(ui: &mut Ui, area: &mut Area) {
    let (rect, response) = ui.allocate_exact_size(vec2(MAP_SIDE, MAP_SIDE), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, "The area, on an outline map"));
    let palette = Palette { dark: ui.visuals().dark_mode };
    let screen: Bounds = [0.0, 0.0, MAP_SIDE.into(), MAP_SIDE.into()].into();
    let mut memory: Memory = ui.data(|data| data.get_temp(response.id)).unwrap_or_default();
    // The ground holds still while the square is dragged over it.
    let view = match &memory.picture {
        Some(((centre, zoom, _), _)) if response.is_pointer_button_down_on() || response.clicked() => {
            View::new(*centre, *zoom, screen)
        }
        _ => View::fitting(in_the_world(*area), screen, f64::from(MAP_SIDE) * (1.0 - SQUARE_SHARE) / 2.0),
    };
    let placed = View::new(view.centre, view.zoom, crate::app::widgets::paint::bounds(rect));
    follow_the_pointer(ui, &response, &placed, area, &mut memory.is_resizing);

    let key = (view.centre, view.zoom, palette.dark);
    if memory.picture.as_ref().is_none_or(|(drawn, _)| *drawn != key) {
        memory.picture = land(ui, &view, palette).map(|texture| (key, texture));
    }
    let painter = ui.painter_at(rect);
    if let Some((_, texture)) = &memory.picture {
        painter.image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    }
    let square = on_screen(*area, &placed);
    let accent = Stroke::new(2.0, colour(palette.accent()));
    painter.rect(square, 0.0, colour(palette.accent().faded(0.1)), accent, egui::StrokeKind::Middle);
    for corner in [square.left_top(), square.right_top(), square.left_bottom(), square.right_bottom()] {
        painter.circle(corner, 4.5, colour(palette.paper()), accent);
    }
    paint(&painter, world::town_names(&placed, palette));
    ui.data_mut(|data| data.insert_temp(response.id, memory));

    let side = format!("{} km across", 2.0 * area.km);
    let slider = |ui: &mut Ui| {
        ui.spacing_mut().slider_width = MAP_SIDE - 110.0;
        let slider = egui::Slider::new(&mut area.km, REACHES).logarithmic(true).step_by(0.5).show_value(false);
        ui.add(slider.clamping(egui::SliderClamping::Edits)).accessible_name("The area's reach in kilometres")
    };
    split_row(ui, slider, |ui| cut_short(ui, side));
    quiet(ui, "Drag the square, or its edge. Outlines: Natural Earth");
}

fn follow_the_pointer(ui: &Ui, map: &Response, view: &View, area: &mut Area, is_resizing: &mut bool) {
    let square = on_screen(*area, view);
    let is_on_the_edge = |at| square.expand(GRIP).contains(at) && !square.shrink(GRIP).contains(at);
    if map.drag_started() {
        *is_resizing = ui.input(|input| input.pointer.press_origin()).is_some_and(is_on_the_edge);
    }
    let Some(pointer) = map.interact_pointer_pos().or(map.hover_pos()) else { return };
    let resizes = if map.dragged() { *is_resizing } else { is_on_the_edge(pointer) };
    ui.ctx().set_cursor_icon(if resizes { CursorIcon::ResizeNwSe } else { CursorIcon::Move });
    let centred_on = |at| {
        let centre = wrapped(lon_lat_from_world(view.world_from_screen(point(at))));
        let [lon, lat] = [centre.x, centre.y.clamp(-84.0, 84.0)].map(|degrees| (degrees * 1e4).round() / 1e4);
        Area { lon, lat, ..*area }
    };
    if map.dragged() && resizes {
        let share = (pointer - square.center()).abs().max_elem() / (square.width() / 2.0);
        area.km = ((area.km * f64::from(share) * 2.0).round() / 2.0).clamp(*REACHES.start(), *REACHES.end());
    } else if map.dragged() && map.drag_delta() != egui::Vec2::ZERO {
        *area = centred_on(pos(view.screen_from_world(near(view, area.centre()))) + map.drag_delta());
    } else if map.clicked() {
        *area = centred_on(pointer);
    }
}

/// In world coordinates, on the view's side of the antimeridian.
fn near(view: &View, at: Point) -> Point {
    world_from_lon_lat(crate::geometry::unwrapped_near(lon_lat_from_world(view.centre), at))
}

fn in_the_world(area: Area) -> Bounds {
    Bounds::around(area.bounds().corners().map(world_from_lon_lat))
}

fn on_screen(area: Area, view: &View) -> Rect {
    let size = in_the_world(area).size() * view.scale();
    Rect::from_center_size(pos(view.screen_from_world(near(view, area.centre()))), pos(size).to_vec2())
}

fn land(ui: &Ui, view: &View, palette: Palette) -> Option<TextureHandle> {
    let scale = ui.pixels_per_point();
    let side = (MAP_SIDE * scale).round() as u32;
    let pixels = raster::paint(&world::land(view, palette), side, scale)?;
    let image = egui::ColorImage::from_rgba_premultiplied([side as usize; 2], pixels.data());
    Some(ui.ctx().load_texture("outline map", image, egui::TextureOptions::LINEAR))
}
