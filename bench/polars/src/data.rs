//! The rows that both sides work on.

const TOWNS: u64 = 1000;

pub struct Data {
    /// A thousand different texts.
    pub town: Vec<String>,
    pub amount: Vec<f64>,
    /// The amounts as text, nearly all different.
    pub written: Vec<String>,
    pub days: Vec<i32>,
    /// The amounts, and then a month of zeros.
    pub ended: Vec<f64>,
}

impl Data {
    pub fn new(rows: usize) -> Self {
        let mixed = || (0..rows as u64).map(|row| row.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33);
        let amount: Vec<f64> = mixed()
            .map(|bits| (bits % 100_000_000) as f64 / 100.0)
            .collect();
        Self {
            town: mixed()
                .map(|bits| format!("town {}", bits % TOWNS))
                .collect(),
            written: amount.iter().map(f64::to_string).collect(),
            days: mixed().map(|bits| (bits % 20_000) as i32).collect(),
            ended: [&amount[30..], &[0.0; 30]].concat(),
            amount,
        }
    }
}
