//! Puzzles of rules that are too long to write out.

use itertools::{Itertools, iproduct};

/// Each with its name.
pub fn puzzle_files() -> Vec<(&'static str, String)> {
    vec![
        ("partition-80", partition(80)),
        ("partition-200", partition(200)),
        ("products", products()),
        ("equal-products", equal_products()),
        ("money", money()),
        ("alpha", alpha()),
        ("skolem-81", skolem(81)),
        ("graceful-tree", graceful_tree(24)),
        ("tableau", tableau(10)),
        ("knight-5", knights_tour(5)),
    ]
}

fn file(head: &str, rules: impl IntoIterator<Item = String>) -> String {
    format!("{head}\nrules = {:?}", rules.into_iter().collect_vec())
}

fn cell(row: usize, column: usize) -> String {
    format!("r{row}c{column}")
}

/// Two halves of 1..n with equal sums, and equal sums of squares.
fn partition(n: usize) -> String {
    let half = n / 2;
    let squares = (1..=half).map(|i| format!("r1c{i} * r1c{i}")).join(" + ");
    let rules = [
        format!("sum(r1c1:r1c{half}) == {}", n * (n + 1) / 4),
        format!("{squares} == {}", n * (n + 1) * (2 * n + 1) / 12),
    ];
    file(&format!("size = '2x{half}'"), rules)
}

/// The product of each row, column and diagonal.
fn line_products(n: usize) -> Vec<String> {
    let line = |place: &dyn Fn(usize) -> String| (1..=n).map(place).join(" * ");
    let rows = (1..=n).map(|row| line(&|i| cell(row, i)));
    let columns = (1..=n).map(|column| line(&|i| cell(i, column)));
    let diagonals = [line(&|i| cell(i, i)), line(&|i| cell(i, n + 1 - i))];
    rows.chain(columns).chain(diagonals).collect()
}

fn products() -> String {
    let rules = line_products(4)
        .into_iter()
        .map(|product| product + " == 5040");
    file("size = '4x4'\nvalues = '1..28'", rules)
}

fn equal_products() -> String {
    let products = line_products(3);
    let rules = products[1..]
        .iter()
        .map(|product| format!("{product} == {}", products[0]));
    file(
        "size = '3x3'\nvalues = '1..200'\ngivens = ['. . .', '. 14 .', '. . .']",
        rules,
    )
}

/// SEND + MORE = MONEY.
fn money() -> String {
    let of_letter = |letter| cell(1, 1 + "SENDMORY".find(letter).expect("a letter of the sum"));
    let number = |word: &str| {
        word.chars().fold("0".to_owned(), |so_far, letter| {
            format!("10 * ({so_far}) + {}", of_letter(letter))
        })
    };
    let sum = format!(
        "{} + {} == {}",
        number("SEND"),
        number("MORE"),
        number("MONEY")
    );
    file(
        "size = '1x8'\nvalues = '0..9'",
        [sum, format!("{} != 0", of_letter('M'))],
    )
}

/// Twenty words, each with the sum that its letters have if A is 1, B is 2 and so on. Repeated letters make small
/// coefficients.
fn alpha() -> String {
    let words = "banana pepper quince fig lemon walnut olive cherry mango papaya kiwi jujube hazel \
                 radish tomato flax endive squash turnip cabbage";
    let rule = |word: &str| {
        let letters = word.bytes().map(|letter| usize::from(letter - b'a') + 1);
        let cells = letters.clone().map(|letter| cell(1, letter)).join(" + ");
        format!("{cells} == {}", letters.sum::<usize>())
    };
    file("size = '1x26'", words.split_whitespace().map(rule))
}

fn skolem(n: usize) -> String {
    let rules = (1..=n).map(|k| format!("r2c{k} == r1c{k} + {k}"));
    file(&format!("size = '2x{n}'"), rules)
}

/// A binary tree whose edges all span different distances.
fn graceful_tree(n: usize) -> String {
    let edges = (2..=n)
        .map(|i| format!("abs(r1c{i} - r1c{})", i / 2))
        .join(", ");
    file(&format!("size = '1x{n}'"), [format!("distinct({edges})")])
}

/// Every row and column rises.
fn tableau(n: usize) -> String {
    let rows = (1..=n).map(|row| (1..=n).map(|i| cell(row, i)).join(" < "));
    let columns = (1..=n).map(|column| (1..=n).map(|i| cell(i, column)).join(" < "));
    file(&format!("size = '{n}x{n}'"), rows.chain(columns))
}

/// Each cell holds the last number, or is a knight's move from the next.
fn knights_tour(n: usize) -> String {
    let places = || iproduct!(1..=n, 1..=n);
    let rule = |(row, column): (usize, usize)| {
        let own = cell(row, column);
        let moves = places().filter(|&(r, c)| r.abs_diff(row) * c.abs_diff(column) == 2);
        let mut is_next = moves.map(|(r, c)| format!("{} == {own} + 1", cell(r, c)));
        format!("{} or {own} == {}", is_next.join(" or "), n * n)
    };
    file(&format!("size = '{n}x{n}'"), places().map(rule))
}
