//! Text is stored once for each distinct value. A column holds codes, and code 0 is missing.

use serde::{Deserialize, Serialize};
use std::cell::OnceCell;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dictionary {
    text: String,
    /// Where each code's text ends.
    ends: Vec<u32>,
    /// Sorts follow the codes, not the alphabet.
    pub ordered: bool,
    #[serde(skip)]
    ranks: OnceCell<Vec<u32>>,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self {
            text: String::new(),
            ends: vec![0],
            ordered: false,
            ranks: OnceCell::new(),
        }
    }
}

impl Dictionary {
    /// The number of codes, counting missing.
    pub fn codes(&self) -> usize {
        self.ends.len()
    }

    /// `None` for the code of a missing value.
    #[inline]
    pub fn get(&self, code: u32) -> Option<&str> {
        let code = code as usize;
        if code > 0 {
            Some(&self.text[self.ends[code - 1] as usize..self.ends[code] as usize])
        } else {
            None
        }
    }

    /// The text of codes 1, 2, ….
    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.ends
            .windows(2)
            .map(|span| &self.text[span[0] as usize..span[1] as usize])
    }

    /// Each code's place in a sort, from 1. That of missing is 0.
    pub fn ranks(&self) -> &[u32] {
        self.ranks.get_or_init(|| {
            let mut order: Vec<u32> = (0..self.codes() as u32).collect();
            if !self.ordered {
                order.sort_unstable_by_key(|code| self.get(*code));
            }
            let mut ranks = vec![0; order.len()];
            for (code, rank) in order.iter().zip(0..) {
                ranks[*code as usize] = rank;
            }
            ranks
        })
    }

    /// Adds a text that it does not have, and gives its code.
    pub(crate) fn push(&mut self, text: &str) -> u32 {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32 - 1
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        // The ranks count from the start, so that a later sort does not change the figure.
        self.text.capacity() + size_of::<u32>() * (self.ends.capacity() + self.ends.len())
    }
}
