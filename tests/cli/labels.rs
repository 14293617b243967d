//! The user's own values and labels.

use itertools::Itertools;

use crate::support::*;

pub const AWKWARD: &str = r#"--labels 'low dose,"a, b",=1+1,<i>'"#;

#[test]
fn own_values_have_the_solutions_of_the_digits() {
    let folder = Folder::new();
    let count = |words: &str| folder.one(0, &format!("count --exact {words}"))["count"].clone();
    let digits = count("sudoku:4 --rule 'r1c1 + r2c2 + r3c3 < 7' --rule 'r1c2 < r4c4'");
    let scaled =
        "sudoku:4 --values -10,0,10,20 --rule 'r1c1 + r2c2 + r3c3 < 10' --rule 'r1c2 < r4c4'";
    assert_eq!(count(scaled), digits);
    for options in [
        "",
        "--paper",
        "--energy sorted",
        "--no-presolve",
        "--method exact",
    ] {
        let rows = grid(&folder.one(0, &format!("{scaled} --seed 1 {options}")));
        assert!(rows[0].iter().sorted().eq(&[-10, 0, 10, 20]));
        assert!(rows[0][0] + rows[1][1] + rows[2][2] < 10 && rows[0][1] < rows[3][3]);
    }
    let sorted =
        |words: &str| folder.one(1, &format!("check latin:2 --paper {words}"))["q"].clone();
    assert_eq!(
        sorted("--values 5,50 --grid '5 5 50 50'"),
        sorted("--grid '1 1 2 2'")
    );

    let rules = "--rule 'r1c1 * r2c2 * r3c3 == 1000' --everywhere 'abs(r1c1 - r1c2) != 1'";
    let found = folder.one(
        0,
        &format!("latin:7 --values 1,2,4,5,10,20,25 {rules} --seed 1"),
    );
    assert_eq!(found["kernel"], "partial-rules");
    for values in ["1..3", "1,1,2,3", "any"] {
        assert!(
            folder
                .expect(2, &format!("latin:4 --values {values}"))
                .err
                .contains("4 different numbers")
        );
    }
}

#[test]
fn a_sudoku_is_read_in_its_values_or_labels() {
    let folder = Folder::new();
    for (text, options, first_row) in [
        ("0..3\n.3..\n..1.\n1...", "--values 0..3", "0,1,2,3"),
        (
            "10 . . 40\n. 40 . .\n. . 20 .\n20 . . .",
            "--values 10,20,30,40",
            "10,20,30,40",
        ),
        (
            "# a word\nW..D\n.D..\n..O.\nO...",
            "--labels W,O,R,D",
            "W,O,R,D",
        ),
        ("1..4\n.4..\n..2.\n2...", "--labels D,C,B,A", "D,C,B,A"),
        ("D..A\n.A..\n..C.\nC...", "--labels D,C,B,A", "D,C,B,A"),
    ] {
        folder.write("sudoku.txt", text);
        let out = folder
            .expect(0, &format!("sudoku.txt {options} --format csv"))
            .out;
        assert_eq!(out.lines().next(), Some(first_row), "{text}");
    }
}

#[test]
fn labels_change_no_search_and_are_read_back() {
    let folder = Folder::new();
    let plain = folder.one(0, "graeco:4 --seed 5");
    let labelled = folder.one(0, &format!("graeco:4 --seed 5 {AWKWARD}"));
    assert!(
        ["grid", "puzzle", "steps"]
            .iter()
            .all(|field| plain[field] == labelled[field])
    );
    assert_eq!(
        labelled["labels"][1].to_string(),
        r#"{"value":2,"label":"a, b","second":"a, b"}"#
    );

    for labels in [
        AWKWARD,
        "--labels 4,3,2,1",
        "--labels x,y,z,NA",
        "--labels a,b,c,d,d,c,b,e",
    ] {
        let words = format!("graeco:4 --seed 5 {labels}");
        let drawn = folder.expect(0, &words).out;
        let drawn = drawn.lines().skip(2).take(9).join("\n");
        for text in [
            folder.expect(0, &format!("{words} --format csv")).out,
            drawn,
        ] {
            folder.write("givens", &text);
            let found = folder.one(0, &format!("graeco:4 {labels} --givens givens"));
            assert_eq!(found["grid"], plain["grid"], "{text}");
        }
    }
    let row = grid(&folder.one(0, "latin:3 --labels x,y,z --givens z,,x")).remove(0);
    assert_eq!(row, [3, 2, 1]);

    let draws = format!("sample latin:4 {AWKWARD} --lambda 0.5 --draws 50 --seed 1 --format");
    let fit = |format: &str| {
        folder.write("draws", folder.expect(0, &format!("{draws} {format}")).out);
        folder.one(
            0,
            &format!("fit latin:4 {AWKWARD} --grids draws --seed 1 --max-steps 3e6"),
        )["lambda"]
            .clone()
    };
    assert_eq!(fit("csv"), fit("line"));
}

/// Each text gives the third label to r1c1, and the second to r2c2.
#[test]
fn labels_are_read_however_a_table_is_saved() {
    let folder = Folder::new();
    for (labels, text) in [
        // R's write.csv, write.csv2 and write.table.
        (
            "x,y,z",
            "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"z\",NA,NA\n\"2\",NA,\"y\",NA\n\"3\",NA,NA,NA\n",
        ),
        ("x,y,z", "V1;V2;V3\nz;;\n;y;\n;;\n"),
        ("C,A,N", "\"N\" NA NA\nNA \"A\" NA\nNA NA NA\n"),
        (
            "C,A,B",
            "\"V1\" \"V2\" \"V3\"\n\"1\" \"B\" NA NA\n\"2\" NA \"A\" NA\n\"3\" NA NA NA\n",
        ),
        (
            "'a,low dose,\"b, c\"'",
            "\"b, c\" NA NA\nNA \"low dose\" NA\nNA NA NA\n",
        ),
        ("0.5,1,1.5", "1,5;;\n;1;\n;;\n"),
        // Pandas, with floats where a column has a blank.
        ("x,y,z", ",0,1,2\n0,z,,\n1,,y,\n2,,,\n"),
        ("x,y,z", "0,1,2\nz,,\n,y,\n,,\n\n"),
        ("3,2,1", ",0,1,2\n0,1.0,,\n1,,2.0,\n2,,,\n"),
        ("0,1,2", ",0,1,2\n0,2.0,,\n1,,1.0,\n2,,,\n"),
        ("0.25,0.50,01", "1.0,,\n,0.5,\n,,\n"),
        ("3,2,1", "1.0,3.0,2.0\n3.0,2.0,1.0\nnan,nan,nan\n"),
        // Titles, borders and padding.
        ("3,2,1", "Plan\n1 . .\n. 2 .\n. . .\n"),
        ("2,3,4", "Plan\n4 0 0\n0 3 0\n0 0 0\n"),
        ("-1,0,1", "Plan\n1 . .\n. 0 .\n. . .\n"),
        ("A,B,C", "Plan A\nC..\n.B.\n...\n"),
        (
            "a,b,c",
            "This is a plan\n| c | . | . |\n|---|---|---|\n| . | b | . |\n| . | . | . |\n",
        ),
        ("-,0,+", "+ . .\n. 0 .\n-----\n. . .\n"),
        (
            "none,low,high",
            "sep=;\nDoses;;;\nhigh;.;.;\n.;low;.;\n.;.;.;\n;;;\n",
        ),
        ("'a,b,\"a,b\"'", "\"a,b\",,\n,b,\n,,\n"),
        // Names of rows and columns that are words, or labels too.
        (
            "x,y,z",
            ",Period 1,Period 2,Period 3\nMonday,z,,\nTuesday,,y,\nWednesday,,,\n",
        ),
        ("3,2,1", ",0,1,2\nnorth,1,,\nmiddle,,2,\nsouth,,,\n"),
        ("3,2,1", "V1,V2,V3\n1,,\n,2,\n,,\n"),
        ("V1,V2,V3", ",V1,V2,V3\n1,V3,,\n2,,V2,\n3,,,\n"),
        ("A,B,C", "  A B C\nA C . .\nB . B .\nC . . .\n"),
        // These first lines are rows of the grid.
        ("V3,V2,V1", "V1,V3,V2\n,V2,\n,,\n"),
        ("V2,V3,V1", "V1,V2,V3\n,V3,\n,,\n"),
        // CSPLib's list, and values in place of labels.
        ("x,y,z", "3 2\n1 1 z\n2 2 y\n"),
        ("x,y,z", ",0,1,2\n0,3,,\n1,,2,\n2,,,\n"),
        ("0,1,2", "3 . .\n. 2 .\n. . .\n"),
    ] {
        folder.write("plan.csv", text);
        let found = folder.one(0, &format!("latin:3 --labels {labels} --givens plan.csv"));
        assert_eq!(grid(&found), [[3, 1, 2], [1, 2, 3], [2, 3, 1]], "{text}");
    }
    folder.write("plan.csv", "0,1,2\n,,\n,,\n");
    let words = "count --exact latin:3 --values 0..2 --labels x,y,z --givens plan.csv";
    assert_eq!(folder.one(0, words)["count"], "2");
}

/// A frame keeps the names of its rows when they are shuffled. Beside givens, such numbers may be clues.
#[test]
fn any_different_numbers_may_name_the_rows_below_a_header() {
    let folder = Folder::new();
    folder.write("plan.csv", ",V1,V2,V3\n3,z,x,y\n1,x,y,z\n102,y,z,x\n");
    folder.expect(0, "check latin:3 --labels x,y,z --grid plan.csv");
    folder.write("plan.csv", ",V1,V2,V3\n3,z,,\n1,,,\n102,,,\n");
    let words = "count --exact latin:3 --labels x,y,z --givens plan.csv";
    let error = folder.expect(2, words).err;
    assert!(error.contains("a column beside the grid"), "{error}");
    let counted = folder.one(0, &format!("{words} --ignore-unused"));
    assert_eq!(counted["count"], "4");
}

#[test]
fn numbers_that_may_be_labels_or_values_are_never_read_in_silence() {
    let folder = Folder::new();
    let run = |code, text: &str| {
        folder.write("plan", text);
        folder.expect(code, "latin:3 --labels 3,2,1 --givens plan --format line")
    };
    for line in [
        "1...2....",
        "1 . . . 2 . . . .",
        "[[1, null, null], [null, 2, null], [null, null, null]]",
    ] {
        let error = run(2, line).err;
        assert!(
            error.contains("1 may be a label or a value") && error.contains("leave out --labels"),
            "{error}"
        );
    }
    let table = run(0, "1..\n.2.\n...");
    assert!(table.out == "312123231\n" && table.err.contains("read as labels"));
    let as_text = run(0, "'1 . . . '2 . . . .");
    assert!(as_text.out == "312123231\n" && as_text.err.is_empty());
    let json = r#"{"givens": [[1, null, null], [null, 2, null], [null, null, null]]}"#;
    assert_eq!(run(0, json).out, "132321213\n");

    // In a puzzle file, one line of givens is not ambiguous, as the format `line` never writes such a file.
    folder.write(
        "plan.toml",
        "base = 'latin:3'\nlabels = '3,2,1'\ngivens = '1 . . . 2 . . . .'",
    );
    assert_eq!(
        folder.expect(0, "plan.toml --format line").out,
        "312123231\n"
    );
}

#[test]
fn a_cell_that_is_no_label_is_named() {
    let folder = Folder::new();
    for (labels, text, cause) in [
        (
            "x,y,z",
            "x . .\n. A .\n. . .",
            "line 2: r2c2: \"A\" is neither",
        ),
        (
            "C,A,B",
            "a b .\n. . .\n. . .",
            "line 1: r1c1: \"A\" is neither",
        ),
        ("X,Y,Z", "Y x .\n. . .\n. . .", "line 1: r1c2"),
        (
            "low,mid,high",
            "low hihg .\n. . .\n. . .",
            "r1c2: \"hihg\" is neither",
        ),
        (
            "low,mid,high",
            "low 2 .\n. . .\n. . .",
            "r1c2: 2 is neither",
        ),
        (
            "low,mid,high",
            "mid,very low,\n,mid,\n,,",
            "\"very low\" is neither",
        ),
        ("10,20,30", "10 25 .\n. . .\n. . .", "r1c2: 25 is neither"),
        (
            "low,mid,high",
            "LOW,.,.\n.,.,.\n.,.,.",
            "r1c1: \"LOW\" is neither",
        ),
        ("0,1,2", "1 2 0\n0 0 0\n0 0 0", "cannot mark blanks"),
    ] {
        folder.write("slip", text);
        let error = folder
            .expect(2, &format!("latin:3 --labels {labels} --givens slip"))
            .err;
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn bad_labels_are_refused_by_name() {
    let folder = Folder::new();
    for (words, cause) in [
        ("latin:3 --labels a,b", "give 3"),
        ("graeco:3 --labels a,b", "or 6"),
        ("latin:3 --labels a,b,a", "\"a\" twice"),
        ("latin:3 --labels a,,b", "empty"),
        ("magic:3 --values any --labels a", "a list of --values"),
    ] {
        let error = folder.expect(2, words).err;
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn labels_stay_text_on_a_sheet() {
    let folder = Folder::new();
    folder.expect(
        0,
        &format!("generate latin:4 {AWKWARD} --seed 1 --html sheet.html"),
    );
    let page = folder.read("sheet.html");
    assert!(page.contains(">&lt;i&gt;</text>") && !page.contains("<i>"));
    assert!(page.contains("Fill in low dose, a, b, =1+1 and &lt;i&gt;, so that"));
}

#[test]
fn a_label_is_marked_where_r_would_convert_its_column() {
    let fields = |words: &str| {
        let out = Folder::new().expect(0, &format!("{words} --seed 1")).out;
        let all = out
            .lines()
            .filter(|line| !line.starts_with("puzzle"))
            .flat_map(|line| {
                line.split(',')
                    .skip(if words.ends_with("long") { 4 } else { 0 })
            });
        all.sorted().dedup().join(" ")
    };
    for format in ["csv", "long"] {
        for (labels, expected) in [
            ("F,T", "'F 'T"),
            ("F,M", "F M"),
            ("0x10,a", "'0x10 a"),
            ("1E,2i", "'1E '2i"),
            ("1A,1E", "1A 1E"),
            ("f,t", "f t"),
        ] {
            assert_eq!(
                fields(&format!("latin:2 --labels {labels} --format {format}")),
                expected
            );
        }
    }
    // Here a column may hold nothing but F.
    assert_eq!(fields("latin:1x2 --labels F,M --format csv"), "'F M");
}
