//! The numbers that need no second look.

const POWERS_OF_TEN: [f64; 16] = [
    1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

#[derive(Debug, PartialEq)]
pub enum Plain {
    Whole(i64),
    Decimal {
        value: f64,
        /// Whether it proves that the point is the decimal mark.
        is_proof: bool,
        places: usize,
    },
}

/// Only the forms that lose no digit and need no remark.
#[inline]
pub fn plain_number(text: &[u8], mark: u8) -> Option<Plain> {
    let negative = text[0] == b'-';
    let body = &text[usize::from(negative)..];
    let (mut digits, mut point) = (0u64, usize::MAX);
    for (at, byte) in body.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits.wrapping_mul(10).wrapping_add(u64::from(byte - b'0')),
            _ if *byte == mark && point == usize::MAX => point = at,
            b'e' | b'E' if (1..=18).contains(&at) && point == 1 => {
                return long_decimal(text);
            }
            _ => return None,
        }
    }
    let whole_digits = point.min(body.len());
    if whole_digits == 0 || (body[0] == b'0' && whole_digits > 1) {
        return None;
    }
    if point == usize::MAX {
        return if body.len() <= 18 {
            Some(Plain::Whole(if negative {
                -(digits as i64)
            } else {
                digits as i64
            }))
        } else {
            None
        };
    }
    let decimals = body.len() - point - 1;
    if body.len() > 16 {
        let significant = body
            .iter()
            .skip_while(|byte| matches!(byte, b'0' | b'.'))
            .filter(|byte| **byte != b'.')
            .count();
        return if significant <= 17 && whole_digits <= 16 {
            long_decimal(text)
        } else {
            None
        };
    }
    // Both are exact, so their quotient is correctly rounded.
    let size = digits as f64 / POWERS_OF_TEN[decimals];
    Some(Plain::Decimal {
        value: if negative { -size } else { size },
        is_proof: decimals != 3 || whole_digits > 3 || body[0] == b'0',
        places: decimals,
    })
}

/// `None` for a decimal comma.
fn long_decimal(text: &[u8]) -> Option<Plain> {
    fast_float2::parse(text)
        .ok()
        .filter(|value: &f64| value.is_finite())
        .map(|value| Plain::Decimal {
            value,
            is_proof: true,
            places: usize::MAX,
        })
}

const EACH: u64 = 0x0101_0101_0101_0101;

/// The value of the first one to eight bytes of a word, if they are digits.
#[inline(always)]
fn digits(word: u64, count: usize) -> Option<u64> {
    let each = (word ^ (EACH * 0x30)) << (64 - 8 * count);
    let pairs = (each.wrapping_mul(10 * 0x100 + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 * 0x1_0000 + 1) >> 16) & 0x0000_ffff_0000_ffff;
    let are_digits = (each.wrapping_add(EACH * 0x76) | each) & (EACH << 7) == 0;
    are_digits.then_some(fours.wrapping_mul((10_000 << 32) + 1) >> 32)
}

/// A short cut through [`plain_number`] for short ones, with no branch for each digit. `onwards`
/// starts with the number, which has so many bytes.
#[inline(always)]
pub fn short_number(onwards: &[u8], length: usize, mark: u8) -> Option<Plain> {
    let sign = usize::from(*onwards.first()? == b'-');
    let word = |at: usize| {
        Some(u64::from_le_bytes(
            *onwards.get(sign + at..)?.first_chunk()?,
        ))
    };
    let (first, length) = (word(0)?, length - sign);
    let others = first ^ (EACH * u64::from(mark));
    let point = (others.wrapping_sub(EACH) & !others & (EACH << 7)).trailing_zeros() as usize / 8;
    let (whole_digits, has_zero) = (point.min(length), first as u8 == b'0');
    if whole_digits == 0 || (has_zero && whole_digits > 1) {
        return None;
    }
    let whole = digits(first, whole_digits)?;
    if whole_digits == length {
        return Some(Plain::Whole(if sign == 1 {
            -(whole as i64)
        } else {
            whole as i64
        }));
    }
    let places = Some(length - point - 1).filter(|places| point < 8 && (1..=8).contains(places))?;
    let power = POWERS_OF_TEN[places];
    // All of this is exact, up to the division.
    let size =
        (whole as i64 as f64 * power + digits(word(point + 1)?, places)? as i64 as f64) / power;
    Some(Plain::Decimal {
        value: if sign == 1 { -size } else { size },
        is_proof: places != 3 || whole_digits > 3 || has_zero,
        places,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_reads_what_the_long_way_does() {
        let (mut dice, mut read) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let text = Vec::from_iter((0..30).map(|_| b"00112345678999.-,:/"[dice.usize(..19)]));
            let length = dice.usize(1..18);
            if let Some(short) = short_number(&text, length, b'.') {
                assert_eq!(Some(short), plain_number(&text[..length], b'.'));
                read += 1;
            }
        }
        assert!(read > 10_000);
    }
}
