//! A backend for plotters that draws one page of PDF. Text is set in Helvetica, which every viewer
//! has, so the file needs no font.

use std::collections::BTreeSet;
use std::convert::Infallible;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

const FONT: Name = Name(b"Text");
const POINTS_PER_PIXEL: f32 = 0.75;
/// plotters gives the height of a line, which is this many times the size of its font.
const LINE_HEIGHT: f32 = 1.24;
/// Of Helvetica's letters from the blank to the tilde, in thousandths of the font's size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
const OTHER_WIDTH: u16 = 600;

pub struct PdfBackend<'a> {
    file: &'a mut Vec<u8>,
    size: (u32, u32),
    content: Content,
    /// In percent: the present one, and all that were used.
    opacity: u8,
    opacities: BTreeSet<u8>,
}

impl<'a> PdfBackend<'a> {
    pub fn new(file: &'a mut Vec<u8>, size: (u32, u32)) -> Self {
        let (mut content, scale) = (Content::new(), POINTS_PER_PIXEL);
        // Pixels count down from the top, and PDF counts up.
        content.transform([scale, 0.0, 0.0, -scale, 0.0, size.1 as f32 * scale]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        Self { file, size, content, opacity: 100, opacities: BTreeSet::new() }
    }

    fn set_colour(&mut self, BackendColor { alpha, rgb }: BackendColor, fill: bool) {
        let opacity = (100.0 * alpha).round() as u8;
        if std::mem::replace(&mut self.opacity, opacity) != opacity {
            self.opacities.insert(opacity);
            self.content.set_parameters(Name(opacity_name(opacity).as_bytes()));
        }
        let [red, green, blue] =
            [rgb.0, rgb.1, rgb.2].map(|it| (f32::from(it) / 0.255).round() / 1e3);
        match fill {
            true => self.content.set_fill_rgb(red, green, blue),
            false => self.content.set_stroke_rgb(red, green, blue),
        };
    }

    fn paint(
        &mut self,
        style: &impl BackendStyle,
        fill: bool,
        path: impl FnOnce(&mut Content),
    ) -> Drawn {
        self.set_colour(style.color(), fill);
        self.content.set_line_width(style.stroke_width() as f32);
        path(&mut self.content);
        _ = if fill { self.content.fill_nonzero() } else { self.content.stroke() };
        Ok(())
    }
}

fn opacity_name(percent: u8) -> String {
    format!("Opacity{percent}")
}

fn trace(content: &mut Content, points: impl IntoIterator<Item = BackendCoord>) {
    for (index, (x, y)) in points.into_iter().enumerate() {
        let (x, y) = (x as f32, y as f32);
        _ = if index == 0 { content.move_to(x, y) } else { content.line_to(x, y) };
    }
}

/// In the font's encoding, which has Latin-1 and little else.
fn encode(text: &str) -> Vec<u8> {
    let byte = |letter| if letter == '…' { 0x85 } else { u8::try_from(letter).unwrap_or(b'?') };
    text.replace('≥', ">=").replace('→', "->").chars().map(byte).collect()
}

impl DrawingBackend for PdfBackend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        let [catalog, pages, page, font, content] = [1, 2, 3, 4, 5].map(Ref::new);
        let mut pdf = Pdf::new();
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let [width, height] = [self.size.0, self.size.1].map(|it| it as f32 * POINTS_PER_PIXEL);
        let mut page = pdf.page(page);
        page.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(content);
        let mut resources = page.resources();
        resources.fonts().pair(FONT, font);
        let mut states = resources.ext_g_states();
        for &percent in &self.opacities {
            let (name, alpha) = (opacity_name(percent), f32::from(percent) / 100.0);
            states
                .insert(Name(name.as_bytes()))
                .dict()
                .pair(Name(b"ca"), alpha)
                .pair(Name(b"CA"), alpha);
        }
        states.finish();
        resources.finish();
        page.finish();
        pdf.type1_font(font)
            .base_font(Name(b"Helvetica"))
            .encoding_predefined(Name(b"WinAnsiEncoding"));
        pdf.stream(content, &std::mem::replace(&mut self.content, Content::new()).finish());
        *self.file = pdf.finish();
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.paint(style, fill, |content| trace(content, [a, (b.0, a.1), b, (a.0, b.1), a]))
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.paint(style, false, |content| trace(content, path))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.paint(style, true, |content| trace(content, corners))
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let (x, y, radius) = (centre.0 as f32, centre.1 as f32, radius as f32);
        // Two curves with handles of 4/3 of the radius are within 2% of a circle.
        let handle = (radius * 400.0 / 3.0).round() / 100.0;
        let (left, right, above, below) = (x - radius, x + radius, y - handle, y + handle);
        self.paint(style, fill, |content| {
            content.move_to(left, y).cubic_to(left, above, right, above, right, y);
            content.cubic_to(right, below, left, below, left, y);
        })
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): BackendCoord,
    ) -> Drawn {
        let (text, size) = (encode(text), style.size() as f32 / LINE_HEIGHT);
        let width =
            |&byte: &u8| WIDTHS.get(usize::from(byte.wrapping_sub(b' '))).unwrap_or(&OTHER_WIDTH);
        let length = text.iter().map(|byte| f32::from(*width(byte))).sum::<f32>() * size / 1e3;
        let back = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => length / 2.0,
            HPos::Right => length,
        };
        let down = match style.anchor().v_pos {
            VPos::Top => 0.76 * size,
            VPos::Center => 0.26 * size,
            VPos::Bottom => -0.26 * size,
        };
        // The direction of writing.
        let (dx, dy) = match style.transform() {
            FontTransform::None => (1.0, 0.0),
            FontTransform::Rotate90 => (0.0, 1.0),
            FontTransform::Rotate180 => (-1.0, 0.0),
            FontTransform::Rotate270 => (0.0, -1.0),
        };
        let start = (x as f32 - back * dx - down * dy, y as f32 - back * dy + down * dx);
        self.set_colour(style.color(), true);
        self.content.begin_text().set_font(FONT, size);
        self.content
            .set_text_matrix([dx, dy, dy, -dx, start.0, start.1])
            .show(Str(&text))
            .end_text();
        Ok(())
    }
}
