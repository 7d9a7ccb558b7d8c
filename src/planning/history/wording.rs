//! Advice in the user's own terms: flags on a command line, or keys in a file.

use crate::diagnostics::shell_word;
use crate::files::document::toml_string;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Wording {
    #[default]
    Keys,
    /// With the words of the command as it was typed.
    Flags(Vec<String>),
}

impl Wording {
    /// `--store-column`, or `store_column`.
    pub fn name(&self, key: &str) -> String {
        match self {
            Self::Keys => format!("`{key}`"),
            Self::Flags(_) => format!("--{}", key.replace('_', "-")),
        }
    }

    /// `--repeats sum`, or `repeats = "sum"`.
    pub fn set(&self, key: &str, value: &str) -> String {
        match self {
            Self::Keys => format!("{key} = {}", toml_string(value)),
            Self::Flags(_) if value.starts_with('-') => format!("{}={}", self.name(key), shell_word(value)),
            Self::Flags(_) => format!("{} {}", self.name(key), shell_word(value)),
        }
    }

    /// `--sum-products`, or `sum_products = true`.
    pub fn switch(&self, key: &str) -> String {
        match self {
            Self::Keys => format!("{key} = true"),
            Self::Flags(_) => self.name(key),
        }
    }

    pub fn missing_as_unknown(&self) -> &'static str {
        match self {
            Self::Keys => "missing_as_zero = false",
            Self::Flags(_) => "--missing-as-unknown",
        }
    }

    /// `--covariate price --covariate feature`, or `covariates = ["price", "feature"]`.
    pub fn covariates(&self, names: &[&str]) -> String {
        match self {
            Self::Keys => {
                format!("covariates = [{}]", names.iter().copied().map(toml_string).collect::<Vec<_>>().join(", "))
            }
            Self::Flags(_) => names.iter().map(|name| self.set("covariate", name)).collect::<Vec<_>>().join(" "),
        }
    }

    /// "pass" or "set".
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Keys => "set",
            Self::Flags(_) => "pass",
        }
    }

    /// How to try again with these settings too. A command comes last in its message, so that it can be pasted.
    pub fn retry(&self, settings: &[(&str, &str)]) -> String {
        self.retry_with(settings.iter().map(|(key, value)| self.set(key, value)).collect())
    }

    /// The same, for settings that are already worded.
    pub fn retry_with(&self, settings: Vec<String>) -> String {
        match self {
            Self::Keys => format!("set {}", settings.join(" and ")),
            Self::Flags(typed) => {
                let mut words: Vec<String> = typed.iter().map(|word| shell_word(word)).collect();
                let end_of_flags = typed.iter().position(|word| word == "--").unwrap_or(typed.len());
                words.splice(end_of_flags..end_of_flags, settings);
                format!("run: {}", words.join(" "))
            }
        }
    }
}
