//! One row of a hit-time CSV, also after R, pandas or a spreadsheet has saved it again.

use crate::base::error::{At, Result, fail, quoted};
use crate::base::words::number;
use crate::batch::{Ending, SETTING, Setting, StoredRun, StoredSeed};

/// Excel writes numbers from this size on with six digits.
const ROUNDED_FROM: f64 = 1e11;
/// R and Excel keep this many digits of any number.
const KEPT_DIGITS: usize = 15;

pub struct Row<'a> {
    pub header: &'a [String],
    pub fields: &'a [String],
}

impl Row<'_> {
    pub fn parse(&self) -> Result<StoredRun> {
        let Some(solved) = truth(self.field("solved")) else {
            fail!("solved is {}, not 1 or 0", quoted(self.field("solved")))
        };
        let setting = SETTING.map(|name| match (name, self.field(name)) {
            ("puzzle", text) => text.strip_prefix('\'').unwrap_or(text).into(),
            ("method" | "energy" | "moves" | "stated_kernel", text) => text.to_lowercase(),
            ("presolve", text) => {
                truth(text).map_or(text.into(), |truth| u8::from(truth).to_string())
            }
            ("ladder", "") if self.field("method") == "chain" => self.field("lambda_min").into(),
            (_, text) => text.into(),
        });
        Ok(StoredRun {
            setting: Setting(setting).normalised(),
            run: self.whole("run")?,
            seed: self.seed()?,
            master_seed: self.whole("master_seed")?,
            solved,
            steps: self.if_present("steps", || self.steps())?,
            seconds: self.amount("seconds")?,
            cpu_seconds: self.if_present("cpu_seconds", || self.amount("cpu_seconds"))?,
            kernel: self.if_present("kernel", || Ok(self.field("kernel").to_lowercase()))?,
            ending: self.ending()?,
        })
    }

    fn ending(&self) -> Result<Option<Ending>> {
        if self.field("sense").is_empty() || !self.field("goal").is_empty() {
            return Ok(None);
        }
        let objective = match self.field("objective") {
            "" => None,
            text => match (text.parse::<i64>(), number(text)) {
                (Ok(whole), _) => Some(whole.into()),
                (_, Some(other)) if other.is_finite() => Some(other.into()),
                _ => fail!("objective is {}, not a plain number", quoted(text)),
            },
        };
        let sense = self.field("sense").parse().at("sense")?;
        Ok(Some(Ending { sense, objective }))
    }

    /// Empty if the column or the value is missing.
    fn field(&self, name: &str) -> &str {
        let index = self.header.iter().position(|own| own == name);
        let field = index
            .and_then(|index| self.fields.get(index))
            .map_or("", String::as_str);
        if name != "puzzle" && ["NA", "NaN", "nan"].contains(&field) {
            ""
        } else {
            field
        }
    }

    fn if_present<T>(&self, name: &str, read: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        (!self.field(name).is_empty()).then(read).transpose()
    }

    fn amount(&self, name: &str) -> Result<f64> {
        match number(self.field(name)) {
            Some(x) if x.is_finite() && x >= 0.0 => Ok(x),
            _ => fail!(
                "{name} is {}, not a plain number from 0 up",
                quoted(self.field(name))
            ),
        }
    }

    fn whole(&self, name: &str) -> Result<Option<u64>> {
        let of_float = |_| self.amount(name).map(|x| x as u64);
        self.if_present(name, || self.field(name).parse().or_else(of_float))
    }

    /// `128.000` may be 128 or 128,000. It is the first if the seconds have the same decimal mark.
    fn steps(&self) -> Result<f64> {
        let steps = self.amount("steps")?;
        let text = self.field("steps");
        let may_be_thousands = |mark: char| {
            let has_group = text
                .split_once(mark)
                .is_some_and(|(start, end)| start.len() <= 3 && end == "000");
            has_group && steps > 0.0 && !self.field("seconds").contains(mark)
        };
        if steps.fract() != 0.0 || may_be_thousands('.') || may_be_thousands(',') {
            fail!(
                "steps is {}, not a plain whole number; save it without separators",
                quoted(text)
            );
        }
        Ok(steps)
    }

    fn seed(&self) -> Result<StoredSeed> {
        let Some(seed) = self.whole("seed")? else {
            return Ok(StoredSeed::Unknown);
        };
        let text = self.field("seed");
        let is_padded = text.len() > KEPT_DIGITS && text.trim_end_matches('0').len() <= KEPT_DIGITS;
        let is_short_float = text.contains(['e', 'E']) && seed as f64 >= ROUNDED_FROM;
        // R writes out in full the float that is nearest to a long number.
        let is_long_float = seed > 1 << f64::MANTISSA_DIGITS && seed as f64 as u64 == seed;
        if is_padded || is_short_float || is_long_float {
            return Ok(StoredSeed::Rounded);
        }
        Ok(StoredSeed::Exact(seed))
    }
}

fn truth(text: &str) -> Option<bool> {
    if text.eq_ignore_ascii_case("true") || number(text) == Some(1.0) {
        Some(true)
    } else if text.eq_ignore_ascii_case("false") || number(text) == Some(0.0) {
        Some(false)
    } else {
        None
    }
}
