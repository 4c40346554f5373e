//! The shapes that stand for points, and that tell series apart where there is no colour.

/// The corners of each shape, for a radius of 5. The first, a circle, has none.
const SHAPES: [&[(i32, i32)]; 6] = [
    &[],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 4), (-6, 4)],
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    &[(0, 6), (-6, -4), (6, -4)],
    &[(6, 0), (-4, 6), (-4, -6)],
];

#[derive(Clone, Copy)]
pub struct Marker {
    corners: &'static [(i32, i32)],
    pub is_hollow: bool,
}

impl Marker {
    /// Filled and hollow ones take turns, and the first twelve all differ.
    pub const fn nth(index: usize) -> Self {
        let is_hollow = (index + index / SHAPES.len()) % 2 == 1;
        Self { corners: SHAPES[index % SHAPES.len()], is_hollow }
    }

    /// None for a circle.
    pub fn polygon(self, (x, y): (i32, i32), radius: i32) -> Option<Vec<(i32, i32)>> {
        let corner = |&(dx, dy): &(i32, i32)| (x + dx * radius / 5, y + dy * radius / 5);
        (!self.corners.is_empty()).then(|| self.corners.iter().map(corner).collect())
    }
}
