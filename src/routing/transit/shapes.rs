//! The course of a ride, from its trip's shape.
//!
//! Invariant: no stop is matched to an earlier segment than the stop before it.
//!
//! Cost: O(s g) in time and memory for s stops and g segments, by dynamic programming.

use crate::geometry::{Point, distance_to_segment, lerp, nearest_on_segment, unwrapped_near, wrapped, xy};

/// A shape that strays farther from the stops than this, on average, is not the trip's.
const MOST_STRAY_DEGREES: f64 = 0.002;

/// The part of `shape` between two of a trip's stops.
///
/// A line may pass one spot twice, so all stops are matched to segments at once, in order, by the
/// least sum of distances.
pub fn along_shape(shape: &[Point], stops: &[Point], boards: usize, alights: usize) -> Option<Vec<Point>> {
    let squeeze = stops.first()?.y.to_radians().cos();
    let flat = |point: Point| xy(unwrapped_near(stops[0], point).x * squeeze, point.y);
    let segments = shape.len().checked_sub(1)?;
    if !(1..20_000_000 / stops.len()).contains(&segments) {
        return None;
    }
    let mut sums = vec![0.0; segments];
    let mut previous = Vec::new();
    for &stop in stops {
        // The best segment for the stop before, of those up to this one.
        let mut least_sum = f64::MAX;
        let mut best_segment = 0;
        let mut choices = Vec::with_capacity(segments);
        for (segment, sum) in sums.iter_mut().enumerate() {
            if *sum < least_sum {
                least_sum = *sum;
                best_segment = segment as u32;
            }
            *sum = least_sum + distance_to_segment(flat(stop), flat(shape[segment]), flat(shape[segment + 1]));
            choices.push(best_segment);
        }
        previous.push(choices);
    }
    let last = (0..segments).min_by(|&a, &b| sums[a].total_cmp(&sums[b]))?;
    let is_near_the_stops = sums[last] < MOST_STRAY_DEGREES * stops.len() as f64;
    if !is_near_the_stops {
        return None;
    }
    let segment_of =
        |call: usize| previous[call + 1..].iter().rev().fold(last, |segment, previous| previous[segment] as usize);
    let [(from, first), (to, end)] = [boards, alights].map(|call| {
        let segment = segment_of(call);
        let share = nearest_on_segment(flat(stops[call]), flat(shape[segment]), flat(shape[segment + 1]));
        (segment, wrapped(lerp(shape[segment], unwrapped_near(shape[segment], shape[segment + 1]), share)))
    });
    debug_assert!(from <= to);
    Some([&[stops[boards], first], &shape[from + 1..=to], &[end, stops[alights]]].concat())
}
