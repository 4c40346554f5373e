//! An exponential moving average, which is the plain mean until its window has filled.

#[derive(Clone)]
pub struct Average {
    pub value: f64,
    samples: f64,
    window: f64,
}

impl Average {
    pub fn over(window: f64) -> Self {
        Self { value: 0.0, samples: 0.0, window }
    }

    #[inline]
    pub fn add(&mut self, sample: f64) {
        self.samples = self.window.min(self.samples + 1.0);
        self.value += (sample - self.value) / self.samples;
    }
}
