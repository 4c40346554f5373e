//! Lays a [`Chart`] out and draws it with plotters. The legend goes above the plot, where it hides
//! no data. No font is at hand, so the width of text is an estimate, on the generous side.

use std::error::Error;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Axis, Chart, Colour, INK, Mark, Shape};
use crate::report::terminal::printable;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Plot<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Axis, Axis>>;
type Drawn = Result<(), Box<dyn Error>>;

const FONT: (&str, i32) = ("Helvetica, Arial, sans-serif", 16);
const LETTER_WIDTH: i32 = 7;
const LEGEND_ROW: i32 = 20;
const SWATCH: i32 = 22;
const LONGEST_NAME: usize = 56;

pub fn svg(chart: &Chart) -> String {
    let legend = lay_out_legend(chart);
    let legend_height = legend.last().map_or(0, |&(_, (_, y))| y + LEGEND_ROW / 2);
    let size = (chart.size.0, chart.size.1 + legend_height as u32);
    let mut svg = String::new();
    let draw = |area: Area| -> Drawn {
        area.fill(&WHITE)?;
        legend.iter().try_for_each(|&(mark, at)| draw_legend_entry(&area, mark, at))?;
        draw_plot(&area.margin(legend_height, 0, 0, 0), chart)?;
        Ok(area.present()?)
    };
    draw(SVGBackend::with_string(&mut svg, size).into_drawing_area())
        .expect("drawing into a string cannot fail");
    svg
}

fn draw_plot(area: &Area, chart: &Chart) -> Drawn {
    let [mut x, mut y] = [chart.x.clone(), chart.y.clone()];
    for (axis, pixels) in [(&mut x, chart.size.0), (&mut y, chart.size.1)] {
        axis.title = fit(&axis.title, (pixels as usize).saturating_sub(50) / LETTER_WIDTH as usize);
        axis.ticks.iter_mut().for_each(|(_, label)| *label = fit(label, LONGEST_NAME));
    }
    let widest = y.ticks.iter().map(|(_, label)| width(label)).max().unwrap_or(0);
    let mut context = ChartBuilder::on(area)
        .margin_top(12)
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
    chart.marks.iter().try_for_each(|mark| draw_mark(context.plotting_area(), mark))
}

fn draw_mark(plot: &Plot, mark: &Mark) -> Drawn {
    let colour = rgb(mark.colour);
    match &mark.shape {
        Shape::Line(points) => {
            plot.draw(&PathElement::new(points.clone(), colour.stroke_width(2)))?
        }
        Shape::Dashes(points) => {
            plot.draw(&DashedPathElement::new(points.clone(), 5, 4, colour))?
        }
        Shape::Dots(points) => {
            let dot = |&point| Circle::new(point, 4, colour.mix(0.65).filled());
            points.iter().try_for_each(|point| plot.draw(&dot(point)))?;
        }
        Shape::Boxes(boxes) => {
            boxes
                .iter()
                .try_for_each(|&corners| plot.draw(&Rectangle::new(corners, colour.filled())))?;
        }
        Shape::Label(point, text) => {
            let style = text_style().pos(Pos::new(HPos::Center, VPos::Bottom));
            plot.draw(&(EmptyElement::at(*point) + Text::new(printable(text), (0, -3), style)))?;
        }
    }
    Ok(())
}

/// The named marks, each with the left end of its entry.
fn lay_out_legend(chart: &Chart) -> Vec<(&Mark, (i32, i32))> {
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

fn draw_legend_entry(area: &Area, mark: &Mark, (x, y): (i32, i32)) -> Drawn {
    let (colour, line) = (rgb(mark.colour), [(x, y), (x + SWATCH, y)]);
    match mark.shape {
        Shape::Line(_) => area.draw(&PathElement::new(line, colour.stroke_width(3)))?,
        Shape::Dashes(_) => area.draw(&DashedPathElement::new(line, 5, 4, colour))?,
        Shape::Dots(_) => area.draw(&Circle::new((x + SWATCH - 5, y), 5, colour.filled()))?,
        Shape::Boxes(_) | Shape::Label(..) => {
            area.draw(&Rectangle::new([(x + 8, y - 6), (x + SWATCH, y + 6)], colour.filled()))?;
        }
    }
    let name = fit(mark.name.as_deref().unwrap_or_default(), LONGEST_NAME);
    let style = text_style().pos(Pos::new(HPos::Left, VPos::Center));
    Ok(area.draw(&Text::new(name, (x + SWATCH + 6, y), style))?)
}

fn text_style() -> TextStyle<'static> {
    FONT.into_font().color(&rgb(INK))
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
