//! What a ladder has measured since it last changed: each rung's averages, and the round trips.

use crate::words::rounded;

/// The log of a sum of exponentials, which neither overflows nor underflows.
#[derive(Debug, Clone, Copy)]
pub struct LogSum {
    shift: f64,
    sum: f64,
}

impl Default for LogSum {
    fn default() -> Self {
        Self { shift: f64::MIN, sum: 0.0 }
    }
}

impl LogSum {
    /// Adds eˣ.
    pub fn add(&mut self, x: f64) {
        if x > self.shift {
            (self.shift, self.sum) = (x, self.sum * (self.shift - x).exp() + 1.0);
        } else {
            self.sum += (x - self.shift).exp();
        }
    }

    pub fn log(self) -> f64 {
        self.shift + self.sum.ln()
    }
}

/// Sums over rounds, for one rung. Q is sampled at the end of each round.
#[derive(Debug, Clone, Default)]
pub struct Rung {
    pub q: f64,
    /// Rounds that ended at Q = 0.
    pub zeros: u64,
    /// Looks at which the replica's Q had changed since the last one.
    pub changes: u64,
    pub accepted: u64,
    /// The chances of accepting an exchange with the next rung, and how many were tried.
    pub exchange_chance: f64,
    pub exchanges: u64,
    /// exp(−(λ′ − λ)Q), with λ′ the next rung's: the stepping stone.
    pub stone: LogSum,
}

#[derive(Debug, Clone, Default)]
pub struct Diagnostics {
    pub lambdas: Vec<f64>,
    pub rungs: Vec<Rung>,
    pub rounds: u64,
    /// Rounds at whose end changes were counted.
    pub looks: u64,
    /// Steps of each replica.
    pub steps: u64,
    /// Journeys of a replica from the hottest rung to the coldest and back.
    pub round_trips: u64,
}

impl Diagnostics {
    pub fn new(lambdas: Vec<f64>) -> Self {
        Self { rungs: vec![Rung::default(); lambdas.len()], lambdas, ..Self::default() }
    }

    /// Adds the measurements of another ensemble on the same ladder.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.rungs.iter_mut().zip(&other.rungs) {
            own.q += other.q;
            own.zeros += other.zeros;
            own.changes += other.changes;
            own.accepted += other.accepted;
            own.exchange_chance += other.exchange_chance;
            own.exchanges += other.exchanges;
            own.stone.add(other.stone.log());
        }
        self.rounds += other.rounds;
        self.looks += other.looks;
        self.steps += other.steps;
        self.round_trips += other.round_trips;
    }

    /// The share of swaps accepted on a rung.
    pub fn acceptance(&self, rung: usize) -> f64 {
        self.rungs[rung].accepted as f64 / self.steps as f64
    }

    /// How often Q changes on a rung within about a thousand steps. Unlike acceptance, this is not
    /// held up by swaps that cost nothing.
    pub fn activity(&self, rung: usize) -> f64 {
        self.rungs[rung].changes as f64 / self.looks as f64
    }

    /// The share of rounds that ended with Q = 0 on a rung.
    pub fn hit_share(&self, rung: usize) -> f64 {
        self.rungs[rung].zeros as f64 / self.rounds as f64
    }

    /// For each two neighbours, the rate at which their exchanges are rejected.
    pub fn rejections(&self) -> Vec<f64> {
        let rate = |rung: &Rung| {
            if rung.exchanges == 0 { 0.0 } else { 1.0 - rung.exchange_chance / rung.exchanges as f64 }
        };
        self.rungs[..self.rungs.len() - 1].iter().map(rate).collect()
    }

    /// Λ, the sum of the rejection rates. About 2Λ rungs are enough.
    pub fn barrier(&self) -> f64 {
        self.rejections().iter().sum()
    }

    /// The round trips that there would be if each replica forgot its Q between exchanges.
    pub fn predicted_round_trips(&self) -> f64 {
        self.rounds as f64 / (2.0 + 2.0 * self.rejections().iter().map(|r| r / (1.0 - r)).sum::<f64>())
    }

    /// ln(Z / Z₀) at each rung, by stepping stones.
    pub fn log_z(&self) -> Vec<f64> {
        let steps = self.rungs.iter().map(|rung| rung.stone.log() - (self.rounds as f64).ln());
        steps.scan(0.0, |total, step| Some(std::mem::replace(total, *total + step))).collect()
    }

    /// What to change after a run that found nothing.
    pub fn advice(&self) -> String {
        let rungs = self.rungs.len();
        let (low, high) = (self.lambdas[0], self.lambdas[rungs - 1]);
        let ladder = |low: f64, high: f64| format!("try --ladder {}:{}", rounded(low, 2), rounded(high, 2));
        let acceptance = self.acceptance(rungs - 1);
        if rungs == 1 {
            "one replica is easily too hot or trapped; try --method tempering".into()
        } else if self.looks < 30 {
            "the run was too short to judge its λ; raise --time-limit or --max-steps".into()
        } else if acceptance > 0.03 && self.activity(rungs - 1) > 0.8 {
            let percent = rounded(100.0 * acceptance, 2);
            format!("the coldest rung still accepts {percent}% of swaps; {}", ladder(high, high * 5.0))
        } else if self.activity(0) < 0.1 {
            format!("even the hottest rung is frozen; {}", ladder(low / 5.0, low))
        } else if self.rejections().iter().any(|&rejection| rejection > 0.9) {
            format!("some neighbouring rungs hardly ever exchange; try --replicas {}", 2 * rungs)
        } else if self.round_trips < rungs as u64 {
            let trips = crate::words::plural(self.round_trips, "round trip");
            format!("replicas get trapped ({trips}); raise the budget, or {}", ladder(low / 2.0, high))
        } else {
            format!(
                "the ladder mixes ({} round trips), so solutions are rare or absent; raise the budget",
                self.round_trips
            )
        }
    }
}
