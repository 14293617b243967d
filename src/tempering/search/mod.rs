//! A search: ladders run until a replica hits the goal, or the budget ends.
//!
//! One or more targets share the budget, each as a `subsearch`. Each has one or more copies of its ladder (`copy`),
//! and gets more as time goes on (`width`). The `sequence` gives the copies their time slices, and the `scheduler` runs
//! those on all cores.

mod copy;
mod scheduler;
mod sequence;
mod subsearch;
mod width;

use super::clock::{Clock, KeepGoing};
use super::kept::Kept;
use super::options::Tempering;
use super::sampler::Sampler;
use super::target::Target;
pub use copy::Found;
use copy::LadderCopy;
use scheduler::Scheduler;
use sequence::Sequence;
pub use subsearch::Subsearch;

/// A search *opens* with a short time slice for each of its first subsearches. An easy target is done by then, before
/// anything is spent on further subsearches or on copies.
pub struct Search<'a, T: Target> {
    options: &'a Tempering,
    seed: u64,
    clock: &'a mut Clock,
    keep_going: &'a KeepGoing<'a>,
    scheduler: Scheduler<'a, T>,
}

/// How a search ended.
pub struct Searched<'a, T: Target> {
    pub found: Option<Found<T::State>>,
    /// Without a hit, the best state that was kept, with its target.
    pub best: Option<(&'a T, Kept<T::State>)>,
    /// Up to the hit or the end, in all replicas.
    pub steps: u64,
    pub lowest_q: f64,
    /// How many ladders ran side by side by then.
    pub copies: usize,
    /// All ladders, as they were left. The one that hit comes first.
    pub samplers: Vec<Sampler<'a, T>>,
}

impl<'a, T: Target> Search<'a, T> {
    pub fn new(
        options: &'a Tempering,
        seed: u64,
        clock: &'a mut Clock,
        keep_going: &'a KeepGoing<'a>,
    ) -> Self {
        Self {
            scheduler: Scheduler::new(Sequence::new(options)),
            options,
            seed,
            clock,
            keep_going,
        }
    }

    /// Runs the opening of a subsearch.
    pub fn open(&mut self, subsearch: Subsearch<'a, T>) {
        self.scheduler.sequence.open(subsearch);
        self.add_copies();
        let threads = || self.options.thread_count();
        self.scheduler
            .run_here(&threads, self.clock, self.keep_going);
    }

    /// Whether there is no hit yet, and some budget is left.
    pub fn goes_on(&mut self) -> bool {
        !self.scheduler.is_over() && self.scheduler.has_time(self.clock, self.keep_going)
    }

    /// Spends the rest of the budget, on the first subsearches and the `later` ones.
    pub fn finish(mut self, later: &[Subsearch<'a, T>]) -> Searched<'a, T> {
        self.run(later, f64::INFINITY);
        self.result()
    }

    /// The same, but it pauses after about this many seconds of one core, as reckoned from steps. A pause does not change
    /// its path. Only the first call adds the `later` subsearches.
    pub fn run(&mut self, later: &[Subsearch<'a, T>], seconds: f64) {
        // Even with no time left, one ladder must start, so that there is a lowest Q to report.
        if !self.goes_on() && self.scheduler.most_copies > 0 {
            return;
        }
        let sequence = &mut self.scheduler.sequence;
        sequence.pause = sequence.seconds + seconds;
        if !sequence.has_cycles {
            sequence.start_cycles(later);
            self.add_copies();
        }
        let threads = self.options.thread_count();
        if threads > 1 && self.goes_on() {
            self.scheduler
                .run_on_workers(threads, self.clock, self.keep_going);
        }
        self.scheduler.run_here(&|| 1, self.clock, self.keep_going);
    }

    /// The steps so far, and their seconds as reckoned from them.
    pub fn effort(&self) -> (u64, f64) {
        (self.scheduler.steps, self.scheduler.sequence.seconds)
    }

    /// Lets other work use the clock during a pause. That returns its steps, which are taken out of the budget.
    pub fn lend<E>(&mut self, work: impl FnOnce(&mut Clock) -> Result<u64, E>) -> Result<(), E> {
        self.scheduler.sequence.charge(work(self.clock)?);
        Ok(())
    }

    /// The best state that any copy has kept, with its target.
    pub fn best(&self) -> Option<(&'a T, Kept<T::State>)> {
        let copies = self.scheduler.copies.iter().flatten();
        let counted = copies.filter(|copy| copy.subsearch.has_stated_q);
        let all = counted.filter_map(|copy| Some((copy.subsearch.target, copy.kept.as_ref()?)));
        let best = all.reduce(|first, other| {
            if other.1.score < first.1.score {
                other
            } else {
                first
            }
        });
        best.map(|(target, kept)| (target, kept.clone()))
    }

    /// Makes the copies that start from random states.
    fn add_copies(&mut self) {
        for number in self.scheduler.copies.len()..self.scheduler.sequence.subsearches.len() {
            let subsearch = self.scheduler.sequence.subsearches[number];
            let copy = LadderCopy::new(self.options, subsearch, self.seed, number);
            self.scheduler.put(number, copy);
        }
    }

    pub fn result(mut self) -> Searched<'a, T> {
        let mut best = None;
        if self.scheduler.hit.is_none() {
            self.scheduler
                .copies
                .iter_mut()
                .flatten()
                .for_each(LadderCopy::keep_lowest_replica);
            best = self.best();
        }
        let Scheduler {
            mut copies, hit, ..
        } = self.scheduler;
        let mut searched = Searched {
            found: None,
            best,
            steps: self.scheduler.steps,
            lowest_q: self.scheduler.lowest.q,
            copies: self.scheduler.most_copies,
            samplers: Vec::new(),
        };
        if let Some((slice, found)) = hit {
            copies.swap(0, slice.copy);
            // Other threads may have begun later slices, which do not count.
            searched.steps = slice.steps_before + copies[0].as_ref().map_or(0, |copy| copy.steps);
            searched.copies = slice.copies;
            searched.found = Some(found);
        }
        searched
            .samplers
            .extend(copies.into_iter().filter_map(|copy| copy?.sampler));
        searched
    }
}
