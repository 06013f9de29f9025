//! The results of a match, and the difference in Elo that they show.

/// The standard errors, to each side, that hold the truth 95 times in 100.
const STANDARD_ERRORS: f64 = 1.96;

/// The results of the first player that was named.
#[derive(Default)]
pub struct Score {
    pub wins: u32,
    pub draws: u32,
    pub losses: u32,
    /// The points of each game. Two in a row have the same opening.
    results: Vec<f64>,
}

pub struct Elo {
    pub difference: f64,
    pub margin: f64,
}

impl Score {
    /// Counts a game; `None` is a draw.
    pub fn add(&mut self, has_won: Option<bool>) {
        let (count, points) = match has_won {
            Some(true) => (&mut self.wins, 1.0),
            None => (&mut self.draws, 0.5),
            Some(false) => (&mut self.losses, 0.0),
        };
        *count += 1;
        self.results.push(points);
    }

    pub fn games(&self) -> usize {
        self.results.len()
    }

    /// Its share of the points.
    pub fn points(&self) -> f64 {
        mean(&self.results)
    }

    /// An opening often decides both of its games, so the margin comes from the spread of the pairs. One won pair
    /// and one lost pair are added to that, so that a few equal results do not pass for certainty. A clean sweep
    /// has no finite difference, and counts as half a game less.
    pub fn elo(&self) -> Elo {
        let pairs = Vec::from_iter(self.results.chunks(2).map(mean).chain([0.0, 1.0]));
        let middle = mean(&pairs);
        let squares = Vec::from_iter(pairs.iter().map(|points| (points - middle).powi(2)));
        let error = (mean(&squares) / pairs.len() as f64).sqrt();

        let least = 0.5 / (self.games() + 1) as f64;
        let points = self.points().clamp(least, 1.0 - least);
        let elo_for_a_point = 400.0 / std::f64::consts::LN_10 / (middle * (1.0 - middle));
        Elo {
            difference: 400.0 * (points / (1.0 - points)).log10(),
            margin: STANDARD_ERRORS * error * elo_for_a_point,
        }
    }
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_margin_holds_the_true_difference_about_95_times_in_100() {
        let mut random = fastrand::Rng::with_seed(1);
        // Three quarters of the points are 191 Elo.
        let is_within = |_: &u32| {
            let mut score = Score::default();
            (0..200).for_each(|_| score.add(Some(random.f64() < 0.75)));
            (score.elo().difference - 190.85).abs() <= score.elo().margin
        };
        let hits = (0..2000).filter(is_within).count();
        assert!((1860..1950).contains(&hits), "{hits}");
    }

    #[test]
    fn a_clean_sweep_has_a_finite_difference() {
        let mut score = Score::default();
        (0..20).for_each(|_| score.add(Some(false)));
        assert_eq!(score.elo().difference.round(), -645.0);
        assert!(score.elo().margin > 200.0);
    }
}
