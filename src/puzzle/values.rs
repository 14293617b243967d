//! Lists of values as users write them: `1,2,2,3,10..15`, or `1..4x12` for each of four values twelve times.

use itertools::Itertools;

use super::spec::Values;
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;

const TIMES: [char; 3] = ['x', 'X', '×'];

/// `any`, or a list whose ranges include both ends.
pub fn parse(list: &str) -> Result<Values> {
    if list.trim().eq_ignore_ascii_case("any") {
        return Ok(Values::Any);
    }
    let mut values = Vec::new();
    let list = list.split("..").map(str::trim).join("..");
    let list = list.split(TIMES).map(str::trim).join("x");
    for item in list
        .split(|c: char| c == ',' || c.is_whitespace())
        .filter(|item| !item.is_empty())
    {
        let (range, times) = item.split_once('x').unwrap_or((item, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let first = number(first, item)?;
        let last = number(last.trim_start_matches('='), item)?;
        if first > last {
            fail!("the range {range} runs backwards; write {last}..{first}");
        }
        let Ok(times @ 1..) = times.parse::<usize>() else {
            fail!(
                "{} needs a count from 1 up after its x, as in 1..4x12",
                quoted(item)
            );
        };
        if times.saturating_mul((last - first + 1) as usize) > limits::VALUES - values.len() {
            fail!("more than {} values, which is the limit", limits::VALUES);
        }
        values.extend((first..=last).flat_map(|value| std::iter::repeat_n(value, times)));
    }
    if values.is_empty() {
        fail!("the list of values is empty; write one such as 1..16");
    }
    values.sort_unstable();
    Ok(Values::List(values))
}

fn number(text: &str, item: &str) -> Result<i64> {
    match text.parse::<i128>() {
        Ok(value) if value.unsigned_abs() <= limits::VALUE as u128 => Ok(value as i64),
        Ok(value) => fail!(
            "the value {value} is beyond the limit of ±{:e}",
            limits::VALUE
        ),
        Err(_) => fail!(
            "{} is neither a whole number nor a range such as 1..16{}",
            quoted(item),
            scaling(text)
        ),
    }
}

/// If `text` is a decimal or a fraction, the end of a message that says how to make it whole.
pub fn scaling(text: &str) -> String {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.trim().trim_start_matches(['-', '+']);
    let factor = match (unsigned.split_once(['.', ',']), unsigned.split_once('/')) {
        (Some((whole, decimals)), _) if digits(whole) && digits(decimals) => {
            format!(
                "1{}",
                "0".repeat(decimals.trim_end_matches('0').len().min(15))
            )
        }
        (_, Some((top, bottom))) if digits(top) && digits(bottom) => bottom.to_owned(),
        _ => return String::new(),
    };
    if ["", "0", "1"].contains(&factor.as_str()) {
        return String::new();
    }
    format!(
        "; multiply all values, givens and sums by one factor that makes them whole ({factor} for this one), \
         and divide the answer by it"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_repeats_and_negatives_are_read() {
        assert_eq!(
            parse("3, -2 .. 0,3 7").unwrap(),
            Values::List(vec![-2, -1, 0, 3, 3, 7])
        );
        assert_eq!(
            parse("0x2, 5, 1..2 × 3").unwrap(),
            Values::List(vec![0, 0, 1, 1, 1, 2, 2, 2, 5])
        );
    }

    #[test]
    fn bad_lists_are_refused_before_they_are_expanded() {
        for list in [
            "",
            "5..1",
            "1..999999999999",
            "1.5",
            "1..",
            "a",
            "1x0",
            "1x",
            "x3",
            "1x2x3",
            "1..9x999999999999999999",
            "9999999999999999999",
        ] {
            assert!(parse(list).is_err(), "{list}");
        }
    }
}
