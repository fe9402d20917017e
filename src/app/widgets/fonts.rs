//! The bundled typeface, in its two weights, and the icons.

use crate::draw::{BOLD_FONT, REGULAR_FONT};
use egui::{FontData, FontFamily, FontId};

const BOLD: &str = "bold";
/// Has an icon for each emoji in the source code. `make_icons.py` beside it adds more.
const ICONS: &[u8] = include_bytes!("../../../assets/fonts/Icons.ttf");

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn install(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    fonts.font_data.insert("icons".into(), FontData::from_static(ICONS).into());
    for (name, bytes, family) in
        [("regular", REGULAR_FONT, FontFamily::Proportional), (BOLD, BOLD_FONT, FontFamily::Name(BOLD.into()))]
    {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts.families.insert(family, [name.into(), "icons".into()].into_iter().chain(fallbacks.clone()).collect());
    }
    context.set_fonts(fonts);
}
