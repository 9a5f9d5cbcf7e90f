//! A fitted regression, and the questions that it answers.

use super::covariance::Errors;
use super::family::Family;
use super::fit::{Fit, Problem, Standing};
use crate::matrix::Symmetric;
use crate::outcome::{Contrast, Estimate, Test};
use stats::{Line, t_95};

/// A regression that has been fitted.
pub struct Findings {
    pub problem: Problem,
    pub errors: Errors,
    fit: Fit,
    covariance: Symmetric,
    /// The number of columns that do not repeat others.
    pub rank: usize,
    /// That of t. It is infinite unless the model is linear.
    pub freedom: f64,
    /// The deviance with nothing but an intercept.
    pub null_deviance: f64,
}

impl Findings {
    /// Fits it. There must be more rows than columns, and more clusters than one.
    pub fn of(problem: Problem, errors: Errors) -> Self {
        let fit = problem.fit();
        let rank = fit
            .standings
            .iter()
            .filter(|each| !matches!(each, Standing::Repeats(_)))
            .count();
        let spare = (problem.rows() - rank) as f64;
        let freedom = match &errors {
            _ if problem.family != Family::Linear => f64::INFINITY,
            Errors::Clustered(clusters) => clusters.len() as f64 - 1.0,
            _ => spare,
        };
        let (_, baseline) = problem.baseline();
        Self {
            covariance: problem.covariance(&fit, &errors, spare),
            null_deviance: problem.deviance(&baseline),
            problem,
            errors,
            fit,
            rank,
            freedom,
        }
    }

    /// Whether each column has an estimate.
    pub fn standings(&self) -> &[Standing] {
        &self.fit.standings
    }

    /// Whether any estimate has no end.
    pub fn is_separated(&self) -> bool {
        self.standings().contains(&Standing::Unbounded)
    }

    /// For a linear model, the sum of the squared residuals.
    pub fn deviance(&self) -> f64 {
        self.fit.deviance
    }

    /// The number of rows less that of the estimates.
    pub fn spare_rows(&self) -> f64 {
        (self.problem.rows() - self.rank) as f64
    }

    /// A column's standard error. NaN unless it has an estimate.
    pub fn error(&self, column: usize) -> f64 {
        match self.standings()[column] {
            Standing::Estimated => self.covariance.value(column, column).max(0.0).sqrt(),
            _ => f64::NAN,
        }
    }

    /// A column's estimate and its test.
    pub fn effect(&self, column: usize) -> Contrast {
        let error = self.error(column);
        let estimate = if error.is_nan() {
            error
        } else {
            self.fit.estimates[column]
        };
        // An exact fit leaves nothing to test against.
        Contrast::by_t(
            estimate,
            if error == 0.0 { f64::NAN } else { error },
            self.freedom,
        )
    }

    /// A column's variance inflation factor.
    pub fn inflation(&self, column: usize) -> f64 {
        self.fit.inflation[column]
    }

    /// Wald's test of some terms, given that others are tested too.
    fn wald(&self, tested: &dyn Fn(usize) -> bool, given: &dyn Fn(usize) -> bool) -> Test {
        let design = &self.problem.design;
        let columns = |of: &dyn Fn(usize) -> bool| {
            let counts = |column: &usize| {
                of(design.term_of(*column))
                    && !matches!(self.standings()[*column], Standing::Repeats(_))
            };
            Vec::from_iter((0..design.width()).filter(counts))
        };
        let (both, others) = (columns(&|term| tested(term) || given(term)), columns(given));
        let (whole, rank) = self.covariance.distance(&self.fit.estimates, &both);
        let (part, _) = self.covariance.distance(&self.fit.estimates, &others);
        let is_testable = rank == both.len()
            && both
                .iter()
                .all(|column| self.standings()[*column] == Standing::Estimated)
            && !matches!(&self.errors, Errors::Clustered(clusters) if clusters.len() <= both.len());
        let statistic = if is_testable {
            (whole - part).max(0.0)
        } else {
            f64::NAN
        };
        let count = (both.len() - others.len()) as f64;
        match self.problem.family {
            Family::Linear => Test::f(statistic / count, count, self.freedom),
            _ => Test::chi_square(statistic, count),
        }
    }

    /// Whether a term matters beside all those that do not contain it: the test of type II.
    pub fn term(&self, term: usize) -> Test {
        let terms = &self.problem.design.terms;
        let contains_it = |other: usize| {
            other != term && terms[term].iter().all(|each| terms[other].contains(each))
        };
        self.wald(&|other| other == term, &contains_it)
    }

    /// Whether any term matters. Where likelihoods can be compared, it goes by them.
    pub fn overall(&self) -> Test {
        if self.problem.family != Family::Linear && self.errors == Errors::Usual {
            return Test::chi_square(
                (self.null_deviance - self.deviance()).max(0.0),
                self.rank as f64 - 1.0,
            );
        }
        self.wald(&|term| term > 0, &|_| false)
    }

    /// R², or the share of the deviance that the terms account for.
    pub fn explained(&self) -> f64 {
        (1.0 - self.deviance() / self.null_deviance).max(0.0)
    }

    /// Akaike's criterion, as statsmodels counts it.
    pub fn aic(&self) -> f64 {
        self.problem
            .family
            .misfit(&self.problem.outcomes, self.deviance())
            + 2.0 * self.rank as f64
    }

    /// Each row's fitted mean.
    pub fn fitted(&self) -> Vec<f64> {
        self.fit
            .scores
            .iter()
            .map(|score| self.problem.family.mean(*score))
            .collect()
    }

    /// Each row's miss, in the standard deviations that its family gives it.
    pub fn residuals(&self) -> Vec<f64> {
        let Problem {
            family, outcomes, ..
        } = &self.problem;
        let residual = |(outcome, score): (&f64, &f64)| {
            family.residual(*outcome, *score) / family.variance(*score).sqrt()
        };
        outcomes
            .iter()
            .zip(&self.fit.scores)
            .map(residual)
            .collect()
    }

    /// Pearson's chi-square, which is near the spare rows if the outcome varies as its family says.
    pub fn dispersion(&self) -> Test {
        let residuals = self.residuals();
        let squares = residuals
            .iter()
            .zip(&self.problem.weights)
            .map(|(miss, weight)| miss * miss * weight);
        Test::chi_square(squares.sum(), self.spare_rows())
    }

    /// Whether the size of the misses changes with the fitted value, by Koenker's test.
    pub fn uneven_spread(&self) -> Test {
        let squares = Vec::from_iter(self.residuals().iter().map(|miss| miss * miss));
        let relation = Line::through(&self.fit.scores, &squares).correlation;
        Test::chi_square(relation * relation * squares.len() as f64, 1.0)
    }

    /// The most that robust errors would be above these, as a multiple.
    pub fn robust_excess(&self) -> f64 {
        let robust = self
            .problem
            .covariance(&self.fit, &Errors::Robust, self.spare_rows());
        stats::greatest((1..robust.size()).map(|at| robust.value(at, at).sqrt() / self.error(at)))
    }

    /// The mean outcome of a [made-up row](super::Design::imagined), for an exposure of 1.
    pub fn predicted(&self, row: &[f64]) -> Estimate {
        let score = row
            .iter()
            .zip(&self.fit.estimates)
            .map(|(value, estimate)| value * estimate)
            .sum();
        let reach = t_95(self.freedom) * self.covariance.quadratic(row).max(0.0).sqrt();
        Estimate::around(score, reach).map(|score| self.problem.family.mean(score))
    }
}
