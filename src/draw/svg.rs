//! Writes shapes as SVG, and SVG as PNG or JPEG.

use super::{BOLD_FONT, Colour, FONT_FAMILY, REGULAR_FONT, Shape, Text};
use crate::geometry::Point;
use crate::support::{Error, Result};
use resvg::usvg;

const JPEG_QUALITY: u8 = 70;

/// Text that stays text in XML and HTML. XML has no way at all to hold most control characters.
pub fn escaped(text: &str) -> String {
    let legal: String = text
        .chars()
        .map(|letter| if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') { ' ' } else { letter })
        .collect();
    quick_xml::escape::escape(legal).into_owned()
}

pub fn document(shapes: &[Shape], size: Point, title: &str) -> String {
    let width = size.x;
    let height = size.y;
    let title = escaped(title);
    let opening = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONT_FAMILY}, Helvetica, Arial, sans-serif\" \
         fill-rule=\"evenodd\" stroke-linecap=\"round\" stroke-linejoin=\"round\"><title>{title}</title>"
    );
    let elements = shapes.iter().map(element).filter(|element| !element.is_empty());
    std::iter::once(opening).chain(elements).chain(["</svg>\n".into()]).collect::<Vec<_>>().join("\n")
}

pub fn element(shape: &Shape) -> String {
    match shape {
        Shape::Area { rings: parts, .. } | Shape::Lines { lines: parts, .. } if parts.iter().all(Vec::is_empty) => {
            String::new()
        }
        Shape::Area { rings, fill } => format!(r#"<path d="{}" {}/>"#, path(rings), paint("fill", *fill)),
        Shape::Lines { lines, pen } => {
            let dash = pen
                .dash
                .map(|[drawn, skipped]| format!(r#" stroke-dasharray="{drawn} {skipped}""#))
                .unwrap_or_default();
            format!(
                r#"<path d="{}" fill="none" {} stroke-width="{:.2}"{dash}/>"#,
                path(lines),
                paint("stroke", pen.colour),
                pen.width
            )
        }
        Shape::Disc { centre, radius, fill } => {
            format!(r#"<circle cx="{:.1}" cy="{:.1}" r="{radius:.1}" {}/>"#, centre.x, centre.y, paint("fill", *fill))
        }
        Shape::Rectangle { centre, size, rounding, fill } => {
            let corner = *centre - *size / 2.0;
            format!(
                r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{rounding:.1}" {}/>"#,
                corner.x,
                corner.y,
                size.x,
                size.y,
                paint("fill", *fill)
            )
        }
        Shape::Text(text) => text_element(text),
    }
}

fn text_element(whole: &Text) -> String {
    let Text { text, at, anchor, size, bold, colour, halo, angle } = whole;
    let baseline = size * 0.36;
    let (x, anchor, content) = match script_runs(text).as_slice() {
        [] | [_] => (0.0, anchor_name(*anchor), escaped(text)),
        // Each run would be anchored on its own, so all of them start from an estimate.
        runs => {
            let span = |run: &&str| format!(r#"<tspan y="{baseline:.1}">{}</tspan>"#, escaped(run));
            (-anchor * whole.extent().x, "start", runs.iter().map(span).collect())
        }
    };
    let halo = halo
        .map(|halo| format!(r#" {} stroke-width="3" paint-order="stroke""#, paint("stroke", halo)))
        .unwrap_or_default();
    let place = format!(
        r#"transform="translate({:.1} {:.1}) rotate({:.1})" x="{x:.1}" y="{baseline:.1}""#,
        at.x,
        at.y,
        angle.to_degrees(),
    );
    let weight = if *bold { 600 } else { 400 };
    let font = format!(r#"font-size="{size:.1}" font-weight="{weight}""#);
    format!(r#"<text {place} text-anchor="{anchor}" {font} {}{halo}>{content}</text>"#, paint("fill", *colour))
}

/// The nearest of SVG's three anchors.
fn anchor_name(anchor: f64) -> &'static str {
    if anchor < 0.25 {
        "start"
    } else if anchor < 0.75 {
        "middle"
    } else {
        "end"
    }
}

/// Cuts `text` where a script that joins its letters, such as Arabic or Devanagari, begins or ends.
/// resvg leaves such letters out unless one font has their whole run.
fn script_runs(text: &str) -> Vec<&str> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut last_joins = None;
    for (index, letter) in text.char_indices().filter(|&(_, letter)| !matches!(letter, ' ' | '\u{200c}' | '\u{200d}')) {
        let joins = ('\u{590}'..'\u{1d00}').contains(&letter);
        if last_joins.is_some_and(|last| last != joins) {
            runs.push(&text[start..index]);
            start = index;
        }
        last_joins = Some(joins);
    }
    runs.push(&text[start..]);
    runs
}

fn path(lines: &[Vec<Point>]) -> String {
    let points = lines.iter().flat_map(|line| line.iter().enumerate());
    points
        .map(|(index, point)| format!("{}{:.1} {:.1}", if index == 0 { 'M' } else { ' ' }, point.x, point.y))
        .collect()
}

fn paint(property: &str, colour: Colour) -> String {
    match colour.0[3] {
        255 => format!(r#"{property}="{}""#, colour.css()),
        alpha => format!(r#"{property}="{}" {property}-opacity="{:.2}""#, colour.css(), f64::from(alpha) / 255.0),
    }
}

/// With `scale` pixels for each unit of the drawing.
pub fn png(svg: &str, scale: f32) -> Result<Vec<u8>> {
    pixels(svg, scale)?.encode_png().map_err(Error::internal)
}

/// A fifth of the size, for a drawing that leaves nothing transparent.
pub fn jpeg(svg: &str, scale: f32) -> Result<Vec<u8>> {
    let pixmap = pixels(svg, scale)?;
    let mut bytes = Vec::new();
    jpeg_encoder::Encoder::new(&mut bytes, JPEG_QUALITY)
        .encode(pixmap.data(), pixmap.width() as u16, pixmap.height() as u16, jpeg_encoder::ColorType::Rgba)
        .map_err(Error::internal)?;
    Ok(bytes)
}

pub fn pixels(svg: &str, scale: f32) -> Result<tiny_skia::Pixmap> {
    let mut options = usvg::Options::default();
    for font in [REGULAR_FONT, BOLD_FONT] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    // Looking through the system's fonts takes a while, and only other scripts need them.
    if svg.chars().any(|letter| letter > '\u{4ff}' && !"…●".contains(letter)) {
        options.fontdb_mut().load_system_fonts();
    }
    let tree = usvg::Tree::from_str(svg, &options).map_err(Error::internal)?;
    let size = tree.size().to_int_size().scale_by(scale);
    let mut pixmap = size
        .and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()))
        .ok_or_else(|| Error::internal("a picture has no size"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Ok(pixmap)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_joining_script_gets_a_run_of_its_own() {
        assert_eq!(script_runs("cafe by गांधी मार्ग (2)"), ["cafe by ", "गांधी मार्ग ", "(2)"]);
        assert_eq!(script_runs("Zoë 東京 Жук"), ["Zoë 東京 Жук"]);
    }
}
