//! Options and numbers as words, for messages and files.

use clap::ValueEnum;

/// The word by which the command line knows a choice.
pub fn word(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
}

/// `1 run`, `2 runs`.
pub fn plural(count: impl TryInto<u64> + Copy + std::fmt::Display, noun: &str) -> String {
    format!("{count} {noun}{}", if count.try_into().is_ok_and(|count| count == 1) { "" } else { "s" })
}

/// A number for people: `digits` significant digits, with an exponent when very large or small.
pub fn rounded(x: f64, digits: usize) -> String {
    let text = format!("{x:.*e}", digits - 1);
    match text.parse::<f64>() {
        Ok(x) if x == 0.0 || (1e-4..1e5).contains(&x.abs()) => x.to_string(),
        _ => text,
    }
}

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// A user's text with its control characters escaped, so that it stays on one line and out of the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
}

/// A time for people.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", rounded(seconds * 1e6, 3)),
        ..1.0 => format!("{} ms", rounded(seconds * 1e3, 3)),
        _ => format!("{} s", rounded(seconds, 3)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_to_significant_digits() {
        let shown = [0.0, 1.23456, 0.00123456, 376_300.0, -204.4].map(|x| rounded(x, 3));
        assert_eq!(shown, ["0", "1.23", "0.00123", "3.76e5", "-204"]);
        assert_eq!([duration(0.00042), duration(0.0042), duration(42.0)], ["420 µs", "4.2 ms", "42 s"]);
    }
}
