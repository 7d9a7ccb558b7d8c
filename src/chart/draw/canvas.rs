//! The shapes that a figure is made of. Lengths are in the SVG's pixels, from the top left corner.

pub type Position = (f64, f64);

/// Red, green, blue and opacity.
#[derive(Clone, Copy, PartialEq)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, u8::MAX])
    }

    pub fn faded(self, share: f64) -> Self {
        let [red, green, blue, opacity] = self.0;
        Self([red, green, blue, (f64::from(opacity) * share) as u8])
    }
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub is_dashed: bool,
}

impl Pen {
    /// The lengths of a dash and of the gap after it.
    pub const DASHES: [f32; 2] = [5.0, 3.0];

    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }
}

/// The part of a text that stands at its position.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub colour: Colour,
    pub anchor: Anchor,
    /// Whether it reads from the bottom of the page to the top.
    pub is_upright: bool,
}

impl Lettering {
    pub const fn new(size: f64, colour: Colour) -> Self {
        Self { size, colour, anchor: Anchor::Start, is_upright: false }
    }

    pub const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub const fn upright(self) -> Self {
        Self { is_upright: true, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rectangle {
    pub fn around((x, y): Position, width: f64, height: f64) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, right: x + width / 2.0, bottom: y + height / 2.0 }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Position {
        (self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }
}

pub enum Shape {
    Line(Vec<Position>, Pen),
    Polygon(Vec<Position>, Colour),
    /// A centre and a radius.
    Disc(Position, f64, Colour),
    /// The position is on the baseline.
    Text(String, Position, Lettering),
}

/// A white page, and its shapes from the back to the front.
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

impl Canvas {
    pub fn line(&mut self, points: &[Position], pen: Pen) {
        self.shapes.push(Shape::Line(points.into(), pen));
    }

    pub fn fill(&mut self, Rectangle { left, top, right, bottom }: Rectangle, colour: Colour) {
        self.shapes.push(Shape::Polygon(vec![(left, top), (right, top), (right, bottom), (left, bottom)], colour));
    }

    /// Writes `text` with the middle of its capitals level with the position.
    pub fn text(&mut self, text: &str, (x, y): Position, lettering: Lettering) {
        let drop = 0.36 * lettering.size;
        let baseline = if lettering.is_upright { (x + drop, y) } else { (x, y + drop) };
        self.shapes.push(Shape::Text(text.into(), baseline, lettering));
    }
}
