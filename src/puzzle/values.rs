//! Lists of values as users write them: `1,2,2,3,10..15`.

use itertools::Itertools;

use super::spec::Values;
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;

/// `any`, or a list whose ranges include both ends.
pub fn parse(list: &str) -> Result<Values> {
    if list.trim().eq_ignore_ascii_case("any") {
        return Ok(Values::Any);
    }
    let mut ranges = Vec::new();
    let mut length = 0;
    let list = list.split("..").map(str::trim).join("..");
    for item in list
        .split(|c: char| c == ',' || c.is_whitespace())
        .filter(|item| !item.is_empty())
    {
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        let first = number(first, item)?;
        let last = number(last.trim_start_matches('='), item)?;
        if first > last {
            fail!("the range {item} runs backwards; write {last}..{first}");
        }
        length += last - first + 1;
        if length > limits::VALUES as i64 {
            fail!("more than {} values, which is the limit", limits::VALUES);
        }
        ranges.push(first..=last);
    }
    if ranges.is_empty() {
        fail!("the list of values is empty; write one such as 1..16");
    }
    let mut values: Vec<i64> = ranges.into_iter().flatten().collect();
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
            "9999999999999999999",
        ] {
            assert!(parse(list).is_err(), "{list}");
        }
    }
}
