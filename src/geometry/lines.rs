//! Joining, clipping and simplifying lines.

use super::{Bounds, Point, distance_to_segment, lerp, xy};
use rustc_hash::FxHashMap;

/// The middle of the widest span across the area, halfway up its largest ring. Unlike the centroid,
/// this is inside a courtyard building or a crescent of a park.
pub fn point_inside(rings: &[Vec<Point>]) -> Option<Point> {
    let extents = rings.iter().filter(|ring| !ring.is_empty()).map(|ring| Bounds::around(ring.iter().copied()));
    let centre = extents.max_by(|a, b| a.longer_side().total_cmp(&b.longer_side()))?.centre();
    let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let crossing = sides.filter(|(a, b)| (a.y > centre.y) != (b.y > centre.y));
    let mut crossings: Vec<f64> = crossing.map(|(a, b)| a.x + (centre.y - a.y) / (b.y - a.y) * (b.x - a.x)).collect();
    crossings.sort_by(f64::total_cmp);
    let widest = crossings.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    Some(widest.map_or(centre, |span| xy(span[0].midpoint(span[1]), centre.y)))
}

/// Joins pieces end to end. With `reversible`, a piece may be turned round to fit.
pub fn chains<T: Copy + Eq + std::hash::Hash>(pieces: Vec<Vec<T>>, reversible: bool) -> Vec<Vec<T>> {
    let mut touching = FxHashMap::<T, Vec<usize>>::default();
    let pieces: Vec<Vec<T>> = pieces.into_iter().filter(|piece| piece.len() > 1).collect();
    for (index, piece) in pieces.iter().enumerate() {
        for end in [piece[0], piece[piece.len() - 1]] {
            touching.entry(end).or_default().push(index);
        }
    }
    let mut used = vec![false; pieces.len()];
    let mut chains = Vec::new();
    for seed in 0..pieces.len() {
        if std::mem::replace(&mut used[seed], true) {
            continue;
        }
        let mut chain = pieces[seed].clone();
        // Grow the tail; then turn the chain round, grow its head, and turn it back.
        for turned in [false, true] {
            while let Some(&tail) = chain.last().filter(|&&tail| tail != chain[0]) {
                let fits = |&&next: &&usize| !used[next] && (reversible || (pieces[next][0] == tail) != turned);
                let Some(&next) = touching[&tail].iter().find(fits) else { break };
                used[next] = true;
                match &pieces[next] {
                    piece if piece[0] == tail => chain.extend(&piece[1..]),
                    piece => chain.extend(piece.iter().rev().skip(1)),
                }
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// By the even-odd rule, so a ring within a ring is a hole.
pub fn is_inside(point: Point, rings: &[Vec<Point>]) -> bool {
    let mut inside = false;
    for ring in rings {
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) {
                inside = !inside;
            }
        }
    }
    inside
}

/// The parts of a line that lie in `area`.
pub fn clip_line(line: impl IntoIterator<Item = Point>, area: Bounds) -> Vec<Vec<Point>> {
    let mut parts = Vec::<Vec<Point>>::new();
    let mut line = line.into_iter();
    let Some(mut from) = line.next() else { return parts };
    let mut joined = false;
    for to in line {
        let inside = share_inside(from, to, area);
        if let Some((enters, leaves)) = inside {
            if joined
                && enters == 0.0
                && let Some(part) = parts.last_mut()
            {
                part.push(lerp(from, to, leaves));
            } else {
                parts.push(vec![lerp(from, to, enters), lerp(from, to, leaves)]);
            }
        }
        from = to;
        joined = inside.is_some_and(|(_, leaves)| leaves == 1.0);
    }
    parts
}

/// From where to where, between 0 and 1, a segment is in `area`.
pub fn share_inside(from: Point, to: Point, area: Bounds) -> Option<(f64, f64)> {
    let mut enters = 0.0_f64;
    let mut leaves = 1.0_f64;
    if !(area.contains(from) && area.contains(to)) {
        for (start, change, low, high) in
            [(from.x, to.x - from.x, area.min.x, area.max.x), (from.y, to.y - from.y, area.min.y, area.max.y)]
        {
            if change != 0.0 {
                let a = (low - start) / change;
                let b = (high - start) / change;
                enters = enters.max(a.min(b));
                leaves = leaves.min(a.max(b));
            } else if !(low..=high).contains(&start) {
                return None;
            }
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}

/// The part of a ring's inside that lies in `area` (Sutherland and Hodgman).
pub fn clip_ring(mut ring: Vec<Point>, area: Bounds) -> Vec<Point> {
    let sides: [&dyn Fn(Point) -> f64; 4] =
        [&|at| at.x - area.min.x, &|at| area.max.x - at.x, &|at| at.y - area.min.y, &|at| area.max.y - at.y];
    for inside in sides {
        if ring.iter().any(|&point| inside(point) < 0.0) {
            let mut kept = Vec::new();
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let before = inside(from);
                let after = inside(to);
                if before >= 0.0 {
                    kept.push(from);
                }
                if (before >= 0.0) != (after >= 0.0) {
                    kept.push(lerp(from, to, before / (before - after)));
                }
            }
            ring = kept;
        }
    }
    ring
}

/// The line with few enough points to stay within `tolerance` of it (Douglas and Peucker).
pub fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = Vec::from_iter(line.first().copied());
    let mut ahead = Vec::from_iter(line.len().checked_sub(1).filter(|&last| last > 0));
    let mut from = 0;
    while let Some(&to) = ahead.last() {
        let gaps = (from + 1..to).map(|index| (distance_to_segment(line[index], line[from], line[to]), index));
        match gaps.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(gap, _)| gap > tolerance) {
            Some((_, farthest)) => ahead.push(farthest),
            None => {
                kept.push(line[to]);
                from = to;
                ahead.pop();
            }
        }
    }
    kept
}
