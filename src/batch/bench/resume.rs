//! Marks the runs that a file already holds as done, so that a batch leaves them out.

use itertools::Itertools;

use super::Bench;
use crate::base::error::{Result, fail};
use crate::base::message::option::SEED;
use crate::batch::run::{StoredRun, StoredSeed};
use crate::batch::setting::Setting;
use crate::tempering::Setup;

impl Bench {
    /// Marks a stored run as done. It must belong to this batch.
    pub(crate) fn skip(&mut self, stored: &StoredRun) -> Result<()> {
        const REMEDY: &str = "resume with the same options, or use a new file";
        let key = stored.setting.key();
        if !self.case_of.contains_key(&key)
            && stored.setting.get("version") != env!("CARGO_PKG_VERSION")
        {
            self.adopt_defaults(&key);
        }
        let (Some(&case), Some(master)) = (self.case_of.get(&key), stored.master_seed) else {
            fail!(
                "this run was made with other settings ({}); {REMEDY}",
                key.0.join(",")
            );
        };
        if *self.master_seed.get_or_insert(master) != master {
            fail!("this run was made with {SEED} {master}; {REMEDY}");
        }
        let run = stored.run.unwrap_or(0);
        if !(1..=self.runs).contains(&run)
            || stored.seed != StoredSeed::Exact(self.cases[case].seed(master, run))
        {
            fail!("run {run} is not one of these {} runs; {REMEDY}", self.runs);
        }
        self.cases[case].has_stored_runs = true;
        let job = (run as usize - 1) * self.cases.len() + case;
        self.done.resize(self.size().div_ceil(64) as usize, 0);
        self.skipped += u64::from(self.is_due(job as u64));
        self.done[job / 64] |= 1 << (job % 64);
        Ok(())
    }

    /// Another release may have had other default replicas and rounds. A case whose options leave them open goes
    /// on with those in the file.
    fn adopt_defaults(&mut self, stored: &Setting) -> Option<()> {
        const DEFAULTS: [&str; 2] = ["replicas", "exchange_every"];
        let replicas = stored.replicas()? as usize;
        let round = stored.get("exchange_every").parse().ok()?;
        let solvers = &self.solvers;
        let (index, case) = self.cases.iter_mut().find_position(|case| {
            let solver = &solvers[case.solver];
            case.setting.key().without(&DEFAULTS) == stored.without(&DEFAULTS)
                && !case.has_stored_runs
                && solver
                    .tempering
                    .stated_replicas()
                    .is_none_or(|stated| stated == replicas)
                && solver
                    .tempering
                    .exchange_every
                    .is_none_or(|stated| stated == round)
        })?;
        let solver = solvers[case.solver]
            .clone()
            .replicas(replicas)
            .exchange_every(round);
        solver.validate().ok()?;
        self.case_of.remove(&case.setting.key());
        self.case_of.insert(stored.clone(), index);
        case.setting = Setting::new(
            &case.puzzle,
            &solver,
            Setup {
                kernel: "",
                replicas,
                round,
            },
        );
        case.solver = self.solvers.len();
        self.solvers.push(solver);
        Some(())
    }
}
