//! Makes a sea of coastlines, which have the water on their right and end where the extract does.

use crate::geometry::{Bounds, Point, distance, xy};

/// Coasts past this many are too broken to say where the sea is.
const MOST_OPEN_COASTS: usize = 500;
/// Water that leaves the map along less than so many of its four sides is an inlet.
const OPEN_SEA_SIDES: f64 = 0.9;

/// Rings to fill by the even-odd rule. All in world coordinates, where clockwise has the inside on its right.
pub fn sea_rings(coasts: Vec<Vec<Point>>, map: Bounds) -> Vec<Vec<Point>> {
    let (mut rings, open): (Vec<_>, Vec<_>) = coasts.into_iter().partition(|coast| coast.first() == coast.last());
    let known = Bounds::around(rings.iter().chain(&open).flatten().copied().chain(map.corners()));
    let known = known.grown(known.longer_side() / 1000.0);
    // The open sea goes on well past the streets, so that its edge is seldom in view.
    let border = Bounds { min: known.min - known.size() * 3.0, max: known.max + known.size() * 3.0 };
    if open.len() > MOST_OPEN_COASTS {
        return Vec::new();
    }
    let mut open = bridge_gaps(open, map, &mut rings);
    if open.is_empty() {
        let largest = rings.iter().map(|ring| signed_area(ring)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
        if largest.is_some_and(|area| area < 0.0) {
            rings.push(border.corners().into());
        }
        return rings;
    }
    let mut ring: Vec<Point> = Vec::new();
    while let Some(coast) = open.pop() {
        ring.extend(coast);
        let end = ring[ring.len() - 1];
        let from = leave(end, known).1;
        let ahead = |start: Point| (leave(start, known).1 - from).rem_euclid(4.0);
        let next = (0..open.len()).min_by(|&a, &b| ahead(open[a][0]).total_cmp(&ahead(open[b][0])));
        let next = next.filter(|&next| ahead(open[next][0]) < ahead(ring[0]));
        let start = next.map_or(ring[0], |next| open[next][0]);
        let corners = from.floor() as usize + 1..=(from + ahead(start)).floor() as usize;
        // An inlet that the extract cuts ends there. Drawn on, it would be a wedge.
        let edge = if ahead(start) < OPEN_SEA_SIDES { known } else { border };
        ring.push(leave(end, edge).0);
        ring.extend(corners.map(|corner| edge.corners()[corner % 4]));
        ring.push(leave(start, edge).0);
        match next {
            Some(next) => {
                let last = open.len() - 1;
                open.swap(next, last);
            }
            None => rings.push(std::mem::take(&mut ring)),
        }
    }
    rings
}

/// Joins an end to the next start where that is nearer than the map's edge: a piece is missing there.
fn bridge_gaps(mut open: Vec<Vec<Point>>, map: Bounds, rings: &mut Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let inland =
        |at: Point| (at.x - map.min.x).min(map.max.x - at.x).min(at.y - map.min.y).min(map.max.y - at.y).max(0.0);
    loop {
        let pairs = (0..open.len()).flat_map(|from| (0..open.len()).map(move |to| (from, to)));
        let gaps = pairs.filter_map(|(from, to)| {
            let end = *open[from].last()?;
            let start = open[to][0];
            Some((distance(end, start), from, to)).filter(|gap| gap.0 < inland(end).min(inland(start)))
        });
        let Some((_, from, to)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else { return open };
        let next = std::mem::take(&mut open[to]);
        if from == to {
            rings.push(next)
        } else {
            open[from].extend(next)
        }
        open.swap_remove(to);
    }
}

/// Where a loose end meets the border, straight out from its middle, and how far
/// round that is: one for each side, clockwise from the top left.
fn leave(point: Point, border: Bounds) -> (Point, f64) {
    let half = border.size() / 2.0;
    let offset = point - border.centre();
    let offset = if offset == xy(0.0, 0.0) { xy(1.0, 0.0) } else { offset };
    let unit = xy(offset.x / half.x, offset.y / half.y);
    let unit = unit / unit.x.abs().max(unit.y.abs());
    let round = match (unit.y.abs() >= unit.x.abs(), unit.y < 0.0, unit.x > 0.0) {
        (true, true, _) => 0.5 + unit.x / 2.0,
        (true, false, _) => 2.5 - unit.x / 2.0,
        (false, _, true) => 1.5 + unit.y / 2.0,
        (false, _, false) => 3.5 - unit.y / 2.0,
    };
    (border.centre() + xy(unit.x * half.x, unit.y * half.y), round)
}

fn signed_area(ring: &[Point]) -> f64 {
    let turn = |side: &[Point]| {
        (side[0].x - ring[0].x) * (side[1].y - ring[0].y) - (side[1].x - ring[0].x) * (side[0].y - ring[0].y)
    };
    ring.windows(2).map(turn).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::lines::is_inside;

    #[test]
    fn the_sea_lies_right_of_the_coast_and_around_islands() {
        let map = [0.0, 0.0, 10.0, 10.0].into();
        let northwards = vec![xy(5.0, 10.0), xy(5.0, 0.0)];
        let island = vec![xy(7.0, 4.0), xy(7.0, 6.0), xy(9.0, 6.0), xy(9.0, 4.0), xy(7.0, 4.0)];
        let rings = sea_rings(vec![northwards, island.clone()], map);
        assert_eq!([2.0, 6.0, 8.0].map(|x| is_inside(xy(x, 5.0), &rings)), [false, true, false]);
        let rings = sea_rings(vec![island], map);
        assert_eq!([2.0, 8.0].map(|x| is_inside(xy(x, 5.0), &rings)), [true, false]);
    }

    #[test]
    fn an_inlet_ends_at_the_edge_of_the_map_and_the_open_sea_goes_on() {
        let map = [0.0, 0.0, 10.0, 10.0].into();
        let inlet = sea_rings(vec![vec![xy(10.0, 6.0), xy(8.0, 6.0), xy(8.0, 4.0), xy(10.0, 4.0)]], map);
        assert_eq!([5.0, 9.0, 12.0].map(|x| is_inside(xy(x, 5.0), &inlet)), [false, true, false]);
        assert!(is_inside(xy(20.0, 5.0), &sea_rings(vec![vec![xy(5.0, 10.0), xy(5.0, 0.0)]], map)));
    }
}
