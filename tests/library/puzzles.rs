//! The public API, where the command does not reach it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pt_solve::*;

/// Cancels at the first report of progress.
#[derive(Default)]
struct Impatient {
    cancelled: AtomicBool,
    notes: Mutex<Vec<String>>,
}

impl Observer for Impatient {
    fn progress(&self, _: &Progress) {
        self.cancelled.store(true, Relaxed);
    }

    fn note(&self, note: &Message) {
        self.notes.lock().unwrap().push(note.to_string());
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

fn hopeless() -> Puzzle {
    PuzzleOptions::new()
        .with(Property::Bimagic)
        .open_one("magic:8")
        .unwrap()
}

#[test]
fn all_long_work_can_be_cancelled() {
    let endless = Solver::new().max_steps(u64::MAX);
    let observer = Impatient::default();
    let complete = endless.solve_each(vec![hopeless()].into(), 2, &observer, |run| {
        assert!(run.unwrap().outcome().was_cancelled());
        Ok(())
    });
    assert!(!complete.unwrap());
    assert!(observer.notes.lock().unwrap()[0].contains("found 0 of 2"));

    let mut bench = Bench::new(vec![endless.clone()], 5).unwrap();
    bench.add(hopeless()).unwrap();
    assert_eq!(
        bench.run(&Impatient::default(), |_| Ok(())).unwrap().done(),
        0
    );

    let tracer = endless
        .tracer(&hopeless(), TracePlan::new(u64::MAX), &Quiet)
        .unwrap();
    assert_eq!(
        tracer
            .run(&Impatient::default(), |_| Ok(()))
            .unwrap()
            .steps(),
        1
    );

    let count = endless.count(&hopeless(), &Impatient::default()).unwrap();
    assert!(count.status() == Status::Unsolved && !count.is_reliable());

    let density = endless.density(&hopeless(), &Impatient::default()).unwrap();
    assert!(density.levels().is_empty() && density.doubt().is_some());

    let sample = endless.sample(
        &hopeless(),
        &DrawPlan::new(1),
        &Impatient::default(),
        |_| Ok(()),
    );
    assert_eq!(sample.unwrap().draws(), 0);

    let grid: Vec<i64> = (1..=64).collect();
    let fit = endless
        .fit(&hopeless(), &[grid], &Impatient::default())
        .unwrap();
    assert!(!fit.has_estimate() && !fit.is_reliable());
}

#[test]
fn errors_have_a_kind_and_name_options_without_dashes() {
    let options = PuzzleOptions::new;
    let magic2: Puzzle = "magic:2".parse().unwrap();
    let bench = || Bench::new(vec![Solver::new()], 1).unwrap();
    let not_found = ErrorKind::Io(std::io::ErrorKind::NotFound);
    let cases = [
        (
            Solver::new().max_steps(0).validate().err(),
            ErrorKind::Input,
            "max_steps must",
        ),
        (
            options().values("a").open_one("magic:3").err(),
            ErrorKind::Input,
            "magic:3: values: ",
        ),
        (
            options().blocks(0, 0).open_one("magic:4").err(),
            ErrorKind::Input,
            "do not tile",
        ),
        (
            options().givens(&[None; 8]).open_one("magic:3").err(),
            ErrorKind::Input,
            "8 cells",
        ),
        (
            magic2.check(&[1, 2, 3], Energy::Missing).err(),
            ErrorKind::Input,
            "4 cells, not 3",
        ),
        (
            bench().shard(1, 2).err(),
            ErrorKind::Input,
            "shard needs a seed",
        ),
        (
            options().open_one("nothing").err(),
            ErrorKind::UnknownName,
            "nothing",
        ),
        (
            options().open_one("nothing.toml").err(),
            not_found,
            "nothing.toml",
        ),
        (
            bench().add(magic2.clone()).err(),
            ErrorKind::Impossible,
            "order 2",
        ),
    ];
    for (error, kind, text) in cases {
        let error = error.expect(text);
        assert_eq!(error.kind(), kind, "{error}");
        assert!(
            error.to_string().contains(text) && !error.to_string().contains("--"),
            "{error}"
        );
    }
}

/// Hit-time files store these names, so no later release may change them.
#[test]
fn rows_and_maps_are_named_by_their_hash() {
    let mut rows = vec![vec![Some(0); 4]; 4];
    rows[0][0] = Some(1);
    let options = PuzzleOptions::new()
        .regions("AAAB\nCABB\nCCDB\nCDDD")
        .givens_rows(&rows);
    let puzzle = options.open_one("sudoku:4").unwrap();
    assert_eq!(
        puzzle.name(),
        "sudoku:4 --regions grid-295401b4 --givens grid-1ad5b2e7"
    );
    assert_eq!(Solver::new().solve(&puzzle).unwrap().grid().unwrap()[0], 1);
}

#[test]
fn rows_of_another_shape_are_refused() {
    let puzzle: Puzzle = "magic:3x5".parse().unwrap();
    let cause = |rows: &[Vec<Option<i64>>]| puzzle.read_rows(rows).unwrap_err().to_string();
    let row = |cells| vec![Some(1); cells];
    assert_eq!(cause(&[]), "this is a 0x0 grid, and the puzzle's is 3x5");
    assert_eq!(
        cause(&vec![row(3); 5]),
        "this is a 5x3 grid, and the puzzle's is 3x5"
    );
    assert_eq!(
        cause(&[row(5), row(4), row(6)]),
        "row 2 is not as long as row 1"
    );
    assert_eq!(puzzle.read_rows(&[row(15)]).unwrap(), [1; 15]);
}

#[test]
fn a_shard_knows_how_many_runs_are_due() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hits.csv");
    let batch = |runs, index, count| {
        let bench = Bench::new(vec![Solver::new().seed(1)], runs).unwrap();
        let mut bench = bench.shard(index, count).unwrap();
        for name in ["magic:1", "magic:3", "magic:4"] {
            bench.add(name.parse().unwrap()).unwrap();
        }
        bench
    };
    let mut file = HitFile::exclusive(&path, &Quiet).unwrap();
    batch(4, 1, 2).run(&Quiet, |run| file.append(run)).unwrap();
    for (index, count) in [
        (1, 1),
        (1, 2),
        (2, 2),
        (1, 3),
        (3, 5),
        (9, 9),
        (12, 12),
        (1, u64::MAX),
    ] {
        let mut bench = batch(7, index, count);
        file.resume(&mut bench).unwrap();
        assert_eq!(bench.run(&Quiet, |_| Ok(())).unwrap().done(), bench.due());
    }
    assert_eq!(batch(300_000_000, 1, 2).due(), 450_000_000);
}

#[test]
fn a_count_does_not_blame_a_ladder_that_was_not_given() {
    let solver = Solver::new().seed(1).replicas(2).max_steps(1_000_000);
    let doubt = |solver: &Solver| {
        let count = solver.count(&"magic8".parse().unwrap(), &Quiet).unwrap();
        count.doubt().unwrap().to_string()
    };
    assert!(doubt(&solver).ends_with("raise replicas or the budget"));
    assert!(doubt(&solver.ladder(&[0.1, 2.0])).ends_with("leave out ladder"));
}

#[test]
fn the_largest_square_takes_any_values() {
    let options = PuzzleOptions::new().values("any").sum(1_000_000_000);
    let puzzle = options.open_one("magic:1024").unwrap();
    let outcome = Solver::new().max_steps(1).solve(&puzzle).unwrap();
    assert_eq!(outcome.status(), Status::Unsolved);
}

#[test]
fn the_library_writes_every_result() {
    let puzzle: Puzzle = "magic:3".parse().unwrap();
    let solver = Solver::new().seed(1);
    let outcome = solver.solve(&puzzle).unwrap();
    assert!(outcome.text(&puzzle).unwrap().contains("sum to 15"));
    let json = outcome.record(&puzzle).json();
    assert!(json.starts_with(r#"{"puzzle":"magic:3","status":"solved","grid":[["#));

    let grid = [2, 7, 6, 9, 5, 1, 4, 3, 8];
    assert_eq!(puzzle.grid_line(&grid).unwrap(), "2 7 6 9 5 1 4 3 8");
    assert_eq!(puzzle.grid_csv(&grid).unwrap(), "2,7,6\n9,5,1\n4,3,8\n");
    assert_eq!(
        puzzle.grid_text(&grid).unwrap(),
        "  2 7 6\n  9 5 1\n  4 3 8\n"
    );
    let hexagon: Puzzle = "hexagon:3".parse().unwrap();
    assert!(hexagon.grid_text(&grid).is_err() && outcome.text(&hexagon).is_err());

    let puzzle: Puzzle = "magic:5".parse().unwrap();
    let count = solver.max_steps(2).count_exact(&puzzle, &Quiet).unwrap();
    assert_eq!(count.text(&puzzle), "magic:5: at least 0 solutions\n");
    assert!(count.record(&puzzle).json().contains("raise time_limit or"));
    let spell = |message: &Message| message.spelled(str::to_uppercase);
    assert!(
        count
            .record(&puzzle)
            .spelled(spell)
            .json()
            .contains("raise TIME_LIMIT or")
    );
}

#[test]
fn progress_shows_the_budget_and_the_share_that_is_spent() {
    #[derive(Default)]
    struct Log(std::sync::Mutex<Vec<(Option<f64>, String)>>);

    impl Observer for Log {
        fn progress(&self, progress: &Progress) {
            let report = (progress.share(), progress.to_string());
            self.0.lock().unwrap().push(report);
        }

        fn is_cancelled(&self) -> bool {
            let reports = self.0.lock().unwrap();
            reports.iter().any(|(_, text)| text.contains("best Q"))
        }
    }

    let hard = Puzzle::from_toml("hard", "base = 'magic:8'\nwith = 'bimagic'").unwrap();
    let log = Log::default();
    let solver = Solver::new().max_steps(2_000_000_000_000);
    solver.solve_observed(&hard, &log).unwrap();

    let (share, text) = log.0.into_inner().unwrap().pop().unwrap();
    let so_far = text.strip_prefix("budget 2.00e12 steps; ").expect(&text);
    let steps = so_far.split(' ').next().unwrap().replace(',', "");
    assert!((share.unwrap() * 2e12 - steps.parse::<f64>().unwrap()).abs() < 1.0);
}

#[test]
fn a_puzzle_gives_back_its_givens_values_and_labels() {
    let givens = [None, Some(5), None, None];
    let options = PuzzleOptions::new().values("7,5,5,9").givens(&givens);
    let puzzle = options.labels(&["a", " b", "c"]).open_one("grid:2x2");
    let puzzle = puzzle.unwrap();
    assert_eq!(puzzle.givens(), givens);
    assert_eq!(puzzle.values(), Some(vec![5, 5, 7, 9]));
    assert_eq!(puzzle.labels(), ["a", "b", "c"]);

    for labels in [&["a", "b", "c"][..], &["a", "b", "c", "x", "y", "z"]] {
        let pair = PuzzleOptions::new().labels(labels).open_one("graeco:3");
        assert_eq!(pair.as_ref().unwrap().labels(), labels);
        assert_eq!(pair.unwrap().values(), Some(vec![1, 2, 3]));
    }
    let sudoku: Puzzle = "1..............2".parse().unwrap();
    assert_eq!(sudoku.givens().iter().flatten().sum::<i64>(), 3);
    let any = PuzzleOptions::new().values("any").open_one("magic:3");
    assert!(any.as_ref().unwrap().values().is_none() && any.unwrap().labels().is_empty());
}

#[test]
fn a_callback_ends_a_batch_with_an_error_of_its_own() {
    let mut bench = Bench::new(vec![Solver::new()], 5).unwrap();
    bench.add("magic:4".parse().unwrap()).unwrap();
    let error = bench.run(&Quiet, |_| Err(Error::new("full"))).unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::Input, "full")
    );
}
