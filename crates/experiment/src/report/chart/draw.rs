//! Lays a [`Chart`] out and draws it with plotters. The legend goes above the plot, where it hides
//! no data. No font is at hand, so the width of text is an estimate, on the generous side.

use std::collections::BTreeMap;
use std::error::Error;

use maud::html;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::pdf::PdfBackend;
use super::{Chart, Colour, Drawing, INK, Mark, Pen, Point, Shape, WIDE};
use crate::report::terminal::printable;

type Area<B> = DrawingArea<B, Shift>;
type Pixel = (i32, i32);
type Drawn<T = ()> = Result<T, Box<dyn Error>>;

trait Backend: DrawingBackend<ErrorType: 'static> {}
impl<B: DrawingBackend<ErrorType: 'static>> Backend for B {}

const FONT: (&str, i32) = ("Helvetica, Arial, sans-serif", 16);
const LETTER_WIDTH: i32 = 7;
const LEGEND_ROW: i32 = 20;
const SWATCH: i32 = 22;
const LONGEST_NAME: usize = 56;
/// How many markers a series has, besides that at its end.
const MARKERS: i32 = 7;

pub fn draw(chart: &Chart) -> Drawing {
    let legend = lay_out_legend(chart);
    let legend_height = legend.last().map_or(0, |&(_, (_, y))| y + LEGEND_ROW / 2);
    let size = (chart.size.0, chart.size.1 + legend_height as u32);
    let (mut svg, mut pdf) = (String::new(), Vec::new());
    let tips = draw_on(PdfBackend::new(&mut pdf, size), chart, &legend, legend_height)
        .and_then(|_| {
            draw_on(SVGBackend::with_string(&mut svg, size), chart, &legend, legend_height)
        })
        .expect("drawing into memory cannot fail");

    let mut names = BTreeMap::<Pixel, Vec<String>>::new();
    for (pixel, (_, name)) in tips.into_iter().zip(&chart.tips) {
        names.entry(pixel).or_default().push(printable(name));
    }
    let targets = html! {
        @for ((x, y), names) in names {
            circle cx=(x) cy=(y) r="6" fill-opacity="0" { title { (names.join(", ")) } }
        }
    };
    svg.insert_str(svg.rfind("</svg>").unwrap_or(svg.len()), &targets.into_string());
    Drawing { svg, pdf, share_of_page: f64::from(size.0) / f64::from(WIDE.0) }
}

/// Returns where the chart's tips lie.
fn draw_on(
    backend: impl Backend,
    chart: &Chart,
    legend: &[(&Mark, Pixel)],
    legend_height: i32,
) -> Drawn<Vec<Pixel>> {
    let area = backend.into_drawing_area();
    area.fill(&WHITE)?;
    legend.iter().try_for_each(|&(mark, at)| draw_legend_entry(&area, mark, at))?;
    let tips = draw_plot(&area, chart, legend_height)?;
    area.present()?;
    Ok(tips)
}

fn draw_plot(area: &Area<impl Backend>, chart: &Chart, top: i32) -> Drawn<Vec<Pixel>> {
    let [mut x, mut y] = [chart.x.clone(), chart.y.clone()];
    for (axis, pixels) in [(&mut x, chart.size.0), (&mut y, chart.size.1)] {
        axis.title = fit(&axis.title, (pixels as usize).saturating_sub(50) / LETTER_WIDTH as usize);
        axis.ticks.iter_mut().for_each(|(_, label)| *label = fit(label, LONGEST_NAME));
    }
    let widest = y.ticks.iter().map(|(_, label)| width(label)).max().unwrap_or(0);
    let mut context = ChartBuilder::on(area)
        .margin_top(top + 12)
        .margin_right(22)
        .margin_bottom(4)
        .margin_left(4)
        .x_label_area_size(42)
        .y_label_area_size(widest + if y.title.is_empty() { 14 } else { 34 })
        .build_cartesian_2d(x.clone(), y.clone())?;
    let mut mesh = context.configure_mesh();
    if !y.title.is_empty() {
        mesh.y_desc(&y.title);
    }
    if !x.has_grid {
        mesh.disable_x_mesh();
    }
    if !y.has_grid {
        mesh.disable_y_mesh();
    }
    mesh.bold_line_style(RGBColor(228, 230, 234))
        .axis_style(RGBColor(120, 126, 135))
        .label_style(text_style())
        .axis_desc_style(text_style())
        .x_desc(&x.title)
        .draw()?;
    let place = |point: &Point| context.backend_coord(point);
    for (index, mark) in chart.marks.iter().enumerate() {
        draw_mark(area, mark, index as i32, &place)?;
    }
    Ok(chart.tips.iter().map(|(point, _)| place(point)).collect())
}

fn draw_mark(
    area: &Area<impl Backend>,
    mark: &Mark,
    index: i32,
    place: &dyn Fn(&Point) -> Pixel,
) -> Drawn {
    let (pen, colour) = (mark.pen, rgb(mark.pen.colour));
    let pixels = |points: &[Point]| points.iter().map(place).collect::<Vec<_>>();
    match &mark.shape {
        Shape::Line(points) => {
            area.draw(&PathElement::new(pixels(points), colour.stroke_width(2)))?
        }
        Shape::Series(points) => {
            let line = pixels(points);
            area.draw(&PathElement::new(line.clone(), colour.stroke_width(2)))?;
            // Staggered, so that the markers of lines that coincide do not hide each other.
            let gap = area.dim_in_pixel().0 as i32 / MARKERS;
            let stretch = |pixel: &Pixel| (pixel.0 + index * gap / 8) / gap;
            for stretch in line.chunk_by(|a, b| stretch(a) == stretch(b)) {
                draw_marker(area, pen, stretch[stretch.len() - 1], 1.0)?;
            }
        }
        Shape::Dashes(points) => {
            area.draw(&DashedPathElement::new(pixels(points), 5, 4, colour))?
        }
        Shape::Dots(points) => {
            points.iter().try_for_each(|point| draw_marker(area, pen, place(point), 0.7))?;
        }
        Shape::Boxes(boxes) => {
            boxes
                .iter()
                .try_for_each(|corners| draw_box(area, pen, corners.each_ref().map(place)))?;
        }
        Shape::Label(point, text) => {
            let (style, (x, y)) =
                (text_style().pos(Pos::new(HPos::Center, VPos::Bottom)), place(point));
            area.draw(&Text::new(printable(text), (x, y - 3), style))?;
        }
    }
    Ok(())
}

fn draw_marker(area: &Area<impl Backend>, pen: Pen, at: Pixel, opacity: f64) -> Drawn {
    let colour = rgb(pen.colour);
    let fill = if pen.marker.is_hollow { WHITE } else { colour }.mix(opacity).filled();
    let edge = colour.stroke_width(1 + u32::from(pen.marker.is_hollow));
    match pen.marker.polygon(at, 4) {
        None => [fill, edge].into_iter().try_for_each(|it| area.draw(&Circle::new(at, 4, it)))?,
        Some(corners) => {
            area.draw(&Polygon::new(corners.clone(), fill))?;
            area.draw(&PathElement::new([&corners[..], &corners[..2]].concat(), edge))?;
        }
    }
    Ok(())
}

/// A box shows its marker if there is room, and a white edge parts it from its neighbours.
fn draw_box(area: &Area<impl Backend>, pen: Pen, [a, b]: [Pixel; 2]) -> Drawn {
    let room = (a.0 - b.0).abs().min((a.1 - b.1).abs());
    area.draw(&Rectangle::new([a, b], rgb(pen.colour).filled()))?;
    if room > 2 {
        area.draw(&Rectangle::new([a, b], WHITE))?;
    }
    if room >= 10 {
        draw_marker(
            area,
            Pen { colour: (0, 0, 0), ..pen },
            ((a.0 + b.0) / 2, (a.1 + b.1) / 2),
            1.0,
        )?;
    }
    Ok(())
}

/// The named marks, each with the left end of its entry.
fn lay_out_legend(chart: &Chart) -> Vec<(&Mark, Pixel)> {
    const MARGIN: i32 = 12;
    let (mut entries, mut x, mut y) = (Vec::new(), MARGIN, LEGEND_ROW / 2 + 2);
    for mark in &chart.marks {
        let Some(name) = &mark.name else { continue };
        let length = SWATCH + 6 + width(&fit(name, LONGEST_NAME)) + 14;
        if x > MARGIN && x + length > chart.size.0 as i32 {
            (x, y) = (MARGIN, y + LEGEND_ROW);
        }
        entries.push((mark, (x, y)));
        x += length;
    }
    entries
}

fn draw_legend_entry(area: &Area<impl Backend>, mark: &Mark, (x, y): Pixel) -> Drawn {
    let (pen, colour, line) = (mark.pen, rgb(mark.pen.colour), [(x, y), (x + SWATCH, y)]);
    match mark.shape {
        Shape::Line(_) | Shape::Series(_) => {
            area.draw(&PathElement::new(line, colour.stroke_width(2)))?;
            draw_marker(area, pen, (x + SWATCH / 2, y), 1.0)?;
        }
        Shape::Dashes(_) => area.draw(&DashedPathElement::new(line, 5, 4, colour))?,
        Shape::Dots(_) => draw_marker(area, pen, (x + SWATCH - 5, y), 1.0)?,
        Shape::Boxes(_) | Shape::Label(..) => {
            draw_box(area, pen, [(x + 2, y - 8), (x + SWATCH, y + 8)])?
        }
    }
    let name = fit(mark.name.as_deref().unwrap_or_default(), LONGEST_NAME);
    let style = text_style().pos(Pos::new(HPos::Left, VPos::Center));
    Ok(area.draw(&Text::new(name, (x + SWATCH + 6, y), style))?)
}

fn text_style() -> TextStyle<'static> {
    FONT.into_font().color(&rgb(INK.colour))
}

fn rgb((red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn width(text: &str) -> i32 {
    text.chars().count() as i32 * LETTER_WIDTH
}

/// Shortens a name in the middle, since both its ends tell it from others.
fn fit(text: &str, most: usize) -> String {
    let letters: Vec<char> = printable(text).chars().collect();
    if letters.len() <= most {
        return letters.into_iter().collect();
    }
    let kept = most.saturating_sub(1) / 2;
    letters[..kept].iter().chain(&['…']).chain(&letters[letters.len() - kept..]).collect()
}
