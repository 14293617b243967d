//! `bench`: make many runs of each setting, and keep them in a hit-time file.

use std::path::PathBuf;

use itertools::iproduct;

use super::shared::{Command, FrontEnd, read_solver, read_weighed_puzzle};
use crate::base::error::{Error, Result, fail};
use crate::base::message::option::{CSV, RESUME};
use crate::base::option::Setter::{File, Positive, Shard};
use crate::base::option::{OptionGroup, Reader, option, set, switch};
use crate::search::options::{BUDGET, SAME_IN_BATCH};
use crate::{HitFile, PuzzleOptions, Run, Solver, Sweep, Tally};

const DEFAULT_RUNS: u64 = 100;

#[derive(Clone, Default)]
pub struct Bench {
    pub puzzle: PuzzleOptions,
    solvers: Vec<Solver>,
    runs: Option<u64>,
    pub csv: Option<PathBuf>,
    resume: bool,
    shard: Option<(u64, u64)>,
}

impl Command for Bench {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let mut own = reader.read(Self::default(), &Self::OPTIONS)?;
        own.puzzle = read_weighed_puzzle(reader)?;
        let sweep = reader.read(Sweep::new(), &Sweep::OPTIONS)?;
        own.solvers = sweep.solvers(&read_solver(reader, &[SAME_IN_BATCH, BUDGET])?)?;
        Ok(own)
    }
}

impl Bench {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
    heading: None,
    options: &[
        option("runs", "N", Positive(set!(|runs| runs = Some(runs)))).help(
            "Runs of each combination. The method, replicas, ladder, λ, kernel, copies, exchanges, energy and moves \
             take lists, as in 8,32 [default: 100]",
        ),
        option("csv", "FILE", File(set!(|path| csv = Some(path))))
            .help("Append the rows to this file [default: standard output]"),
        switch("resume", set!(resume = true)).help("Run only what the file lacks"),
        option("shard", "I/N", Shard(set!(|index, count| shard = Some((index, count)))))
            .help("Run the I-th of N equal parts; all need the same seed"),
    ],
};

    /// The batch, which has yet to be given its puzzles.
    pub fn batch(&self) -> Result<crate::Bench> {
        if self.resume && self.csv.is_none() {
            fail!("{RESUME} needs the {CSV} to go on with");
        }
        let batch = crate::Bench::new(self.solvers.clone(), self.runs.unwrap_or(DEFAULT_RUNS))?;
        match self.shard {
            Some((index, count)) => batch.shard(index, count),
            None => Ok(batch),
        }
    }

    /// Runs what is due of the batch. Each run goes to the file, and then to `deliver`.
    pub fn run(
        &self,
        mut batch: crate::Bench,
        front_end: &dyn FrontEnd,
        mut deliver: impl FnMut(&Run) -> Result<(), Error> + Send,
    ) -> Result<Tally> {
        let open = |path| HitFile::exclusive(path, front_end);
        let mut file = self.csv.as_ref().map(open).transpose()?;
        for (file, solver) in iproduct!(&file, &self.solvers) {
            file.check_holds(solver)?;
        }
        if let Some(file) = file.as_mut().filter(|_| self.resume) {
            file.resume(&mut batch)?;
        }
        front_end.work_begins();
        batch.run(front_end, |run| {
            if let Some(file) = &mut file {
                file.append(run)?;
            }
            deliver(run)
        })
    }
}
