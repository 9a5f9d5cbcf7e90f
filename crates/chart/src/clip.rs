//! Cuts shapes at a panel's edges, since plotters' backends do not clip.

use notebook::figure::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    pub low: Point,
    pub high: Point,
}

impl Frame {
    pub fn between(a: Point, b: Point) -> Self {
        Self {
            low: [a[0].min(b[0]), a[1].min(b[1])],
            high: [a[0].max(b[0]), a[1].max(b[1])],
        }
    }

    pub fn size(self, side: usize) -> f64 {
        self.high[side] - self.low[side]
    }

    pub fn middle(self, side: usize) -> f64 {
        self.low[side].midpoint(self.high[side])
    }

    pub fn holds(self, point: Point, slack: f64) -> bool {
        (0..2).all(|side| (self.low[side] - slack..=self.high[side] + slack).contains(&point[side]))
    }

    pub fn nearest(self, point: Point) -> Point {
        [0, 1].map(|side| point[side].max(self.low[side]).min(self.high[side]))
    }

    /// For each edge, how far inside it a point lies.
    fn edges(self) -> [impl Fn(Point) -> f64; 4] {
        [
            (0, self.low[0], 1.0),
            (0, self.high[0], -1.0),
            (1, self.low[1], 1.0),
            (1, self.high[1], -1.0),
        ]
        .map(|(side, at, sign)| move |point: Point| (point[side] - at) * sign)
    }

    pub fn polygon(self, points: Vec<Point>) -> Vec<Point> {
        self.edges().iter().fold(points, |points, depth| {
            let sides = points.iter().zip(points.iter().cycle().skip(1));
            sides
                .flat_map(|(a, b)| [(depth(*a) >= 0.0).then_some(*a), crossing(*a, *b, depth)])
                .flatten()
                .collect()
        })
    }

    /// The stretches of a line that lie inside.
    pub fn line(self, points: &[Point]) -> Vec<Vec<Point>> {
        let mut stretches: Vec<Vec<Point>> = vec![];
        for ends in points.windows(2) {
            let cut = |[a, b]: [Point; 2], depth: &_| match crossing(a, b, depth) {
                Some(at) => Some(if depth(a) >= 0.0 { [a, at] } else { [at, b] }),
                None => (depth(a) >= 0.0).then_some([a, b]),
            };
            let Some([from, to]) = self
                .edges()
                .iter()
                .try_fold([ends[0], ends[1]], |ends, depth| {
                    cut(ends, depth as &dyn Fn(Point) -> f64)
                })
            else {
                continue;
            };
            match stretches
                .last_mut()
                .filter(|stretch| stretch.last() == Some(&from))
            {
                Some(stretch) => stretch.push(to),
                None => stretches.push(vec![from, to]),
            }
        }
        stretches
    }
}

fn crossing(a: Point, b: Point, depth: &dyn Fn(Point) -> f64) -> Option<Point> {
    let share = depth(a) / (depth(a) - depth(b));
    if (depth(a) >= 0.0) != (depth(b) >= 0.0) {
        Some([0, 1].map(|side| a[side] + (b[side] - a[side]) * share))
    } else {
        None
    }
}
