//! Charts as SVG. A figure lists its marks; this module gives all figures one look, and is the only
//! one that knows the drawing library.

mod axis;
mod draw;

pub use axis::Axis;

pub type Colour = (u8, u8, u8);
pub type Point = (f64, f64);

/// After Okabe and Ito's palette, which survives colour blindness. The baseline is grey.
/// The last few are for plugins, of which a figure shows all.
const PALETTE: [Colour; 12] = [
    (110, 110, 110),
    (213, 94, 0),
    (0, 158, 115),
    (230, 159, 0),
    (0, 114, 178),
    (204, 121, 167),
    (86, 180, 233),
    (120, 70, 30),
    (240, 228, 66),
    (80, 40, 140),
    (160, 210, 120),
    (20, 50, 60),
];
pub const INK: Colour = (28, 31, 36);

pub fn colour(index: usize) -> Colour {
    PALETTE[index % PALETTE.len()]
}

/// Sizes in pixels, of which the page fits one, two or three in a row.
pub const WIDE: (u32, u32) = (920, 380);
pub const HALF: (u32, u32) = (455, 440);
pub const THIRD: (u32, u32) = (300, 290);

#[derive(Clone)]
pub enum Shape {
    Line(Vec<Point>),
    Dashes(Vec<Point>),
    Dots(Vec<Point>),
    /// Each by two opposite corners.
    Boxes(Vec<[Point; 2]>),
    /// Centred just above the point.
    Label(Point, String),
}

struct Mark {
    shape: Shape,
    colour: Colour,
    /// Its entry in the legend.
    name: Option<String>,
}

pub struct Chart {
    size: (u32, u32),
    x: Axis,
    y: Axis,
    marks: Vec<Mark>,
}

impl Chart {
    pub fn new(size: (u32, u32), x: Axis, y: Axis) -> Self {
        Self { size, x, y, marks: Vec::new() }
    }

    /// A wide chart with a row for each name, the first on top; see [`Axis::rows`].
    pub fn with_rows(x: Axis, names: &[&str]) -> Self {
        Self::new((WIDE.0, 70 + 26 * names.len() as u32), x, Axis::rows(names))
    }

    /// A square chart with one logarithmic scale for both axes, and its diagonal.
    pub fn diagonal(size: (u32, u32), titles: [&str; 2], points: &[Point]) -> Self {
        let [x, y] = titles.map(|title| Axis::log(title, points.iter().flat_map(|&(x, y)| [x, y])));
        let (low, high) = x.range();
        let mut chart = Self::new(size, x, y);
        chart.add(Shape::Dashes(vec![(low, low), (high, high)]), colour(0));
        chart
    }

    pub fn add(&mut self, shape: Shape, colour: Colour) {
        self.marks.push(Mark { shape, colour, name: None });
    }

    /// Adds a mark with an entry in the legend.
    pub fn add_named(&mut self, shape: Shape, colour: Colour, name: &str) {
        self.marks.push(Mark { shape, colour, name: Some(name.to_owned()) });
    }

    pub fn svg(&self) -> String {
        draw::svg(self)
    }
}
