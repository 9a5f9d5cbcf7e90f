//! Text is stored once for each distinct value. A column holds codes, and code 0 is missing.

use hashbrown::HashTable;
use std::cell::OnceCell;
use std::hash::{BuildHasher, Hasher};

#[derive(Clone, Debug)]
pub struct Dictionary {
    text: String,
    /// Where each code's text ends.
    ends: Vec<u32>,
    /// Sorts follow the codes, not the alphabet.
    pub ordered: bool,
    ranks: OnceCell<Vec<u32>>,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self { text: String::new(), ends: vec![0], ordered: false, ranks: OnceCell::new() }
    }
}

impl Dictionary {
    /// The number of codes, counting missing.
    pub fn codes(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, code: u32) -> Option<&str> {
        let code = code as usize;
        (code > 0).then(|| &self.text[self.ends[code - 1] as usize..self.ends[code] as usize])
    }

    /// The text of codes 1, 2, ….
    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.ends.windows(2).map(|span| &self.text[span[0] as usize..span[1] as usize])
    }

    /// Each code's place in a sort, from 1. That of missing is 0.
    pub fn ranks(&self) -> &[u32] {
        self.ranks.get_or_init(|| {
            let mut order: Vec<u32> = (0..self.codes() as u32).collect();
            if !self.ordered {
                order.sort_unstable_by_key(|code| self.get(*code));
            }
            let mut ranks = vec![0; order.len()];
            order.iter().zip(0..).for_each(|(code, rank)| ranks[*code as usize] = rank);
            ranks
        })
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + 4 * self.ends.len()
    }
}

#[derive(Default)]
pub struct Interner {
    pub dictionary: Dictionary,
    /// Hashes with their codes.
    known: HashTable<(u32, u32)>,
}

fn hash(text: &[u8]) -> u32 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    hasher.write(text);
    let hash = hasher.finish();
    (hash ^ (hash >> 32)) as u32
}

/// The table reads the low bits on wasm32, and also the high ones on 64-bit machines.
fn widened(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

impl Interner {
    #[inline]
    pub fn code(&mut self, text: &str) -> u32 {
        let (hash, Dictionary { text: all, ends, .. }) = (hash(text.as_bytes()), &mut self.dictionary);
        let same = |(other, code): &(u32, u32)| {
            *other == hash
                && &all.as_bytes()[ends[*code as usize - 1] as usize..ends[*code as usize] as usize] == text.as_bytes()
        };
        if let Some((_, code)) = self.known.find(widened(hash), same) {
            return *code;
        }
        all.push_str(text);
        ends.push(all.len() as u32);
        self.known.insert_unique(widened(hash), (hash, ends.len() as u32 - 1), |(hash, _)| widened(*hash));
        ends.len() as u32 - 1
    }

    pub fn code_or_missing(&mut self, text: Option<impl AsRef<str>>) -> u32 {
        text.map_or(0, |text| self.code(text.as_ref()))
    }
}
