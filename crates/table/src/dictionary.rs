//! Text is stored once for each distinct value. A column holds codes, and code 0 is missing.

use hashbrown::HashTable;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::hash::{BuildHasher, Hasher};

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

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        // The ranks count from the start, so that a later sort does not change the figure.
        self.text.capacity() + size_of::<u32>() * (self.ends.capacity() + self.ends.len())
    }
}

/// Builds a dictionary in which each text occurs once.
#[derive(Default)]
pub struct Interner {
    pub dictionary: Dictionary,
    /// Keys with their codes.
    known: HashTable<(u64, u32)>,
}

const SHORT: usize = 7;

/// A short text is its own key, with its length in the top byte. A longer one's is a hash, which
/// may collide.
#[inline]
fn key(text: &[u8]) -> u64 {
    let length = text.len();
    let quad = |at: usize| {
        u64::from(u32::from_le_bytes([
            text[at],
            text[at + 1],
            text[at + 2],
            text[at + 3],
        ]))
    };
    let bytes = match length {
        0 => 0,
        1..4 => {
            u64::from(text[0])
                | u64::from(text[length / 2]) << 8
                | u64::from(text[length - 1]) << 16
        }
        4..=SHORT => quad(0) | quad(length - 4) << (8 * (length - 4)),
        _ => {
            let mut hasher = foldhash::fast::FixedState::default().build_hasher();
            hasher.write(text);
            return hasher.finish() | 1 << 63;
        }
    };
    bytes | (length as u64) << 56
}

/// The table reads the low bits on wasm32, and also the high ones on 64-bit machines.
fn spread(key: u64) -> u64 {
    ((key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * 0x1_0000_0001
}

impl Interner {
    /// That of a text, which is added if it is new.
    #[inline]
    pub fn code(&mut self, text: &str) -> u32 {
        let (key, dictionary) = (key(text.as_bytes()), &mut self.dictionary);
        let same = |(other, code): &(u64, u32)| {
            *other == key && (text.len() <= SHORT || dictionary.get(*code) == Some(text))
        };
        if let Some((_, code)) = self.known.find(spread(key), same) {
            return *code;
        }
        let code = dictionary.codes() as u32;
        dictionary.text.push_str(text);
        dictionary.ends.push(dictionary.text.len() as u32);
        self.known
            .insert_unique(spread(key), (key, code), |(key, _)| spread(*key));
        code
    }

    pub fn code_or_missing(&mut self, text: Option<impl AsRef<str>>) -> u32 {
        text.map_or(0, |text| self.code(text.as_ref()))
    }
}
