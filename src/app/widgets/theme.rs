//! Text sizes, spacing and colours of the controls.

use super::fonts::{self, bold};
use super::paint::colour;
use crate::app::model::settings::Theme;
use crate::draw::Palette;
use egui::{Color32, CornerRadius, FontId, Shadow, Stroke, TextStyle, vec2};

pub fn install(context: &egui::Context) {
    fonts::install(context);
    context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    context.all_styles_mut(style);
}

pub fn choose(context: &egui::Context, theme: Theme) {
    context.set_theme(match theme {
        Theme::System => egui::ThemePreference::System,
        Theme::Light => egui::ThemePreference::Light,
        Theme::Dark => egui::ThemePreference::Dark,
    });
}

fn style(style: &mut egui::Style) {
    let regular = FontId::proportional;
    style.text_styles.extend([
        (TextStyle::Body, regular(13.0)),
        (TextStyle::Button, regular(13.0)),
        (TextStyle::Small, regular(11.5)),
        (TextStyle::Heading, bold(16.0)),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 4.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size = vec2(24.0, 23.0);
    spacing.menu_margin = 8.into();
    spacing.window_margin = 14.into();
    spacing.slider_rail_height = 5.0;

    spacing.scroll.foreground_color = false;

    let visuals = &mut style.visuals;
    let palette = Palette { dark: visuals.dark_mode };
    let pick = |light, dark| colour(palette.pick(light, dark));
    let ink = colour(palette.ink());
    let accent = colour(palette.accent());
    let line = pick(0xe1e4e9, 0x303641);
    visuals.panel_fill = colour(palette.paper());
    visuals.window_fill = pick(0xffffff, 0x1c2027);
    visuals.extreme_bg_color = pick(0xf0f2f6, 0x2a303b);
    visuals.faint_bg_color = pick(0xf5f6f9, 0x1d2129);
    visuals.hyperlink_color = accent;
    visuals.weak_text_color = Some(colour(palette.muted()));
    visuals.warn_fg_color = colour(palette.warning());
    visuals.error_fg_color = colour(palette.warning());
    visuals.selection.bg_fill = pick(0xcfdcfa, 0x2b4070);
    visuals.selection.stroke = Stroke::new(1.0, pick(0x1d449f, 0xdbe6ff));
    visuals.window_stroke = Stroke::new(1.0, line);
    visuals.window_corner_radius = 10.into();
    visuals.menu_corner_radius = 8.into();
    let shadow = Shadow {
        offset: [0, 3],
        blur: 14,
        spread: 0,
        color: Color32::from_black_alpha(if palette.dark { 110 } else { 36 }),
    };
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let widgets = &mut visuals.widgets;
    let fills = [
        (&mut widgets.inactive, pick(0xeceef2, 0x272c35)),
        (&mut widgets.hovered, pick(0xe0e4ea, 0x333a46)),
        (&mut widgets.active, pick(0xd3d9e2, 0x3e4655)),
        (&mut widgets.open, pick(0xe0e4ea, 0x333a46)),
    ];
    for (state, fill) in fills {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = Stroke::NONE;
        state.fg_stroke = Stroke::new(1.3, ink);
        state.corner_radius = CornerRadius::same(5);
        state.expansion = 0.0;
    }
    widgets.inactive.bg_fill = pick(0xdfe3e9, 0x333a46);
    // This is also the ring around the control that has the keyboard.
    widgets.active.bg_stroke = Stroke::new(1.0, accent);
    widgets.noninteractive.fg_stroke.color = ink;
    widgets.noninteractive.bg_stroke.color = line;
}
