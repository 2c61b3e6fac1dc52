//! The text that a calculus was loaded from, which stored results keep.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// All that it takes to load a rule file again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleSource {
    pub calculus: String,
    /// Where the main file was read from, as the user wrote it.
    pub path: Option<String>,
    /// The main file, and then those that it extends.
    pub files: Vec<RuleText>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleText {
    pub name: String,
    pub text: String,
    /// For each path after `extends`, the name of that file.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub extends: BTreeMap<String, String>,
}

impl RuleSource {
    /// What to call it in a message.
    pub fn name(&self) -> &str {
        self.files.first().map_or(&self.calculus, |main| &main.name)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.text.as_str())
    }

    /// Moving or renaming a file leaves its rules as they are.
    pub fn has_same_rules(&self, other: &RuleSource) -> bool {
        self.texts().eq(other.texts())
    }
}
