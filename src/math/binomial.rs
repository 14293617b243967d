//! The binomial distribution, and the exact 95% intervals that follow from it.

/// The chance that a 95% interval misses on one side.
const TAIL: f64 = 0.025;

/// The chance of `least` or more successes in `trials`, each of which has the chance `p`, with 0 < p < 1.
fn at_least(least: usize, trials: usize, p: f64) -> f64 {
    // The terms fall only away from the mean, so the sum is always over the far side.
    if (least as f64) < trials as f64 * p {
        return 1.0 - upper_tail(trials + 1 - least, trials, 1.0 - p);
    }
    upper_tail(least, trials, p)
}

/// As [`at_least`], if `least` is not below the mean.
fn upper_tail(least: usize, trials: usize, p: f64) -> f64 {
    if least > trials {
        return 0.0;
    }
    let (k, n) = (least as f64, trials as f64);
    let log_factorial = |x: f64| libm::lgamma(x + 1.0);
    let log_ways = log_factorial(n) - log_factorial(k) - log_factorial(n - k);
    let mut term = libm::exp(log_ways + k * libm::log(p) + (n - k) * libm::log1p(-p));
    let mut sum = 0.0;
    for successes in least..=trials {
        sum += term;
        term *= (trials - successes) as f64 / (successes + 1) as f64 * p / (1.0 - p);
        if term <= sum * f64::EPSILON {
            break;
        }
    }
    sum
}

/// Clopper and Pearson's interval for the chance of a success. It covers at least 95%.
pub fn chance_interval(successes: usize, trials: usize) -> [f64; 2] {
    [
        least_chance(successes, trials),
        1.0 - least_chance(trials - successes, trials),
    ]
}

/// The p at which `successes` or more have the probability [`TAIL`].
fn least_chance(successes: usize, trials: usize) -> f64 {
    if successes == 0 {
        return 0.0;
    }
    let (mut low, mut high) = (0.0, successes as f64 / trials as f64);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = f64::midpoint(low, high);
        if at_least(successes, trials, middle) < TAIL {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// The places in a sorted sample, from 0, of the values that enclose its distribution's quantile `p` with a chance of at
/// least 95%. An end is `None` if the sample is too small for it.
pub fn quantile_interval(size: usize, p: f64) -> [Option<usize>; 2] {
    let lower_place = |p: f64| {
        // The value at a place is above the quantile if all from there on are.
        let mut places = 0..size;
        while !places.is_empty() {
            let middle = places.start.midpoint(places.end);
            if at_least(size - middle, size, 1.0 - p) <= TAIL {
                places.start = middle + 1;
            } else {
                places.end = middle;
            }
        }
        places.start.checked_sub(1)
    };
    [
        lower_place(p),
        lower_place(1.0 - p).map(|place| size - 1 - place),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_for_a_chance_are_those_of_binom_test_in_r() {
        let cases = [
            ((0, 10), [0.0, 0.308_497_1]),
            ((7, 20), [0.153_909_2, 0.592_188_5]),
            ((100, 100), [0.963_783_3, 1.0]),
            ((682, 925), [0.707_668_3, 0.765_406_6]),
        ];
        for ((successes, trials), [low, high]) in cases {
            let ends = chance_interval(successes, trials);
            assert!(
                (ends[0] - low).abs() + (ends[1] - high).abs() < 2e-7,
                "{ends:?}"
            );
        }
    }

    #[test]
    fn intervals_for_a_quantile_have_their_tabled_places() {
        assert_eq!(quantile_interval(5, 0.5), [None, None]);
        assert_eq!(quantile_interval(6, 0.5), [Some(0), Some(5)]);
        assert_eq!(quantile_interval(100, 0.5), [Some(39), Some(60)]);
        // 0.99 to the power of 368 is the first below 0.025.
        assert_eq!(quantile_interval(367, 0.99)[1], None);
        assert_eq!(quantile_interval(368, 0.99)[1], Some(367));
    }
}
