//! The user's own Q: rules with weights and kinds, and `--weights`.

use itertools::Itertools;

use crate::support::*;

const OWN: &str = "size = '2x3'
[[rule]]
holds = 'r1c1 * r1c2 <= 2'
weight = 0.5
kind = 'product'
[[rule]]
holds = 'r2c1 == r2c3 + 5'
kind = 'gap'
[[rule]]
holds = 'r1c3 != 3'
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("own.toml", OWN);
    folder
}

/// The parts of Q of `OWN` in every grid.
fn all_parts() -> Vec<[f64; 3]> {
    let parts = |p: Vec<i32>| {
        [
            0.5 * f64::from((p[0] * p[1] - 2).max(0)),
            (p[3] - p[5] - 5).abs().into(),
            (p[2] == 3).into(),
        ]
    };
    (1..=6).permutations(6).map(parts).collect()
}

#[test]
fn check_weighs_each_rule() {
    let folder = folder();
    folder.write("grid.txt", "4 5 3\n2 1 6\n");
    let verdict = folder.one(1, "check own.toml --grid grid.txt");
    assert_eq!(verdict["q"], 0.5 * 18.0 + 9.0 + 1.0);
    assert_eq!(verdict["broken"][0]["by"], 18);
    folder.write("easier.toml", OWN.replace("+ 5", "+ 1"));
    let solved = folder.expect(0, "easier.toml").out;
    assert!(
        solved.contains("product (1), gap (1), rules (1) hold"),
        "{solved}"
    );
}

#[test]
fn a_trace_has_a_column_for_each_kind_with_its_exact_mean() {
    for (option, factors) in [
        ("", [1.0; 3]),
        ("--weights gap=0.25,rules=3", [1.0, 0.25, 3.0]),
    ] {
        let words = format!("trace own.toml --lambda 0.4 --steps 4e5 --every 20 --seed 1 {option}");
        let out = folder().expect(0, &words).out;
        assert!(out.starts_with("step,lambda,q,product,gap,rules\n"));
        let rows = rows(&out);
        let weighed = all_parts()
            .into_iter()
            .map(|parts| [0, 1, 2].map(|i| parts[i] * factors[i]))
            .collect_vec();
        let chance = |parts: &[f64; 3]| (-0.4 * parts.iter().sum::<f64>()).exp();
        let z: f64 = weighed.iter().map(chance).sum();
        let kinds = ["product", "gap", "rules"];
        for (index, kind) in kinds.into_iter().enumerate() {
            let exact = weighed
                .iter()
                .map(|parts| parts[index] * chance(parts))
                .sum::<f64>()
                / z;
            let mean = rows.iter().map(|row| number(row, kind)).sum::<f64>() / rows.len() as f64;
            assert!(
                (mean - exact).abs() < 0.05,
                "{option} {kind}: {mean}, not {exact}"
            );
        }
        let total = |row: &Row| kinds.iter().map(|kind| number(row, kind)).sum::<f64>();
        assert!(rows.iter().all(|row| number(row, "q") == total(row)));
    }
}

#[test]
fn a_fit_recovers_the_lambda_of_each_kind() {
    let folder = folder();
    let draws = "sample own.toml --lambda 0.4 --weights gap=2 --draws 600 --seed 1 --format csv";
    folder.write("draws.csv", folder.expect(0, draws).out);
    let fits = folder.json(
        0,
        "fit own.toml --by-kind --grids draws.csv --max-steps 2e7 --seed 1",
    );
    assert_eq!(fits.len(), 3);
    for (fit, (kind, lambda)) in fits
        .iter()
        .zip([("product", 0.4), ("gap", 0.8), ("rules", 0.4)])
    {
        let figure = |field: &str| fit[field].as_f64().unwrap();
        assert_eq!(fit["term"], kind);
        assert!(
            (figure("lambda") - lambda).abs() < 3.0 * figure("se"),
            "{fit}"
        );
    }
}

#[test]
fn hit_time_files_tell_weights_apart_and_their_rows_replay() {
    let folder = folder();
    for option in [
        "",
        "--weights rows=0.5,diagonals=2",
        "--weights diagonals=2.0,rows=.5",
    ] {
        folder.expect(
            0,
            &format!("bench magic8 --runs 2 --seed 1 --csv hits.csv {option}"),
        );
    }
    let summaries = folder.json(0, "report hits.csv");
    let names = summaries
        .iter()
        .map(|summary| summary["puzzle"].as_str().unwrap());
    assert_eq!(
        names.collect_vec(),
        ["magic8", "magic8 --weights diagonals=2,rows=0.5"]
    );
    for row in folder.rows("hits.csv") {
        let again = folder.one(0, &format!("{} --seed {}", row["puzzle"], row["seed"]));
        assert_eq!(again["steps"].to_string(), row["steps"]);
    }

    folder.expect(0, "bench own.toml --runs 2 --max-steps 1e4 --csv own.csv");
    folder.write("own.toml", OWN.replace("0.5", "2"));
    folder.expect(
        2,
        "bench own.toml --runs 3 --max-steps 1e4 --resume --csv own.csv",
    );
}

#[test]
fn a_rule_that_holds_everywhere_has_its_weight_at_each_place() {
    let folder = Folder::new();
    folder.write(
        "apart.toml",
        "size = '1x4'\n[[rule]]\nholds = 'abs(r1c1 - r1c2) > 1'\neverywhere = true\nweight = 2.5",
    );
    folder.write("grid.txt", "1 2 4 3\n");
    assert_eq!(folder.one(1, "check apart.toml --grid grid.txt")["q"], 5);
}

#[test]
fn bad_weights_and_kinds_are_refused_with_their_place() {
    let folder = folder();
    for (option, cause) in [
        ("gap=0", "from 0.001"),
        ("gap=-1", "from 0.001"),
        ("gap=nan", "from 0.001"),
        ("gap=0.0005", "three decimals"),
        ("gap=1,gap=2", "twice"),
        ("rows=2", "those are product, gap, rules"),
    ] {
        for command in ["solve", "bench", "trace --steps 9"] {
            let err = folder
                .expect(2, &format!("{command} own.toml --weights {option}"))
                .err;
            assert!(err.contains("--weights") && err.contains(cause), "{err}");
        }
    }
    let many = (0..101)
        .map(|k| format!("[[rule]]\nholds = 'r1c1 > 1'\nkind = 'k{k}'\n"))
        .join("");
    for (text, cause) in [
        (
            "[[rule]]\nholds = 'r1c1 > 1'\nweight = 0",
            "line 4: a weight must be",
        ),
        (
            "[[rule]]\nholds = 'r1c1 > 1'\nkind = '=1+1'",
            "line 4: \"=1+1\" cannot be a kind",
        ),
        (
            "[[rule]]\nholds = 'r1c1 > 1'\nkind = 'a,b'",
            "cannot be a kind",
        ),
        (
            "[[rule]]\nholds = 'r1c1 > 1'\nkind = 'Q'",
            "results use that name",
        ),
        ("[[rule]]\nholds = 'r1c1 >'", "on line 3"),
        ("[[rule]]\nweight = 2", "holds"),
        ("[rule]\nholds = 'r1c1 > 1'", "double brackets"),
        ("rule = 'r1c1 > 1'", "write rules = [...]"),
        ("rule = ['r1c1 > 1']", "write rules = [...]"),
        (&many, "line 304: more than 100 kinds"),
    ] {
        folder.write("bad.toml", format!("size = '2x2'\n{text}"));
        let err = folder.expect(2, "bad.toml").err;
        assert!(err.contains(cause), "{err}");
    }
}
