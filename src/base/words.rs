//! Numbers and text as words, for messages and files.

/// Numbers of these sizes are easiest to read without an exponent.
pub const PLAIN_SIZES: std::ops::Range<f64> = 1e-4..1e5;

/// A title shows a list of values in full up to this length.
const MOST_LIST_BYTES: usize = 40;

/// `1 run`, `2 runs`.
pub fn plural(count: impl TryInto<u64> + Copy + std::fmt::Display, noun: &str) -> String {
    let is_one = count.try_into().is_ok_and(|count| count == 1);
    format!("{count} {noun}{}", if is_one { "" } else { "s" })
}

/// A number for people: `digits` significant digits, with an exponent when very large or small.
pub fn rounded(x: f64, digits: usize) -> String {
    let text = format!("{x:.*e}", digits - 1);
    match text.parse::<f64>() {
        Ok(x) if x == 0.0 || PLAIN_SIZES.contains(&x.abs()) => x.to_string(),
        _ => text,
    }
}

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// A user's text with its control characters escaped, so that it stays on one line and out of the terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_control() {
                c.escape_default().to_string()
            } else {
                c.into()
            }
        })
        .collect()
}

/// A puzzle's name for a title, in which a long list of values has only its first three items and its last.
pub fn shortened(name: &str) -> String {
    let short = |option: &str| {
        let list = option
            .strip_prefix("values ")
            .filter(|list| list.len() > MOST_LIST_BYTES)?;
        match Vec::from_iter(list.split([',', ' ']).filter(|item| !item.is_empty()))[..] {
            [a, b, c, _, .., last] => Some(format!("values {a},{b},{c},…,{last}")),
            _ => None,
        }
    };
    let options = name
        .split(" --")
        .map(|option| short(option).unwrap_or(option.into()));
    Vec::from_iter(options).join(" --")
}

/// With a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    text.parse()
        .or_else(|_| text.replace(',', ".").parse())
        .ok()
}

/// A value, or nothing if it is missing.
pub fn shown(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

/// A time for people.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", rounded(seconds * 1e6, 3)),
        ..1.0 => format!("{} ms", rounded(seconds * 1e3, 3)),
        _ => format!("{} s", rounded(seconds, 3)),
    }
}

/// A number that may be unknown.
pub fn optional(x: Option<f64>, digits: usize) -> String {
    x.map_or("-".into(), |x| rounded(x, digits))
}

/// eˣ with an exponent that may be far beyond a float's.
pub fn from_log(log: f64, digits: usize) -> String {
    let log10 = log / std::f64::consts::LN_10;
    if log10.abs() < 100.0 {
        return rounded(libm::exp(log), digits);
    }
    // Rounding may carry the mantissa up to 10.
    let text = format!("{:.*e}", digits - 1, libm::pow(10.0, log10 - log10.floor()));
    format!(
        "{}e{}",
        &text[..text.len() - 2],
        log10.floor() + f64::from(text.ends_with('1'))
    )
}

/// The fields of one line of CSV, trimmed.
pub fn csv_fields(line: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    record.iter().map(|field| field.trim().to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LN_10;

    use super::*;

    #[test]
    fn huge_and_tiny_counts_are_written_from_their_logs() {
        let logs = [
            7040f64.ln(),
            2000.0 * LN_10 + 2.5f64.ln(),
            2000.0 * LN_10 - 1e-6,
            -300.5 * LN_10,
        ];
        assert_eq!(
            logs.map(|log| from_log(log, 3)),
            ["7040", "2.50e2000", "1.00e2000", "3.16e-301"]
        );
    }

    #[test]
    fn only_a_long_list_of_values_is_shortened() {
        let squares = Vec::from_iter((1..=25).map(|n| (n * n).to_string()));
        for mark in [",", ", "] {
            let name = format!("magic:5 --values {} --sum 1105", squares.join(mark));
            assert_eq!(shortened(&name), "magic:5 --values 1,4,9,…,625 --sum 1105");
        }
        let rule = format!(
            "magic:5 --values 1..9,11,13,15,17..30 --rule 'r1c1 in [{}]'",
            squares.join(",")
        );
        assert_eq!(shortened(&rule), rule);
    }

    #[test]
    fn numbers_are_rounded_to_significant_digits() {
        let shown = [0.0, 1.23456, 0.00123456, 376_300.0, -204.4].map(|x| rounded(x, 3));
        assert_eq!(shown, ["0", "1.23", "0.00123", "3.76e5", "-204"]);
        assert_eq!(
            [duration(0.00042), duration(0.0042), duration(42.0)],
            ["420 µs", "4.2 ms", "42 s"]
        );
    }
}
