//! When the next frame is drawn.

use std::time::{Duration, Instant};

use crate::Observer;

const FRAME_TIME: Duration = Duration::from_millis(100);
/// The steps between two frames grow by this factor, so that a million take about half a minute.
const SPEED_UP: f64 = 1.04;

pub struct Pace {
    /// The steps from one frame to the next, and the factor by which they grow.
    gap: f64,
    growth: f64,
    last_step: u64,
    last_time: Instant,
}

impl Pace {
    pub fn new(speeds_up: bool) -> Self {
        Self {
            gap: 1.0,
            growth: if speeds_up { SPEED_UP } else { 1.0 },
            last_step: 0,
            last_time: Instant::now(),
        }
    }

    /// Once the chain cannot keep up with the gap, the clock decides.
    pub fn is_due(&self, step: u64) -> bool {
        step.saturating_sub(self.last_step) >= self.gap as u64
            || self.last_time.elapsed() >= FRAME_TIME
    }

    /// Leaves the frame of this step on the screen, for the time of `frames` frames.
    pub fn wait(&mut self, step: u64, frames: u32, observer: &dyn Observer) {
        for _ in (0..frames).take_while(|_| !observer.is_cancelled()) {
            std::thread::sleep(FRAME_TIME.saturating_sub(self.last_time.elapsed()));
            self.last_time = Instant::now();
        }
        self.gap *= self.growth;
        self.last_step = step;
    }
}
