//! Charts as SVG and PDF. A figure lists its marks; this module gives all figures one look, and is the only
//! one that knows the drawing library.

mod axis;
mod draw;
mod marker;
mod pdf;

pub use axis::Axis;
pub use marker::Marker;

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
pub const INK: Pen = Pen { colour: (28, 31, 36), marker: Marker::nth(0) };

/// How a mark looks. In grey the marker alone tells it from the others.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub marker: Marker,
}

pub fn pen(index: usize) -> Pen {
    Pen { colour: PALETTE[index % PALETTE.len()], marker: Marker::nth(index) }
}

pub struct Drawing {
    pub svg: String,
    pub pdf: Vec<u8>,
    /// Of its width.
    pub share_of_page: f64,
}

/// Sizes in pixels, of which the page fits one, two or three in a row.
pub const WIDE: (u32, u32) = (920, 380);
pub const HALF: (u32, u32) = (455, 440);
pub const THIRD: (u32, u32) = (300, 290);

#[derive(Clone)]
pub enum Shape {
    Line(Vec<Point>),
    /// A line with markers along it.
    Series(Vec<Point>),
    Dashes(Vec<Point>),
    Dots(Vec<Point>),
    /// Each by two opposite corners.
    Boxes(Vec<[Point; 2]>),
    /// Centred just above the point.
    Label(Point, String),
}

struct Mark {
    shape: Shape,
    pen: Pen,
    /// Its entry in the legend.
    name: Option<String>,
}

pub struct Chart {
    size: (u32, u32),
    x: Axis,
    y: Axis,
    marks: Vec<Mark>,
    /// What shows when the mouse rests on a point.
    tips: Vec<(Point, String)>,
}

impl Chart {
    pub fn new(size: (u32, u32), x: Axis, y: Axis) -> Self {
        Self { size, x, y, marks: Vec::new(), tips: Vec::new() }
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
        chart.add(Shape::Dashes(vec![(low, low), (high, high)]), pen(0));
        chart
    }

    pub fn add(&mut self, shape: Shape, pen: Pen) {
        self.marks.push(Mark { shape, pen, name: None });
    }

    /// Adds a mark with an entry in the legend.
    pub fn add_named(&mut self, shape: Shape, pen: Pen, name: &str) {
        self.marks.push(Mark { shape, pen, name: Some(name.to_owned()) });
    }

    /// Names a point for the reader who rests the mouse on it.
    pub fn add_tip(&mut self, point: Point, text: &str) {
        self.tips.push((point, text.to_owned()));
    }

    pub fn draw(&self) -> Drawing {
        draw::draw(self)
    }
}
