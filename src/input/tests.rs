use itertools::{Itertools, iproduct};
use rand::RngExt;
use rand::seq::{IndexedMutRandom, IndexedRandom};

use super::file::entries::Entries;
use super::file::givens;
use super::grid::expected::{Expected, IfAmbiguous};
use super::grid::parsed::Entry;
use super::text::decode;
use crate::base::error::Result;
use crate::math::seed::{Generator, stream};
use crate::puzzle::{Grid, Puzzle, names};

const PAPER: &str =
    "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";

fn grid_of(digits: &str) -> Grid {
    digits
        .chars()
        .map(|digit| digit.to_digit(36).map(i64::from))
        .collect()
}

fn paper_rows() -> Vec<&'static str> {
    (0..81).step_by(9).map(|at| &PAPER[at..at + 9]).collect()
}

/// Each entry's grid, or its line and fault.
fn read(bytes: impl Into<Vec<u8>>) -> Vec<Result<Grid, String>> {
    let input = decode::decode(std::io::Cursor::new(bytes.into())).unwrap();
    let cells = |entry: Result<Entry>| entry?.read(|parsed| Ok(parsed.cells));
    Entries::new(input, Expected::default(), false)
        .map(|entry| cells(entry).map_err(|error| error.to_string()))
        .collect()
}

fn rows(grid: &Grid, blank: &str, cell: impl Fn(i64) -> String) -> Vec<Vec<String>> {
    let text = |value: &Option<i64>| value.map_or(blank.into(), &cell);
    let row = |row: &[Option<i64>]| row.iter().map(text).collect();
    grid.chunks(grid.len().isqrt()).map(row).collect()
}

/// The ways in which people lay out rows of cells, with boxes of `band` cells.
fn layouts(rows: &[Vec<String>], band: usize) -> Vec<String> {
    let n = rows.len();
    let plain = |between: &str| rows.iter().map(|row| row.join(between)).join("\n");
    let framed = |open: &str, between: &str, close: &str, after: &str| {
        let row = |row: &Vec<String>| format!("{open}{}{close}", row.join(between));
        rows.iter().map(row).join(after)
    };
    let boxed = |between: &str, bar: &str, edge: &str, rule: &str| {
        let row = |row: &Vec<String>| {
            format!(
                "{edge}{}{edge}\n",
                row.chunks(band).map(|part| part.join(between)).join(bar)
            )
        };
        rows.chunks(band)
            .map(|band| band.iter().map(row).join(""))
            .join(rule)
    };
    let labelled = |between: &str,
                    corner: &str,
                    column: &dyn Fn(usize) -> String,
                    row: &dyn Fn(usize) -> String| {
        let body = rows
            .iter()
            .enumerate()
            .map(|(i, cells)| format!("{}{between}{}", row(i), cells.join(between)))
            .join("\n");
        format!("{corner}{}\n{body}", (0..n).map(column).join(between))
    };
    let mut all = vec![
        plain(","),
        plain(";"),
        plain("\t"),
        plain(", "),
        plain("|"),
        format!("My puzzle{}\n{}\n", ",".repeat(n - 1), plain(",")),
        labelled(",", ",", &|i| i.to_string(), &|i| i.to_string()),
        labelled(",", "\"\",", &|i| format!("\"V{}\"", i + 1), &|i| {
            format!("\"{}\"", i + 1)
        }),
        labelled(";", "row;", &|i| format!("c{}", i + 1), &|i| {
            format!("r{}", i + 1)
        }),
        format!(
            "|{}|\n{}",
            vec!["---"; n].join("|"),
            framed("| ", " | ", " |", "\n")
        ),
    ];
    if !rows.concat().contains(&String::new()) {
        all.extend([
            plain(" "),
            plain("  ").replace('\n', "\n\n"),
            rows.concat().join(" "),
            format!(
                "Sudoku no. 12, Tuesday\n=====\n{}\nSource: the paper",
                plain(" ")
            ),
            boxed(" ", " | ", "", "------+-------+------\n"),
            boxed(" ", " │ ", "║", "╟───────┼───────╢\n"),
            boxed(" ", "   ", "", "\n"),
            labelled(" ", "  ", &|i| (i + 1).to_string(), &|i| {
                char::from(b'A' + i as u8).into()
            }),
            labelled(" ", "     ", &|i| format!("[,{}]", i + 1), &|i| {
                format!("[{},]", i + 1)
            }),
            format!("[{}]", framed("[", ", ", "]", ", ")),
            format!("[{}]", framed("[", " ", "]", "\n ")),
            format!("[\n{}\n]", framed("  [", ", ", "]", ",\n")),
            format!("[\n{}\n]", framed("  [\n    ", ",\n    ", "\n  ]", ",\n")),
        ]);
    }
    if rows.concat().iter().all(|cell| cell.chars().count() == 1) {
        all.extend([
            plain(""),
            boxed("", "|", "", "---+---+---\n"),
            boxed("", " ", "", "\n"),
            rows.concat().concat(),
        ]);
    }
    all
}

/// Part of a valid sudoku that shows its lowest and highest digit.
fn random_grid(band: usize, rng: &mut Generator) -> Grid {
    let n = band * band;
    let shift = rng.random_range(0..band * band);
    let digit = |cell: usize| {
        ((cell / n * band + cell / n / band + cell % n * (n - 1) + shift) % n + 1) as i64
    };
    (0..n * n)
        .map(|cell| {
            (rng.random_bool(0.4) || [1, n as i64].contains(&digit(cell))).then_some(digit(cell))
        })
        .collect()
}

#[test]
fn a_grid_reads_the_same_in_every_layout() {
    let rng = &mut stream(7, 0);
    let grids = [2, 2, 3, 3, 3, 4, 5].map(|band| (random_grid(band, rng), band));
    let numbers: [fn(i64) -> String; 3] = [
        |n| n.to_string(),
        |n| format!("{n}.0"),
        |n| format!("{:.3e}", n as f64),
    ];
    let blanks = [
        ".", "0", "_", "-", "*", "?", "x", "·", "", "NA", "nan", "-1",
    ];
    let mut faults = Vec::new();
    for ((grid, band), blank, number) in iproduct!(
        grids.into_iter().chain([(grid_of(PAPER), 3)]),
        blanks,
        numbers
    ) {
        for text in layouts(&rows(&grid, blank, number), band) {
            let entries = read(text.as_str());
            faults.extend((entries != [Ok(grid.clone())]).then(|| {
                format!(
                    "{text}\n{:?}\n",
                    entries.iter().map(|e| e.as_ref().err()).collect_vec()
                )
            }));
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults\n{}",
        faults.len(),
        faults.iter().step_by(faults.len() / 12 + 1).join("\n")
    );
}

#[test]
fn large_grids_may_count_from_zero_from_one_or_in_letters() {
    let grid = random_grid(4, &mut stream(8, 0));
    for (alphabet, blank) in [
        ("0123456789ABCDEF", "-"),
        ("123456789ABCDEFG", "0"),
        ("123456789abcdefg", "."),
        ("ABCDEFGHIJKLMNOP", "."),
    ] {
        let rows = rows(&grid, blank, |digit| {
            alphabet[digit as usize - 1..][..1].into()
        });
        for text in [
            rows.iter().map(|row| row.concat()).join("\n"),
            rows.iter().map(|row| row.join(" ")).join("\n"),
            rows.concat().concat(),
        ] {
            assert_eq!(read(text.as_str()), [Ok(grid.clone())], "{text}");
        }
    }
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let text = format!(
        "Énigme du jour\n{}\n",
        rows(&grid_of(PAPER), "·", |n| n.to_string())
            .iter()
            .map(|row| row.join(" "))
            .join("\n")
    );
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect_vec();
    let marked = format!("\u{feff}{text}");
    let saved = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text.replace('É', "E"), u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    ];
    for bytes in saved {
        assert_eq!(read(bytes), [Ok(grid_of(PAPER))]);
    }
}

#[test]
fn a_puzzle_is_found_beside_names_ratings_and_its_solution() {
    let solution =
        "534678912672195348198342567859761423426853791713924856961537284287419635345286179";
    let texts = [
        format!("id,puzzle,solution,rating\n17,{PAPER},{solution},2.5"),
        format!("{solution};{PAPER}"),
        format!("00a7495f8d1d4c21 {PAPER}  7.1 # hard"),
        format!("<set>\n<name>Easy ones</name>\n<game data='{PAPER}' />\n</set>"),
        format!("{{\"name\": \"first\", \"grid\": \"{PAPER}\"}}"),
        paper_rows().join("/"),
    ];
    for text in texts.iter() {
        assert_eq!(read(text.as_str()), [Ok(grid_of(PAPER))], "{text}");
    }
}

#[test]
fn one_bad_entry_is_named_and_the_rest_are_read() {
    let block = paper_rows();
    let whole = block.join("\n");
    let small = "1..4.4..2..1....";
    let banded = |rows: &[&str]| rows.chunks(3).map(|band| band.join("\n")).join("\n\n");
    let cases = [
        (
            format!("{PAPER}\n{}\n{PAPER}", &PAPER[1..]),
            "line 2: a sudoku on one line has",
        ),
        (
            format!("{PAPER}\n{}\n{PAPER}", PAPER.replace("195", "1$5")),
            "line 2: r2c5: \"$\" is neither",
        ),
        (
            format!("{PAPER}\nnot a puzzle\n{PAPER}"),
            "line 2: \"not a puzzle\" is not a puzzle",
        ),
        (format!("{PAPER}\n53..7\n{PAPER}"), "line 2:"),
        (
            format!("{PAPER}\n{PAPER} {PAPER}\n{PAPER}"),
            "line 2: this line holds two",
        ),
        (format!("{small}\n1..4.4..2..1...\n{small}"), "line 2:"),
        (
            format!("{whole}\n\n{}\n\n{whole}", block[1..].join("\n")),
            "line 11: 8 rows of 9",
        ),
        (
            format!(
                "{whole}\n\n{}\n\n{whole}",
                whole.replace("8...6...3", "8...6..3")
            ),
            "line 14: this row has 8 cells",
        ),
        (
            format!(
                "{whole}\n{}\n{whole}",
                whole.replace("8...6...3", "8...6..$3")
            ),
            "line 13: r4c8: \"$\"",
        ),
        (
            format!(
                "Grid 1\n{whole}\nGrid 2\n{}\nGrid 3\n{whole}",
                block[..7].join("\n")
            ),
            "line 12: 7 rows",
        ),
        (
            format!(
                "{}\n\n{}\n\n{}",
                banded(&block),
                banded(&block[..8]),
                banded(&block)
            ),
            "line 13: 8 rows",
        ),
    ];
    for (text, fault) in cases {
        let entries = read(text.as_str());
        let [Ok(first), Err(cause), Ok(last)] = &entries[..] else {
            panic!("{text}\n{entries:?}")
        };
        assert!(first == last && cause.starts_with(fault), "{text}\n{cause}");
    }
}

#[test]
fn two_readings_are_never_guessed_between() {
    let labelled = rows(&grid_of(PAPER), "", |n| n.to_string())
        .iter()
        .zip(1..)
        .map(|(row, i)| format!("{i},{}", row.join(",")))
        .join("\n");
    let texts = [
        ["1...2...3...4..."; 16].join("\n"),
        // An empty column on both sides, of which one is padding.
        [",1,,,", ",,4,,", ",,,2,", ",3,,,"].join("\n"),
        // Row names, under a header that is out of order.
        format!(",2,1,3,4,5,6,7,8,9\n{labelled}"),
    ];
    for text in texts {
        assert!(matches!(read(text.as_str())[..], [Err(_)]), "{text}");
    }
}

#[test]
fn givens_are_read_by_the_values_of_the_puzzle() {
    let read = |values: &str, text: &str| {
        let mut spec = names::spec("magic:3").unwrap().unwrap();
        spec.values = crate::puzzle::values::parse(values).unwrap();
        givens::givens(text, &spec, IfAmbiguous::ByLayout)
            .map(|parsed| parsed.cells)
            .map_err(|error| error.to_string())
    };
    let centre = |value| Ok([[None; 4].as_slice(), &[Some(value)], &[None; 4]].concat());
    assert_eq!(read("1..9", "0 0 0\n0 5 0\n0 0 0"), centre(5));
    assert_eq!(read("1..9", ",,\n,5,\n,,"), centre(5));
    assert_eq!(read("1..9", "3 2\n2 2 5\n2 2 5"), centre(5));
    assert_eq!(read("-4..4", ". . .\n. 0 .\n. . ."), centre(0));
    assert_eq!(read("-4..4", "- - -\n- -1 -\n- - -"), centre(-1));
    assert_eq!(read("1000..1008", ". . .\n. 1004.0 .\n. . ."), centre(1004));
    let refused = [
        ("-4..4", "0 0 0\n0 3 0\n0 0 0", "cannot mark blanks"),
        (
            "1..9",
            "3 2\n2 2 5\n2 2 6",
            "line 3: r2c2 is given as both 5 and 6",
        ),
        ("1..9", "3 2\n2 2 5", "2 clues are announced"),
        (
            "1..9",
            "3 1\n4 2 5",
            "line 2: r4c2 lies outside the 3x3 grid",
        ),
        ("1..9", ". . .\n. 5.5 .\n. . .", "line 2: r2c2: \"5.5\""),
    ];
    for (values, text, fault) in refused {
        assert!(
            read(values, text).is_err_and(|error| error.contains(fault)),
            "{text}: {:?}",
            read(values, text)
        );
    }
}

#[test]
fn a_fault_in_a_puzzle_file_names_its_line() {
    let cases = [
        ("colour = 3", "line 2: unknown field `colour`"),
        (
            "[[sum]]\ncells = 'r1c1'\nequals = 3\nwieght = 2",
            "line 5: unknown field `wieght`",
        ),
        (
            "[[distinct]]\ncells = 'r1c1 r5c1'",
            "line 3: r5c1 lies outside",
        ),
        (
            "[[distinct]]\ncells = 'r1c1:r2c2 r2c2'",
            "line 3: r2c2 is listed twice",
        ),
        (
            "[[distinct]]\ncells = 'r1c1 r1c2'\nweight = 0",
            "line 4: a weight must be",
        ),
        ("with = ['pan']", "line 2: \"pan\" is not one of"),
        (
            "givens = '''\n. . . .\n. . . .\n. . .\n. . . .\n'''",
            "line 5: this row has 3 cells",
        ),
        (
            &format!("values = {}1{}", "[".repeat(5000), "]".repeat(5000)),
            "line 2:",
        ),
    ];
    for (text, fault) in cases {
        let error = Puzzle::from_toml("", &format!("base = 'magic:4'\n{text}"))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(fault), "{error}");
    }
}

/// Whatever is read from damaged text is a square of digits, and nothing panics.
#[test]
fn damaged_text_gives_grids_or_errors() {
    let rng = &mut stream(9, 0);
    let pieces = "~\n~\n\n~,~|~[~]~[[~]]~-~0~17~é~ ~\t~#~A~1e99~\"~9223372036854775807";
    let pieces = pieces.split('~').collect_vec();
    let texts = layouts(&rows(&grid_of(PAPER), ".", |n| n.to_string()), 3);
    let spec = names::spec("magic:9").unwrap().unwrap();
    for _ in 0..4000 {
        let text = texts.choose(rng).unwrap();
        let mut text = text.chars().map(String::from).collect_vec();
        for _ in 0..rng.random_range(1..6) {
            let at = rng.random_range(0..text.len());
            text[at] = pieces.choose(rng).unwrap().to_string();
        }
        let text = text[..if rng.random_bool(0.2) {
            rng.random_range(0..text.len())
        } else {
            text.len()
        }]
            .concat();
        for grid in read(text.as_str()).into_iter().flatten() {
            let side = grid.len().isqrt();
            assert_eq!(side * side, grid.len(), "{text}");
            let is_digit = |digit| (1..=side as i64).contains(digit);
            assert!(grid.iter().flatten().all(is_digit), "{text}");
        }
        assert!(
            givens::givens(&text, &spec, IfAmbiguous::ByLayout)
                .map_or(true, |parsed| parsed.cells.len() == 81),
            "{text}"
        );
    }
}

#[test]
fn a_json_key_that_is_off_states_no_rule() {
    for (value, is_off) in [
        ("0", true),
        ("NA", true),
        ("null", true),
        ("[]", true),
        ("yes", false),
    ] {
        let text = format!(r#"{{"puzzle": "{PAPER}", "killer": "{value}"}}"#);
        assert_eq!(text.parse::<Puzzle>().is_ok(), is_off, "{value}");
    }
}

#[test]
fn damaged_labels_give_grids_or_errors() {
    let rng = &mut stream(10, 0);
    let pieces = [
        "",
        "\n",
        ",",
        "\"",
        "'",
        " ",
        "A",
        "low dose",
        "0",
        "row",
        "#",
        "\u{40009}",
        "9223372036854775807",
    ];
    let texts = [
        "\"\",V1,V2,V3\nnorth,A,low dose,\nmiddle,,,0\nsouth,,,\n",
        "grid,row,column,value,second\n1,1,1,A,0\n1,2,3,low dose,A\n",
        "Plan A\nA..\n.0.\n...\n",
    ];
    for (name, text, _) in iproduct!(["latin:3", "graeco:3", "latin:1x3"], texts, 0..500) {
        let mut spec = names::spec(name).unwrap().unwrap();
        spec.labels = ["A", "low dose", "0"].map(String::from).into();
        let mut text = text.chars().map(String::from).collect_vec();
        for _ in 0..rng.random_range(0..5) {
            *text.choose_mut(rng).unwrap() = pieces.choose(rng).unwrap().to_string();
        }
        if let Ok(parsed) = givens::givens(&text.concat(), &spec, IfAmbiguous::ByLayout) {
            assert_eq!(parsed.cells.len(), spec.shape.cells(), "{}", text.concat());
        }
    }
}
