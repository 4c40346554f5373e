//! An axis that covers its values and has ticks on round numbers.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone)]
pub struct Axis {
    pub(super) title: String,
    low: f64,
    high: f64,
    is_log: bool,
    pub(super) has_grid: bool,
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers zero and the values.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::stepped(title, values, 0.0)
    }

    /// Like [`linear`](Self::linear), with ticks on whole numbers only.
    pub fn counting(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::stepped(title, values, 1.0)
    }

    fn stepped(title: &str, values: impl IntoIterator<Item = f64>, least_step: f64) -> Self {
        let (low, high) = extent(values.into_iter().chain([0.0]));
        let high = if low == high { 1.0 } else { high };
        let rough = ((high - low) / 8.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
        let step = steps.find(|&step| step >= rough).unwrap_or(10.0 * power);
        let multiples = (low / step).floor() as i64..=(high / step).ceil() as i64;
        Self::through(title, multiples.map(|multiple| multiple as f64 * step).collect())
    }

    /// Covers the positive values, with a margin. Others are drawn at its low end.
    pub fn log(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().filter(|&value| value > 0.0));
        let (low, high) = if low < high { (low, high) } else { (low / 2.0, low * 2.0) };
        let margin = (high / low).powf(0.04).max(1.06);
        let (low, high) = (low / margin, high * margin);
        let decades = (high / low).log10();
        let digits: &[f64] = match decades {
            ..0.6 => &[1.0, 1.1, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0],
            ..2.1 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
        let ticks = powers.flat_map(|power| digits.iter().map(move |it| it * 10f64.powi(power)));
        let ticks = ticks.filter(|tick| (low..=high).contains(tick)).collect();
        Self { low, high, is_log: true, ..Self::through(title, ticks) }
    }

    /// The name with index `i` stands at `i`.
    pub fn categories(title: &str, names: &[&str]) -> Self {
        let ticks = names.iter().zip(0..).map(|(&name, at)| (at.into(), name.to_owned())).collect();
        let (low, high) = (-0.5, names.len() as f64 - 0.5);
        Self { title: title.to_owned(), low, high, is_log: false, has_grid: false, ticks }
    }

    /// [Categories](Self::categories) from the top down.
    pub fn rows(names: &[&str]) -> Self {
        let axis = Self::categories("", names);
        Self { low: axis.high, high: axis.low, ..axis }
    }

    /// Cuts off what lies beyond `high`.
    pub fn up_to(mut self, high: f64) -> Self {
        self.ticks.retain(|&(tick, _)| tick <= high * (1.0 + 1e-9));
        Self { high, ..self }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    fn through(title: &str, ticks: Vec<f64>) -> Self {
        let (low, high) = extent(ticks.iter().copied());
        // Long numbers would run into each other, and two styles on one axis are hard to read.
        let plain = if high < 1e5 { 1e-3..1e5 } else { 1e-3..1e3 };
        let ticks = ticks.into_iter().map(|tick| (tick, label(tick, &plain))).collect();
        Self { title: title.to_owned(), low, high, is_log: false, has_grid: true, ticks }
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let points = values.filter(|value| value.is_finite()).map(|value| (value, value));
    points.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0))
}

fn label(tick: f64, plain: &Range<f32>) -> String {
    // The narrower type drops the error that multiplying has left.
    let tick = tick as f32;
    if tick == 0.0 || plain.contains(&tick.abs()) { tick.to_string() } else { format!("{tick:e}") }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let scale = |value: f64| if self.is_log { value.max(self.low).ln() } else { value };
        let share = (scale(*value) - scale(self.low)) / (scale(self.high) - scale(self.low));
        start + (share * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_minor = hint.weight().allow_light_points();
        self.ticks.iter().filter(|_| !is_minor).map(|&(tick, _)| tick).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|(tick, _)| tick == value);
        tick.map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> String {
        axis.ticks.iter().map(|(_, label)| label.as_str()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(&Axis::linear("", [-0.12, 0.31])), "-0.2 -0.1 0 0.1 0.2 0.3 0.4");
        assert_eq!(labels(&Axis::counting("", [2.0])), "0 1 2");
        assert_eq!(labels(&Axis::log("", [0.03, 0.0, 70.0])), "0.1 1 10");
        assert_eq!(labels(&Axis::log("", [4e4, 1e6])), "5e4 1e5 2e5 5e5 1e6");
        assert_eq!(labels(&Axis::log("", [0.85, 1.3])), "0.9 1 1.1 1.25");
    }

    #[test]
    fn the_range_is_never_empty() {
        for values in [&[][..], &[0.0], &[3.0, 3.0], &[f64::NAN, f64::INFINITY]] {
            for axis in [Axis::linear("", values.to_vec()), Axis::log("", values.to_vec())] {
                assert!(axis.low < axis.high, "{values:?}");
            }
        }
    }
}
