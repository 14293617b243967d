//! Holds each figure of a summary to simulated times of known distribution, with and without censoring.

use itertools::{Itertools, iproduct};
use rand::RngExt;

use super::summary::{Summary, summarise};
use super::survival::Estimate;
use super::timing::Timing;
use crate::batch::Setting;
use crate::math::seed;

const NEVER: f64 = f64::INFINITY;
/// Of this many intervals, 950 should cover, with a standard deviation of 7.
const SAMPLES: usize = 1000;
const LEAST_COVERED: usize = 930;

/// A hit time, from a draw of the standard exponential distribution.
type Law<'a> = &'a dyn Fn(f64) -> f64;

fn summary_of(runs: impl IntoIterator<Item = Timing>) -> Summary {
    summarise(Setting(Default::default()), runs.into_iter().collect())
}

fn summary_of_hits(times: &[f64]) -> Summary {
    summary_of(times.iter().map(|&time| Timing::cut_off(time, NEVER)))
}

/// Each run is cut off at up to `spread` beyond `cut_off`, as under a budget in steps.
fn samples(law: Law<'_>, runs: usize, cut_off: f64, spread: f64) -> impl Iterator<Item = Summary> {
    let mut rng = seed::stream(1, runs as u64);
    std::iter::repeat_with(move || {
        summary_of((0..runs).map(|_| {
            let time = law(-rng.random::<f64>().ln());
            Timing::cut_off(time, cut_off + spread * rng.random::<f64>())
        }))
    })
}

fn large_sample(law: Law, cut_off: f64) -> Summary {
    samples(law, 40_000, cut_off, 0.0).next().unwrap()
}

/// A missing end excludes nothing.
fn covers(interval: Estimate, truth: f64) -> bool {
    (interval.low.unwrap_or(0.0)..=interval.high.unwrap_or(NEVER)).contains(&truth)
}

fn is_near(figure: Option<f64>, truth: f64, share: f64) -> bool {
    figure.is_some_and(|figure| (figure / truth - 1.0).abs() <= share)
}

#[test]
fn the_interval_of_the_shape_covers_it_and_no_more() {
    let plans = [
        (10, NEVER, 0.0),
        (100, NEVER, 0.0),
        (40, 1.0, 0.0),
        (100, 0.5, 1.0),
        (400, 0.4, 0.0),
    ];
    for (shape, plan @ (runs, cut_off, spread)) in iproduct!([0.5, 1.0, 3.0], plans) {
        let law = |time: f64| time.powf(1.0 / shape);
        let fits = samples(&law, runs, cut_off, spread)
            .take(SAMPLES)
            .map(|own| own.shape());
        let covered = fits
            .filter(|fit| fit.estimate.is_some() && covers(*fit, shape))
            .count();
        assert!(
            (LEAST_COVERED..=980).contains(&covered),
            "{shape}, {plan:?}: {covered}"
        );
    }
}

/// For Miller's leukaemia trial, `survreg(Surv(time, status) ~ 1, aml)` in R has the scale 0.911902, whose log has the
/// standard error 0.169485.
#[test]
fn the_shape_is_that_of_survreg_in_any_unit_of_time() {
    let hits = [
        9, 13, 18, 23, 31, 34, 48, 5, 5, 8, 8, 12, 23, 27, 30, 33, 43, 45,
    ];
    for unit in [1e-300, 1.0, 1e300] {
        let hits = hits.map(|time| Timing::cut_off(unit * f64::from(time), NEVER));
        let censored =
            [13, 28, 45, 161, 16].map(|time| Timing::cut_off(NEVER, unit * f64::from(time)));
        let shape = summary_of(hits.into_iter().chain(censored)).shape();
        assert!(is_near(shape.estimate, 1.0 / 0.911_902, 1e-5), "{shape:?}");
        assert!(
            is_near(
                shape.high,
                (2.109_816f64 * 0.169_485).exp() / 0.911_902,
                1e-5
            ),
            "{shape:?}"
        );
    }
}

#[test]
fn too_few_hits_equal_times_and_a_coarse_clock_give_no_shape_and_no_restart() {
    for times in [
        &[1.0, 2.0, 3.0, 4.0][..],
        &[2.0; 9],
        &[0.0, 0.0, 0.0, 1.0, 1.0, 9.0],
    ] {
        let summary = summary_of_hits(times);
        assert!(
            summary.shape() == Estimate::UNKNOWN && summary.restart().is_none(),
            "{times:?}"
        );
    }
}

#[test]
fn exponential_times_seldom_seem_to_gain_by_restarts() {
    let plans = [
        (3, NEVER, 0.0),
        (20, NEVER, 0.0),
        (50, 0.1, 0.0),
        (200, 1.0, 1.0),
        (1000, 2.0, 0.0),
    ];
    for plan @ (runs, cut_off, spread) in plans {
        let all = samples(&|time| time, runs, cut_off, spread).take(3 * SAMPLES);
        let alarms = all.filter(|own| own.restart().is_some()).count();
        assert!(alarms <= 3 * SAMPLES / 100, "{plan:?}: {alarms}");
    }
}

/// After a start of 0.1, runs hit at the rate 1 until a share 1 − 1/e has, and then at the rate 1/50.
#[test]
fn the_best_restart_is_where_the_rate_of_hits_falls() {
    let law = |time: f64| 0.1 + time + 49.0 * (time - 1.0).max(0.0);
    let early = 1.0 - (-1f64).exp();
    for cut_off in [NEVER, 21.1] {
        let late = (1.0 - early) * (1.0 - (-(cut_off - 1.1) / 50.0).exp());
        let as_run = (0.1 + early + 50.0 * late) / (early + late);
        let gain = as_run / ((0.1 + early) / early);

        let restart = large_sample(&law, cut_off).restart().unwrap();
        assert!(is_near(Some(restart.seconds), 1.1, 0.03), "{restart:?}");
        assert!(
            is_near(Some(restart.gain), gain, 0.03),
            "{restart:?}, not {gain}"
        );

        let gains = samples(&law, 100, cut_off, 0.0)
            .take(200)
            .map(|own| own.restart().unwrap().gain);
        assert!(is_near(Some(gains.sum::<f64>() / 200.0), gain, 0.06));
    }
}

#[test]
fn the_speedup_is_the_mean_over_all_sets_of_runs() {
    let times = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0];
    let summary = summary_of_hits(&times);
    for cores in 1..=times.len() {
        let sets = times.iter().combinations(cores);
        let least = sets
            .map(|set| set.into_iter().fold(NEVER, |a, &b| a.min(b)))
            .collect_vec();
        let mean_of_least = least.iter().sum::<f64>() / least.len() as f64;
        assert!(is_near(
            summary.speedup(cores),
            25.0 / 7.0 / mean_of_least,
            1e-12
        ));
    }
    assert_eq!(summary.speedup(8), None);
}

#[test]
fn speedups_have_their_closed_forms() {
    for (start, cut_off, cores) in iproduct!([0.0, 0.25], [NEVER, 0.5], [4, 16]) {
        // The least of k has the rate k, and a run that is cut off has to start again.
        let mean = |k: f64| 1.0 / k + start / (1.0 - (-k * (cut_off - start)).exp());
        let speedup = large_sample(&|time| start + time, cut_off).speedup(cores);
        assert!(
            is_near(speedup, mean(1.0) / mean(cores as f64), 0.05),
            "{start}, {cut_off}, {cores}: {speedup:?}"
        );
    }
    let heavy_tail = large_sample(&|time| time * time, NEVER);
    assert!(is_near(heavy_tail.speedup(4), 16.0, 0.05));
}

#[test]
fn the_intervals_of_the_success_rate_and_of_tts99_cover_them() {
    let plans = [
        (20, 0.1),
        (20, 1.0),
        (400, 1.0),
        (100, 4.0),
        (400, 5.0),
        (100, NEVER),
        (1000, NEVER),
    ];
    for (shape, plan @ (runs, limit)) in iproduct!([0.5, 1.0], plans) {
        let law = |time: f64| time.powf(1.0 / shape);
        let tts99 = match limit < 100f64.ln() {
            true => law(limit) * 100f64.ln() / limit,
            false => law(100f64.ln()),
        };
        let all = samples(&law, runs, law(limit), 0.0)
            .take(SAMPLES)
            .collect_vec();
        let rates = all
            .iter()
            .filter(|own| covers(own.success_rate(), 1.0 - (-limit).exp()));
        assert!(rates.count() >= LEAST_COVERED, "{shape}, {plan:?}");
        let times = all.iter().filter(|own| covers(own.tts99(), tts99));
        assert!(times.count() >= LEAST_COVERED, "{shape}, {plan:?}");
    }
}

#[test]
fn the_interval_of_tts99_is_narrow_with_many_runs_and_open_where_they_cannot_bound_it() {
    for cut_off in [1.0, NEVER] {
        let tts99 = large_sample(&|time| time, cut_off).tts99();
        assert!(
            [tts99.low, tts99.high]
                .iter()
                .all(|&end| is_near(end, 100f64.ln(), 0.05)),
            "{tts99:?}"
        );
    }
    let all_hit = summary_of_hits(&[1.0, 2.0, 3.0]).tts99();
    assert_eq!((all_hit.low, all_hit.high), (Some(2.0), None));
    let none_hit = summary_of(vec![Timing::cut_off(NEVER, 1.0); 10]).tts99();
    assert!(is_near(
        none_hit.low,
        10.0 * 0.01f64.ln() / 0.025f64.ln(),
        1e-9
    ));
    assert_eq!((none_hit.estimate, none_hit.high), (None, None));
}
