//! Gradient boosting of level trees, a round at a time.

use super::goal::Goal;
use super::level_tree::LevelTree;
use crate::binned::Binned;
use crate::data::Data;

/// Histograms are filled for so many inputs at once, so that no sum waits for the one before.
const TOGETHER: usize = 4;
/// No leaf moves a score further than this, before the learning rate.
const LONGEST_STEP: f64 = 5.0;
/// A question is chosen on this share of the rows, and among this share of the inputs.
const SHARE_OF_ROWS: f32 = 0.7;
const SHARE_OF_INPUTS: f64 = 0.4;
/// Added to a leaf's curvature, to hold back those with few rows.
const PENALTY: f64 = 3.0;
const ROWS_IN_A_BIN: usize = 16;

struct Column {
    input: u32,
    bins: Vec<u8>,
    /// The value between each bin and the next.
    edges: Vec<f64>,
}

pub(super) struct Booster<'a> {
    goal: &'a Goal,
    wanted: &'a [f64],
    columns: Vec<Column>,
    scores: Vec<f64>,
    rate: f64,
    depth: usize,
    random: fastrand::Rng,
}

/// A curvature, and then one or more slopes.
type Tally<const N: usize> = [f32; N];

#[inline]
fn add<const N: usize>(sum: &mut Tally<N>, more: &Tally<N>) {
    *sum = std::array::from_fn(|lane| sum[lane] + more[lane]);
}

/// How far the loss can fall if a leaf is parted into `left` and the rest.
#[inline]
fn worth<const N: usize>(left: &Tally<N>, whole: &Tally<N>) -> f32 {
    let (mut of_left, mut of_right) = (0.0, 0.0);
    for lane in 1..N {
        of_left += left[lane] * left[lane];
        of_right += (whole[lane] - left[lane]) * (whole[lane] - left[lane]);
    }
    let (on_left, on_right) = (
        left[0] + PENALTY as f32,
        (whole[0] - left[0]).abs() + PENALTY as f32,
    );
    (of_left * on_right + of_right * on_left) / (on_left * on_right)
}

/// The best bin to cut after, and its worth. The histogram has a run of leaves for each bin.
fn best_cut<const N: usize>(histogram: &[Tally<N>], leaves: usize) -> (usize, f32) {
    let (mut wholes, mut lefts) = (vec![[0.0; N]; leaves], vec![[0.0; N]; leaves]);
    for bin in histogram.chunks_exact(leaves) {
        for (whole, tally) in wholes.iter_mut().zip(bin) {
            add(whole, tally);
        }
    }
    let mut best = (0, f32::MIN);
    for (at, bin) in histogram[..histogram.len() - leaves]
        .chunks_exact(leaves)
        .enumerate()
    {
        let mut sum = 0.0;
        for ((left, whole), tally) in lefts.iter_mut().zip(&wholes).zip(bin) {
            add(left, tally);
            sum += worth(left, whole);
        }
        if sum > best.1 {
            best = (at, sum);
        }
    }
    best
}

impl<'a> Booster<'a> {
    pub(super) fn new(
        goal: &'a Goal,
        inputs: &Data,
        wanted: &'a [f64],
        rate: f64,
        depth: usize,
        seed: u64,
    ) -> Self {
        let binned = Binned::all(inputs, (inputs.rows / ROWS_IN_A_BIN).clamp(32, 255));
        let column = |(binned, input): (&Binned, u32)| Column {
            input,
            bins: binned.codes.iter().map(|code| *code as u8).collect(),
            edges: (1..binned.bins)
                .map(|bin| binned.interval(bin - 1, bin).0)
                .collect(),
        };
        Self {
            goal,
            wanted,
            columns: binned
                .iter()
                .zip(0..)
                .filter(|(binned, _)| binned.bins > 1)
                .map(column)
                .collect(),
            scores: goal.starting(inputs.rows),
            rate,
            depth,
            random: stats::seeded(seed, 0),
        }
    }

    fn rows(&self) -> usize {
        self.wanted.len() / self.goal.outputs()
    }

    /// The tallies of a random share of the rows; the others' are 0. Many classes are mixed at
    /// random into a few slopes, so that a tree costs the same however many there are.
    fn tallies<const N: usize>(&mut self, means: &[f64]) -> Vec<Tally<N>> {
        let (rows, outputs) = (self.rows(), self.goal.outputs());
        let mut tallies = vec![[0.0; N]; rows];
        for (means, wanted) in means.chunks(rows).zip(self.wanted.chunks(rows)) {
            let mix: Tally<N> = std::array::from_fn(|_| {
                if outputs > 1 {
                    2.0 * self.random.f32() - 1.0
                } else {
                    1.0
                }
            });
            for ((tally, mean), wanted) in tallies.iter_mut().zip(means).zip(wanted) {
                let mut own = mix.map(|share| share * (mean - wanted) as f32);
                own[0] = self.goal.curvature(*mean) as f32 / outputs as f32;
                add(tally, &own);
            }
        }
        for tally in &mut tallies {
            let counts = f32::from(self.random.f32() < SHARE_OF_ROWS);
            *tally = tally.map(|sum| sum * counts);
        }
        tallies
    }

    /// The best column and bin to cut at on a level, among a random share of the columns.
    fn question<const N: usize>(
        &mut self,
        tallies: &[Tally<N>],
        leaves: &[u8],
        level: usize,
    ) -> Option<(usize, usize)> {
        let count = self.columns.len();
        let tried = ((count as f64 * SHARE_OF_INPUTS).ceil() as usize).next_multiple_of(TOGETHER);
        let chosen = stats::shuffled(count, tried, self.random.u64(..));
        let mut best = None;
        for some in chosen.chunks(TOGETHER) {
            let columns: [&Column; TOGETHER] =
                std::array::from_fn(|at| &self.columns[some[at % some.len()] as usize]);
            let mut histograms =
                columns.map(|column| vec![[0.0; N]; (column.edges.len() + 1) << level]);
            let bins = columns.map(|column| &column.bins[..leaves.len()]);
            let slices = &mut histograms.each_mut().map(|histogram| &mut histogram[..]);
            for (row, (tally, leaf)) in tallies.iter().zip(leaves).enumerate() {
                for (histogram, bins) in slices.iter_mut().zip(bins) {
                    add(
                        &mut histogram[usize::from(bins[row]) << level | usize::from(*leaf)],
                        tally,
                    );
                }
            }
            for (column, histogram) in some.iter().zip(&histograms) {
                let (bin, worth) = best_cut(histogram, 1 << level);
                if best.is_none_or(|(_, _, most)| worth > most) {
                    best = Some((*column as usize, bin, worth));
                }
            }
        }
        best.map(|(column, bin, _)| (column, bin))
    }

    /// A tree's questions, and each row's leaf.
    fn questions<const N: usize>(&mut self, means: &[f64]) -> (Vec<(u32, f64)>, Vec<u8>) {
        let tallies = self.tallies::<N>(means);
        let (mut questions, mut leaves) = (vec![], vec![0; tallies.len()]);
        while questions.len() < self.depth
            && let Some((column, bin)) = self.question(&tallies, &leaves, questions.len())
        {
            let column = &self.columns[column];
            let question = (column.input, column.edges[bin]);
            if questions.contains(&question) {
                break;
            }
            questions.push(question);
            for (leaf, own) in leaves.iter_mut().zip(&column.bins) {
                *leaf = *leaf << 1 | u8::from(*own > bin as u8);
            }
        }
        (questions, leaves)
    }

    /// Grows the next tree. Its leaves' values come from all the rows.
    pub(super) fn round(&mut self) -> LevelTree {
        let means = self.goal.means(&self.scores);
        let (questions, leaves) = match self.goal.outputs() {
            1 => self.questions::<2>(&means),
            _ => self.questions::<4>(&means),
        };
        let mut tree = LevelTree {
            rows: vec![0; 1 << questions.len()],
            values: vec![],
            questions,
        };
        for leaf in &leaves {
            tree.rows[usize::from(*leaf)] += 1;
        }
        for (means, wanted) in means
            .chunks(leaves.len())
            .zip(self.wanted.chunks(leaves.len()))
        {
            let mut sums = vec![(0.0, PENALTY); tree.rows.len()];
            for ((leaf, mean), wanted) in leaves.iter().zip(means).zip(wanted) {
                let (slope, curvature) = &mut sums[usize::from(*leaf)];
                *slope += mean - wanted;
                *curvature += self.goal.curvature(*mean);
            }
            let step = |(slope, curvature): &(f64, f64)| {
                (-slope / curvature).clamp(-LONGEST_STEP, LONGEST_STEP)
            };
            tree.values
                .extend(sums.iter().map(|sums| (self.rate * step(sums)) as f32));
        }
        tree.add_to(&mut self.scores, &leaves);
        tree
    }
}
