//! Colours. The series follow Okabe and Ito's and Paul Tol's palettes, and the ramps change
//! steadily in lightness: all safe for colour-blind eyes.

use notebook::figure::Paint;

pub type Colour = [u8; 3];

const fn hex(code: u32) -> Colour {
    [(code >> 16) as u8, (code >> 8) as u8, code as u8]
}

/// The colours of a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub faint_ink: Colour,
    pub grid: Colour,
    pub muted: Colour,
    land: Colour,
    series: [u32; 10],
    ramp: [u32; 5],
    diverging: [u32; 5],
}

fn along(stops: [u32; 5], share: f64) -> Colour {
    let place = if share.is_nan() {
        0.0
    } else {
        share.clamp(0.0, 1.0) * 4.0
    };
    let at = (place as usize).min(3);
    [0, 1, 2].map(|part| {
        (f64::from(hex(stops[at])[part]) * (at as f64 + 1.0 - place)
            + f64::from(hex(stops[at + 1])[part]) * (place - at as f64))
            .round() as u8
    })
}

impl Theme {
    /// For a white page.
    pub const LIGHT: Self = Self {
        paper: hex(0xffffff),
        ink: hex(0x1c2330),
        faint_ink: hex(0x566072),
        grid: hex(0xe8ebf0),
        muted: hex(0xa3acba),
        land: hex(0xeceff3),
        series: [
            0x1f77b9, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933,
            0x882255, 0x8a93a1,
        ],
        ramp: [0xcfeac4, 0x86cdc0, 0x3fa3c6, 0x2563a9, 0x14275e],
        diverging: [0xb35806, 0xf4b866, 0xf5f6f7, 0x85b9dc, 0x1a5fa5],
    };

    /// For a dark page.
    pub const DARK: Self = Self {
        paper: hex(0x191e27),
        ink: hex(0xe5e9f0),
        faint_ink: hex(0xa2abbb),
        grid: hex(0x2a313e),
        muted: hex(0x646e80),
        land: hex(0x2a313e),
        series: [
            0x4aa3e6, 0xf0ad1f, 0x22b88c, 0xdb8cb9, 0xa9dcf7, 0xee7733, 0x9b8cf0, 0xc4c45a,
            0xd1568f, 0x8a93a1,
        ],
        ramp: [0x2d4585, 0x2a6cab, 0x3fa3c6, 0x86cdc0, 0xd8efc9],
        diverging: [0xf0a04b, 0x96622a, 0x272d39, 0x2f6796, 0x62b3f2],
    };

    pub fn colour(&self, paint: Paint) -> Colour {
        match paint {
            Paint::Series(at) => hex(self.series[at % self.series.len()]),
            Paint::Ramp(share) => along(self.ramp, share),
            Paint::Diverging(value) => along(self.diverging, value / 2.0 + 0.5),
            Paint::Ink => self.ink,
            Paint::Muted => self.muted,
            Paint::Land => self.land,
            Paint::Paper => self.paper,
            Paint::Exact(colour) => colour,
        }
    }

    /// For text on the paper that stands for `paint`. It is nearer the ink, to be legible.
    pub fn ink_like(&self, paint: Paint) -> Colour {
        let own = self.colour(paint);
        [0, 1, 2].map(|part| (f64::from(own[part]) * 0.7 + f64::from(self.ink[part]) * 0.3) as u8)
    }

    /// For text that lies on `paint`.
    pub fn ink_on(&self, paint: Paint) -> Colour {
        let [red, green, blue] = self
            .colour(paint)
            .map(|part| (f64::from(part) / 255.0).powf(2.2));
        if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.2 {
            hex(0x10141c)
        } else {
            hex(0xffffff)
        }
    }
}
