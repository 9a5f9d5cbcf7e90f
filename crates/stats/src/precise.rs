//! Sums of products that keep about twice the usual digits.

/// 2²⁷ + 1, which cuts a number into two halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

/// A running sum, with the rounding errors made so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Precise {
    sum: f64,
    lost: f64,
}

/// wasm has no fused multiply-add, which would give a product's error directly.
#[inline]
fn halves(value: f64) -> (f64, f64) {
    let stretched = SPLITTER * value;
    let high = stretched - (stretched - value);
    (high, value - high)
}

impl From<f64> for Precise {
    #[inline]
    fn from(sum: f64) -> Self {
        Self { sum, lost: 0.0 }
    }
}

impl Precise {
    /// Adds a number.
    #[inline]
    pub fn add(&mut self, value: f64) {
        let sum = self.sum + value;
        let taken = sum - self.sum;
        self.lost += (self.sum - (sum - taken)) + (value - taken);
        self.sum = sum;
    }

    /// Adds `a × b`.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
        self.add(product);
        self.lost += a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low);
    }

    /// The nearest plain number.
    #[inline]
    pub fn value(self) -> f64 {
        self.sum + self.lost
    }

    /// The same, with all that a plain number can hold in `sum`. Products rely on that.
    #[inline]
    pub fn settled(self) -> Self {
        let mut settled = Self::from(self.sum);
        settled.add(self.lost);
        settled
    }

    /// This and `a × b`, both of which are [settled](Self::settled).
    #[inline]
    pub fn plus_product(mut self, a: Self, b: Self) -> Self {
        self.add_product(a.sum, b.sum);
        self.lost += a.sum * b.lost + a.lost * b.sum;
        self.settled()
    }

    /// With the other sign.
    #[inline]
    pub fn negated(self) -> Self {
        Self {
            sum: -self.sum,
            lost: -self.lost,
        }
    }

    /// One divided by it.
    pub fn inverse(self) -> Self {
        let rough = Self::from(1.0 / self.sum);
        let miss = Self::from(1.0).plus_product(self.negated(), rough);
        rough.plus_product(rough, miss)
    }
}
