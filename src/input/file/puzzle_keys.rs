//! The keys and tables of the TOML puzzle file, as they are written.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Visitor, value::SeqAccessDeserializer};
use toml::{Spanned, Value};

/// TOML takes all keys below the line `[data]` for its entries. These are then sure to be slips.
pub const MISPLACED: [&str; 14] = [
    "values",
    "pools",
    "labels",
    "with",
    "regions",
    "givens",
    "rules",
    "everywhere",
    "magic_sum",
    "minimize",
    "minimise",
    "maximize",
    "maximise",
    "soft",
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub base: Option<Spanned<String>>,
    pub size: Option<Spanned<String>>,
    pub values: Option<Spanned<Value>>,
    pub pools: Option<Spanned<String>>,
    pub labels: Option<Spanned<Texts>>,
    pub blocks: Option<Spanned<String>>,
    pub with: Option<Spanned<Value>>,
    pub regions: Option<Spanned<Value>>,
    pub givens: Option<Spanned<Value>>,
    pub sudokus: Option<Spanned<Value>>,
    pub rules: Option<Spanned<Texts>>,
    pub everywhere: Option<Spanned<Texts>>,
    #[serde(alias = "minimise")]
    pub minimize: Option<Spanned<String>>,
    #[serde(alias = "maximise")]
    pub maximize: Option<Spanned<String>>,
    pub soft: Option<Spanned<Value>>,
    pub goal: Option<Spanned<Value>>,
    pub start: Option<Spanned<Value>>,
    pub sum: Option<Sums>,
    /// For a file that has `[[sum]]` tables, and so cannot have a `sum` key as well.
    pub magic_sum: Option<Spanned<Value>>,
    #[serde(default)]
    pub cage: Vec<CageTable>,
    #[serde(default)]
    pub distinct: Vec<DistinctTable>,
    #[serde(default, deserialize_with = "rule_tables")]
    pub rule: Vec<RuleTable>,
    #[serde(default)]
    pub data: BTreeMap<String, Spanned<Value>>,
}

pub enum Sums {
    Magic(Value),
    Tables(Vec<SumTable>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SumTable {
    pub cells: Spanned<Value>,
    pub equals: Option<Spanned<Value>>,
    /// A name for a total that is not known.
    pub same: Option<String>,
    pub weight: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CageTable {
    pub cells: Spanned<Value>,
    pub equals: Spanned<Value>,
    pub weight: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistinctTable {
    pub cells: Spanned<Value>,
    pub weight: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a [[rule]] table; for a list of rules, write rules = [...]"
)]
pub struct RuleTable {
    pub holds: Spanned<String>,
    pub weight: Option<Spanned<f64>>,
    pub kind: Option<Spanned<String>>,
    #[serde(default)]
    pub everywhere: bool,
}

/// As for any list, but the error of `rule = "..."` names the key that was meant.
fn rule_tables<'de, D: de::Deserializer<'de>>(deserializer: D) -> Result<Vec<RuleTable>, D::Error> {
    struct Tables;
    impl<'de> Visitor<'de> for Tables {
        type Value = Vec<RuleTable>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str(
                "[[rule]] tables, in double brackets; for a list of rules, write rules = [...]",
            )
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, tables: A) -> Result<Self::Value, A::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(tables))
        }
    }
    deserializer.deserialize_seq(Tables)
}

// Written out because an untagged enum would lose the line of an error.
impl<'de> Deserialize<'de> for Sums {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Sums;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("the magic sum as a whole number, or [[sum]] tables")
            }

            fn visit_i64<E>(self, sum: i64) -> Result<Sums, E> {
                Ok(Sums::Magic(sum.into()))
            }

            fn visit_f64<E>(self, sum: f64) -> Result<Sums, E> {
                Ok(Sums::Magic(sum.into()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, tables: A) -> Result<Sums, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(tables)).map(Sums::Tables)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// One rule, or a list of them.
pub enum Texts {
    One(String),
    List(Vec<Spanned<String>>),
}

impl Texts {
    pub fn list(texts: &Spanned<Self>) -> Vec<Spanned<String>> {
        match texts.as_ref() {
            Self::One(text) => vec![Spanned::new(texts.span(), text.clone())],
            Self::List(list) => list.clone(),
        }
    }
}

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Texts;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a list of rules, each in quotes")
            }

            fn visit_str<E>(self, text: &str) -> Result<Texts, E> {
                Ok(Texts::One(text.into()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, texts: A) -> Result<Texts, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(texts)).map(Texts::List)
            }
        }
        deserializer.deserialize_any(Either)
    }
}
