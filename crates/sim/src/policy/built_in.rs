//! The policies that come with the program. Each is an ordinary policy file.

use std::sync::LazyLock;

use super::Policy;
use crate::input::Source;

/// The names of the built-in policies that need neither the speed nor the sizes.
pub const BUILT_IN: [&str; 5] = ["pg", "pg-div", "laf", "spt", "lpt"];

macro_rules! files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../policies/", $name, ".toml")))),*]
    };
}
const FILES: [(&str, &str); 10] = files![
    "pg",
    "pg-div",
    "laf",
    "spt",
    "lpt",
    "thrifty",
    "batch",
    "sl-preamble",
    "greedy",
    "prudent"
];

static POLICIES: LazyLock<[Policy; FILES.len()]> = LazyLock::new(|| {
    FILES.map(|(name, text)| {
        Policy::read(&Source::new(name, text)).expect("the built-in files are tested")
    })
});

/// The names of all built-in policies, starting with [`BUILT_IN`].
pub fn built_in_names() -> Vec<&'static str> {
    FILES.map(|(name, _)| name).to_vec()
}

fn position(name: &str) -> Option<usize> {
    FILES.iter().position(|(known, _)| name.trim().eq_ignore_ascii_case(known))
}

impl Policy {
    /// The built-in policy of this name, in any letter case.
    pub fn built_in(name: &str) -> Option<Self> {
        Some(POLICIES[position(name)?].clone())
    }

    /// The file of the built-in policy of this name, in any letter case.
    pub fn built_in_text(name: &str) -> Option<&'static str> {
        Some(FILES[position(name)?].1)
    }

    /// The built-in policy with the same rules, whatever this one is called.
    pub fn same_as_built_in(&self) -> Option<&'static str> {
        Some(FILES[POLICIES.iter().position(|other| self.same_rules(other))?].0)
    }
}
