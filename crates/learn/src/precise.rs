//! Sums of products that keep about twice the usual digits.

/// 2²⁷ + 1, which cuts a number into two halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

/// A running sum, with the rounding errors made so far.
#[derive(Clone, Copy, Default)]
pub struct Precise {
    sum: f64,
    lost: f64,
}

/// wasm has no fused multiply-add, which would give a product's error directly.
fn halves(value: f64) -> (f64, f64) {
    let stretched = SPLITTER * value;
    let high = stretched - (stretched - value);
    (high, value - high)
}

impl Precise {
    pub fn add(&mut self, value: f64) {
        let sum = self.sum + value;
        let taken = sum - self.sum;
        self.lost += (self.sum - (sum - taken)) + (value - taken);
        self.sum = sum;
    }

    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
        self.add(product);
        self.lost += a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low);
    }

    pub fn value(self) -> f64 {
        self.sum + self.lost
    }
}
