//! The links of f-puzzles and SudokuPad that hold their puzzle, compressed by lz-string. Nothing is fetched.
//!
//! The decoder is our own, as the `lz-str` crate has no cap on its output, which can grow with the square of a link.

use std::ops::Range;

use crate::base::error::{Result, fail};
use crate::base::limits;

/// The data comes after one of these.
const LEADS: [&str; 6] = [
    "?load=",
    "&load=",
    "/fpuzzles",
    "=fpuzzles",
    "/fpuz",
    "=fpuz",
];
const BASE_64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// Every compressed object starts so, as its text starts with a brace.
const START_OF_DATA: &str = "N";
/// What becomes of the signs of the data within a link.
const ESCAPES: [(&str, &str); 8] = [
    ("%2B", "+"),
    ("%2b", "+"),
    ("%20", "+"),
    (" ", "+"),
    ("%2F", "/"),
    ("%2f", "/"),
    ("%3D", "="),
    ("%3d", "="),
];

/// Codes 0 and 1 announce a new character of 8 or 16 bits, and 2 ends the data.
const END: usize = 2;

/// The data of a line that is one such link.
pub fn data(line: &str) -> Option<&str> {
    let line = line.trim().trim_matches(['"', '\'', '<', '>']);
    if !line.contains('/') {
        return None;
    }
    let lower = line.to_ascii_lowercase();
    let has_data = |lead: &&str| {
        let start = lower.find(lead)? + lead.len();
        (lead.contains("load") || line[start..].starts_with(START_OF_DATA)).then_some(start)
    };
    let (address, rest) = line.split_at(LEADS.iter().find_map(has_data)?);
    let is_alone = !address.contains(|c: char| c.is_whitespace() || ",;#".contains(c));
    rest.split(['&', '?', '#']).next().filter(|_| is_alone)
}

pub fn expanded(data: &str) -> Result<String> {
    let data = ESCAPES
        .iter()
        .fold(data.to_owned(), |data, (escape, sign)| {
            data.replace(escape, sign)
        });
    let mut bits = Vec::new();
    for (index, sign) in data.trim_end_matches('=').chars().enumerate() {
        let Some(digit) = BASE_64.iter().position(|&own| char::from(own) == sign) else {
            fail!(
                "character {} of the link's data, {sign:?}, is not of base 64",
                index + 1
            );
        };
        bits.extend((0..6).rev().map(|bit| digit >> bit & 1 == 1));
    }
    let text = decompress(&mut bits.into_iter())?;
    Ok(String::from_utf16_lossy(&text))
}

/// LZW, in which each code names an earlier stretch of the text.
fn decompress(bits: &mut impl Iterator<Item = bool>) -> Result<Vec<u16>> {
    let mut text: Vec<u16> = Vec::new();
    let mut stretches: Vec<Range<usize>> = vec![0..0; END + 1];
    let mut last: Option<Range<usize>> = None;
    loop {
        let start = text.len();
        // The highest code is that of the last stretch and one more character, which is not listed yet.
        let highest = stretches.len();
        match number(bits, highest.ilog2() + 1)? {
            END => return Ok(text),
            code @ 0..END => {
                text.push(number(bits, 8 << code)? as u16);
                stretches.push(start..start + 1);
            }
            code => match (stretches.get(code), &last) {
                (Some(stretch), _) => text.extend_from_within(stretch.clone()),
                (None, Some(last)) if code == highest => {
                    text.extend_from_within(last.clone());
                    text.push(text[last.start]);
                }
                _ => fail!("the link's data is damaged"),
            },
        }
        if text.len() > limits::LINK_BYTES {
            fail!(
                "the link expands to more than the limit of {} MiB",
                limits::LINK_BYTES >> 20
            );
        }
        stretches.extend(last.map(|last| last.start..last.end + 1));
        last = Some(start..text.len());
    }
}

/// The lowest bit comes first.
fn number(bits: &mut impl Iterator<Item = bool>, width: u32) -> Result<usize> {
    let mut number = 0;
    for place in 0..width {
        let Some(bit) = bits.next() else {
            fail!("the link is cut off; it must stand whole on one line");
        };
        number |= usize::from(bit) << place;
    }
    Ok(number)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;

    #[test]
    fn it_undoes_what_another_implementation_compresses() {
        let rng = &mut crate::math::seed::stream(1, 0);
        let signs = ['a', 'a', 'a', 'b', '{', 'é', '◯', '😀'];
        for _ in 0..500 {
            let text: String = (0..rng.random_range(0..600))
                .map(|_| signs.choose(rng).unwrap())
                .collect();
            assert_eq!(expanded(&lz_str::compress_to_base64(&text)).unwrap(), text);
        }
    }

    #[test]
    fn a_short_link_cannot_expand_past_the_limit() {
        let data = lz_str::compress_to_base64(&"a".repeat(limits::LINK_BYTES + 1));
        assert!(
            data.len() < 5000
                && expanded(&data)
                    .unwrap_err()
                    .to_string()
                    .contains("limit of 1 MiB")
        );
    }
}
