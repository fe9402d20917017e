//! A grid of cells over a part of the world, each of which stands for the spot that is nearest to it.

use crate::geometry::{Bounds, Point, xy};

const CELLS_ALONG: f64 = 420.0;
const NO_SPOT: u32 = u32::MAX;

pub struct Canvas {
    /// In world coordinates, and a whole number of cells.
    pub window: Bounds,
    pub columns: usize,
    pub rows: usize,
    cell: f64,
    /// Row by row.
    nearest: Vec<u32>,
}

/// A spot, and where it is in cells.
#[derive(Clone, Copy)]
struct Seed {
    spot: u32,
    at: [f32; 2],
}

impl Seed {
    const NONE: Self = Self { spot: NO_SPOT, at: [1e9; 2] };

    fn square_distance(self, column: usize, row: usize) -> f32 {
        (self.at[0] - column as f32 - 0.5).powi(2) + (self.at[1] - row as f32 - 0.5).powi(2)
    }
}

impl Canvas {
    /// `spots` are numbered positions in world coordinates. A cell farther than `reach` from them all has none.
    pub fn new(window: Bounds, spots: impl Iterator<Item = (usize, Point)>, reach: f64) -> Self {
        let cell = window.longer_side().max(1e-12) / CELLS_ALONG;
        let [columns, rows] = [window.size().x, window.size().y].map(|side| ((side / cell).ceil() as usize).max(1));
        let window = Bounds { min: window.min, max: window.min + xy(columns as f64, rows as f64) * cell };
        let reach = reach.max(cell);

        // A border of empty cells spares the passes their tests at the edges.
        let stride = columns + 2;
        let mut seeds = vec![Seed::NONE; stride * (rows + 2)];
        let near = window.grown(reach);
        for (spot, at) in spots.filter(|&(_, at)| near.contains(at)) {
            let at = (at - window.min) / cell + xy(1.0, 1.0);
            let seed = Seed { spot: spot as u32, at: [at.x as f32, at.y as f32] };
            let [column, row] = [(at.x as usize).clamp(1, columns), (at.y as usize).clamp(1, rows)];
            let known = &mut seeds[row * stride + column];
            if seed.square_distance(column, row) < known.square_distance(column, row) {
                *known = seed;
            }
        }
        let mut borrow = |column: usize, row: usize, neighbours: [usize; 4]| {
            let own = row * stride + column;
            let mut least = seeds[own].square_distance(column, row);
            for seed in neighbours.map(|neighbour| seeds[neighbour]) {
                let square = seed.square_distance(column, row);
                if square < least {
                    least = square;
                    seeds[own] = seed;
                }
            }
        };
        // Down the grid each cell takes the best of those before it, and then up it the best of those after.
        for row in 1..=rows {
            for column in 1..=columns {
                let above = (row - 1) * stride + column;
                borrow(column, row, [above + stride - 1, above - 1, above, above + 1]);
            }
        }
        for row in (1..=rows).rev() {
            for column in (1..=columns).rev() {
                let below = (row + 1) * stride + column;
                borrow(column, row, [below - stride + 1, below - 1, below, below + 1]);
            }
        }

        let most = (reach / cell).powi(2) as f32;
        let mut nearest = Vec::with_capacity(columns * rows);
        for row in 1..=rows {
            for column in 1..=columns {
                let seed = seeds[row * stride + column];
                nearest.push(if seed.square_distance(column, row) <= most { seed.spot } else { NO_SPOT });
            }
        }
        Self { window, columns, rows, cell, nearest }
    }

    /// Row by row.
    pub fn spots(&self) -> impl Iterator<Item = Option<usize>> {
        self.nearest.iter().map(|&spot| (spot != NO_SPOT).then_some(spot as usize))
    }

    pub fn spot_at(&self, world: Point) -> Option<usize> {
        if !self.window.contains(world) {
            return None;
        }
        let at = (world - self.window.min) / self.cell;
        let spot =
            self.nearest[(at.y as usize).min(self.rows - 1) * self.columns + (at.x as usize).min(self.columns - 1)];
        (spot != NO_SPOT).then_some(spot as usize)
    }

    /// In world coordinates.
    pub fn corner(&self, column: usize, row: usize) -> Point {
        self.window.min + xy(column as f64, row as f64) * self.cell
    }

    /// The edge of the cells that are `inside`, as short lines in world coordinates (marching squares).
    pub fn outline(&self, inside: &[bool]) -> Vec<[Point; 2]> {
        let mut lines = Vec::new();
        for row in 1..self.rows {
            for column in 1..self.columns {
                let last = row * self.columns + column;
                let clockwise = [last - self.columns - 1, last - self.columns, last, last - 1].map(|cell| inside[cell]);
                if clockwise == [clockwise[0]; 4] {
                    continue;
                }
                let sides = [xy(0.0, -0.5), xy(0.5, 0.0), xy(0.0, 0.5), xy(-0.5, 0.0)];
                let crossed = (0..4).filter(|&side| clockwise[side] != clockwise[(side + 1) % 4]);
                let ends: Vec<Point> = crossed.map(|side| self.corner(column, row) + sides[side] * self.cell).collect();
                lines.extend(ends.as_chunks::<2>().0);
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::distance;

    #[test]
    fn a_cell_has_the_nearest_spot_to_within_a_cell_or_none_if_all_are_far() {
        let mut random = fastrand::Rng::with_seed(1);
        let spots: Vec<Point> = (0..60).map(|_| xy(random.f64() * 1.2 - 0.1, random.f64() * 0.8 - 0.1)).collect();
        let canvas = Canvas::new([0.0, 0.0, 1.0, 0.6].into(), spots.iter().copied().enumerate(), 0.08);
        let mut blanks = 0;
        for at in (0..2000).map(|_| xy(random.f64(), random.f64() * 0.6)) {
            let least = spots.iter().map(|&spot| distance(spot, at)).fold(f64::MAX, f64::min);
            match canvas.spot_at(at) {
                Some(spot) => assert!(distance(spots[spot], at) < least.min(0.08) + 2.0 * canvas.cell),
                None => {
                    assert!(least > 0.08 - 2.0 * canvas.cell);
                    blanks += 1;
                }
            }
        }
        assert!(blanks > 100);
    }
}
