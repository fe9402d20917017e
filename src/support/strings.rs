//! Many short strings in one allocation.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Strings {
    #[serde(with = "super::pod::text")]
    text: String,
    #[serde(with = "super::pod")]
    ends: Vec<u32>,
}

impl Strings {
    /// Appends `string` and returns its index.
    pub fn push(&mut self, string: &str) -> usize {
        self.text.push_str(string);
        self.ends.push(self.text.len() as u32);
        self.ends.len() - 1
    }

    /// The string at `index`; empty past the end.
    pub fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}
