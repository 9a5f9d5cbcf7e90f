//! Finds each text's code. It is most of the work of reading a file, so it has a hash table of its
//! own: one that is sparse while it is small, and whose slots can be read ahead once it is large.

use crate::dictionary::Dictionary;

/// A table of up to so many slots stays in the processor's cache.
const CACHED_SLOTS: usize = 1 << 13;

/// Builds a dictionary in which each text occurs once.
pub struct Interner {
    pub dictionary: Dictionary,
    /// By code.
    keys: Vec<Key>,
    /// A power of two of them. A text is in the first free one from its hash on.
    slots: Vec<Slot>,
}

type Key = [u64; 2];

/// Free if its code is 0.
#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    code: u32,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            dictionary: Dictionary::default(),
            keys: vec![Key::default()],
            slots: vec![Slot::default(); 16],
        }
    }
}

const SHORT: usize = 15;
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// A short text is its own key, with its length in the top byte, so finding it reads nothing else.
/// A longer one's is a hash, which may collide.
#[inline(always)]
fn key(text: &[u8]) -> Key {
    let length = text.len();
    let quad = |at: usize| {
        u64::from(u32::from_le_bytes(
            *text[at..].first_chunk().expect("it is long enough"),
        ))
    };
    let word =
        |at: usize| u64::from_le_bytes(*text[at..].first_chunk().expect("it is long enough"));
    let [low, high] = match length {
        0 => [0, 0],
        1..4 => [
            u64::from(text[0])
                | u64::from(text[length / 2]) << 8
                | u64::from(text[length - 1]) << 16,
            0,
        ],
        4..=8 => [quad(0) | quad(length - 4) << 32, 0],
        9..=SHORT => [word(0), word(length - 8) >> 8],
        _ => {
            let mix = |hash: u64, at: usize| (hash.rotate_left(29) ^ word(at)).wrapping_mul(MIXER);
            let hash = (0..length - 8).step_by(8).fold(length as u64, mix);
            return [hash, word(length - 8) | 1 << 63];
        }
    };
    [low, high | (length as u64) << 56]
}

#[inline(always)]
fn hash([low, high]: Key) -> u32 {
    let both = low.wrapping_mul(MIXER).rotate_left(32) ^ high;
    ((both ^ both >> 29).wrapping_mul(MIXER) >> 32) as u32
}

impl Interner {
    /// That of a text, which is added if it is new.
    #[inline(never)]
    pub fn code(&mut self, text: &str) -> u32 {
        let key = key(text.as_bytes());
        self.find(text, key, hash(key))
    }

    /// As [`Self::code`], with 0 for no text.
    pub fn code_or_missing(&mut self, text: Option<impl AsRef<str>>) -> u32 {
        text.map_or(0, |text| self.code(text.as_ref()))
    }

    /// Appends the codes of a few hundred texts, which is quicker than taking each alone.
    pub fn extend(&mut self, codes: &mut Vec<u32>, texts: &[&str]) {
        let hashed = |text: &&str| {
            let key = key(text.as_bytes());
            (key, hash(key))
        };
        let keys = Vec::from_iter(texts.iter().map(hashed));
        if self.slots.len() > CACHED_SLOTS {
            // Reading ahead, with no branch between the reads, overlaps the waits for memory.
            let home = |(_, hash): &(Key, u32)| self.slots[self.place(*hash)];
            let slots = Vec::from_iter(keys.iter().map(home));
            let key_of = |(slot, (_, hash)): (&Slot, &(Key, u32))| {
                self.keys[slot.code as usize * usize::from(slot.hash == *hash)][0]
            };
            std::hint::black_box(slots.iter().zip(&keys).map(key_of).fold(0, |a, b| a ^ b));
        }
        let code = |(text, (key, hash)): (&&str, (Key, u32))| self.find(text, key, hash);
        codes.extend(texts.iter().zip(keys).map(code));
    }

    #[inline(always)]
    fn place(&self, hash: u32) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn find(&mut self, text: &str, key: Key, hash: u32) -> u32 {
        let mut at = self.place(hash);
        loop {
            let slot = self.slots[at];
            if slot.code == 0 {
                return self.add(text, key, hash, at);
            }
            if slot.hash == hash {
                let other = self.keys[slot.code as usize];
                if (other[0] == key[0]) & (other[1] == key[1])
                    && (text.len() <= SHORT || self.dictionary.get(slot.code) == Some(text))
                {
                    return slot.code;
                }
            }
            at = self.place(at as u32 + 1);
        }
    }

    #[inline(never)]
    fn add(&mut self, text: &str, key: Key, hash: u32, at: usize) -> u32 {
        let code = self.dictionary.push(text);
        self.keys.push(key);
        self.slots[at] = Slot { hash, code };
        let is_small = self.slots.len() < CACHED_SLOTS;
        if self.keys.len() * if is_small { 16 } else { 2 } > self.slots.len() {
            self.grow();
        }
        code
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.code != 0 {
                let mut at = self.place(slot.hash);
                while self.slots[at].code != 0 {
                    at = self.place(at as u32 + 1);
                }
                self.slots[at] = slot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_that_differ_in_any_one_byte_get_different_codes() {
        let mut interner = Interner::default();
        for length in 1..40 {
            for at in 0..=length {
                let text =
                    String::from_iter((0..length).map(|own| if own == at { 'b' } else { 'a' }));
                let code = interner.code(&text);
                assert_eq!(interner.dictionary.get(code), Some(&*text));
                assert_eq!(interner.code(&text), code);
            }
        }
    }

    #[test]
    fn many_at_once_get_the_codes_that_each_would_alone() {
        let texts =
            Vec::from_iter((0..60_000).map(|n| format!("{}", n * n % 20_011).repeat(n % 5)));
        let texts = Vec::from_iter(texts.iter().map(String::as_str));
        let (mut together, mut codes) = (Interner::default(), vec![]);
        for some in texts.chunks(300) {
            together.extend(&mut codes, some);
        }
        let mut known = std::collections::HashMap::new();
        for (text, code) in texts.iter().zip(codes) {
            let next = known.len() as u32 + 1;
            assert_eq!(code, *known.entry(text).or_insert(next));
        }
    }
}
