//! The kernel for x86-64 processors with AVX2. All of the crate's `unsafe` is here, and
//! [`Portable`] is the twin that it is tested against.

use std::arch::x86_64::*;

use super::kernel::{Kernel, LANES, Portable, SLACK, STRIDE, Stretches};
use super::{Job, Scanner, Stall};
use crate::lexer::automaton::{ByteSet, ROW, Table};
use crate::token::Raw;

/// Proof that the processor has AVX2, BMI1 and POPCNT.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Avx2> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt"))
            .then_some(Avx2(()))
    }

    /// [`Scanner::scan_with`], compiled for these features.
    pub fn scan(
        self,
        scanner: &mut Scanner,
        job: Job,
        table: &Table,
        until: usize,
        out: &mut Vec<Raw>,
    ) -> Result<(), Stall> {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn compiled(
            kernel: Avx2,
            scanner: &mut Scanner,
            job: Job,
            table: &Table,
            until: usize,
            out: &mut Vec<Raw>,
        ) -> Result<(), Stall> {
            scanner.scan_with(kernel, job, table, until, out)
        }
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { compiled(self, scanner, job, table, until, out) }
    }
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn next(self, table: &Table, entry: u32, byte: u8) -> u32 {
        let index = (entry & ROW | u32::from(byte)) as usize;
        debug_assert!(index < table.entries().len());
        // SAFETY: `entry` is a mode's start or one of the table's entries. Both name a row of the
        // table, as `Table::checked` asserts, and a row has an entry for each byte.
        unsafe { *table.entries().get_unchecked(index) }
    }

    /// The compiler takes two more instructions a byte, as it will not load into the low byte of a register.
    #[inline(always)]
    fn encode(self, table: &Table, modes: [u16; LANES], stretches: &mut Stretches, length: usize) {
        let mut entries = modes.map(|mode| u64::from(table.start(mode)));
        let (rows, first) = (table.entries().as_ptr(), stretches.as_mut_ptr());
        for at in 0..length.min(STRIDE) {
            macro_rules! step {
                ($($lane:literal)*) => {$(
                    // SAFETY: `at` is below `STRIDE` and the lane below `LANES`, so the byte is in
                    // `stretches`. The look-up is that of `next`, with the byte in place of the code.
                    unsafe {
                        std::arch::asm!(
                            "mov {entry:l}, byte ptr [{byte} + {lane}]",
                            "mov {entry:e}, dword ptr [{rows} + 4 * {entry}]",
                            "mov byte ptr [{byte} + {lane}], {entry:l}",
                            entry = inout(reg) entries[$lane],
                            byte = in(reg) first.add(at),
                            rows = in(reg) rows,
                            lane = const $lane * STRIDE,
                            options(nostack, preserves_flags),
                        );
                    }
                )*};
            }
            step!(0 1 2 3 4 5 6 7);
        }
    }

    #[inline(always)]
    fn skip(self, set: &ByteSet, bytes: &[u8], at: usize) -> usize {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { skip(set, bytes, at) }
    }

    #[inline(always)]
    fn extract(self, codes: &[u8], length: usize, base: usize, special: u8, out: &mut Vec<Raw>) -> usize {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { extract(codes, length, base, special, out) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8; 32]) -> __m256i {
    // SAFETY: the reference covers the 32 bytes, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2,bmi1")]
fn skip(set: &ByteSet, bytes: &[u8], mut at: usize) -> usize {
    // SAFETY: `nibbles` is 16 bytes, and the load needs no alignment.
    let by_low = _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(set.nibbles.as_ptr().cast()) });
    let by_high = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let beyond_ascii = if set.beyond_ascii { u32::MAX } else { 0 };
    while let Some(chunk) = bytes[at..].first_chunk() {
        let chunk = load(chunk);
        let high = _mm256_and_si256(_mm256_srli_epi16(chunk, 4), _mm256_set1_epi8(0x0f));
        // A shuffle gives 0 for a byte beyond ASCII, so those are all outside at first.
        let bits = _mm256_and_si256(_mm256_shuffle_epi8(by_low, chunk), _mm256_shuffle_epi8(by_high, high));
        let outside = _mm256_movemask_epi8(_mm256_cmpeq_epi8(bits, _mm256_setzero_si256())) as u32;
        let outside = outside & !(_mm256_movemask_epi8(chunk) as u32 & beyond_ascii);
        if outside != 0 {
            return at + outside.trailing_zeros() as usize;
        }
        at += 32;
    }
    Portable.skip(set, bytes, at)
}

/// For each mask of eight bits, the indices of its set bits, one to a byte.
static SET_BITS: [u64; 256] = {
    let mut table = [0; 256];
    let mut mask = 1;
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

#[inline]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn extract(codes: &[u8], length: usize, base: usize, special: u8, out: &mut Vec<Raw>) -> usize {
    // Spreads the pair of a code and its index over the low bytes of a `Raw`.
    let spread = |pair: i64| (0xffff_ffff_ff00_ff00_u64 as i64) | (2 * pair + 1) << 16 | (2 * pair);
    let halves =
        [0, 4].map(|first| _mm256_setr_epi64x(spread(first), spread(first + 1), spread(first + 2), spread(first + 3)));
    let (special, mut bases) = (_mm256_set1_epi8(special as i8), _mm256_set1_epi64x((base as i64) << 16));
    out.reserve(length + SLACK + 8);
    let (first, mut count) = (out.spare_capacity_mut().as_mut_ptr(), 0);
    let mut stop = length;
    for (index, chunk) in codes[..length + SLACK].as_chunks::<32>().0.iter().enumerate() {
        let vector = load(chunk);
        let mut ends = !(_mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) as u32);
        let specials = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(vector, special), vector)) as u32;
        let taken = (specials.trailing_zeros() as usize).min(length - 32 * index);
        if taken < 32 {
            ends &= (1 << taken) - 1;
        }
        for (group, mask) in chunk.as_chunks::<8>().0.iter().zip(ends.to_le_bytes()) {
            let indices = _mm256_set1_epi64x(SET_BITS[mask as usize] as i64);
            let pairs = _mm256_unpacklo_epi8(
                _mm256_shuffle_epi8(_mm256_set1_epi64x(i64::from_le_bytes(*group)), indices),
                indices,
            );
            for (half, spread) in halves.into_iter().enumerate() {
                // SAFETY: `count` is at most the number of codes before this group, which is below
                // `length + SLACK`, and there is room for eight tokens more than that.
                unsafe {
                    _mm256_storeu_si256(
                        first.add(count + 4 * half).cast(),
                        _mm256_add_epi64(_mm256_shuffle_epi8(pairs, spread), bases),
                    )
                };
            }
            count += mask.count_ones() as usize;
            bases = _mm256_add_epi64(bases, _mm256_set1_epi64x(8 << 16));
        }
        if taken < 32 {
            stop = 32 * index + taken;
            break;
        }
    }
    // SAFETY: each group wrote eight tokens at `count` and moved it on by at most eight, so the
    // first `count` are written, and any bits are a valid `Raw`.
    unsafe { out.set_len(out.len() + count) };
    stop
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_agrees_with_its_twin_on_every_byte_at_every_offset() {
        let Some(kernel) = Avx2::detect() else { return };
        for set in [ByteSet::of(|byte| byte != b'"'), ByteSet::of(|byte| byte.is_ascii_alphanumeric())] {
            for (byte, place) in (0..=255).flat_map(|byte| (0..80).map(move |place| (byte, place))) {
                let mut bytes = vec![b'a'; 80];
                bytes[place] = byte;
                assert_eq!(kernel.skip(&set, &bytes, place / 3), Portable.skip(&set, &bytes, place / 3));
            }
        }
    }

    #[test]
    fn extraction_agrees_with_its_twin_at_every_length_and_density() {
        let Some(kernel) = Avx2::detect() else { return };
        for (length, gap, special) in (0..140)
            .flat_map(|length| (1..12).flat_map(move |gap| [40, 130, 255].map(|special| (length, gap, special))))
        {
            let codes: Vec<u8> = (0..length + SLACK).map(|at| if at % gap == 0 { at as u8 + 1 } else { 0 }).collect();
            let (mut fast, mut slow) = (Vec::new(), Vec::new());
            let base = usize::MAX >> (usize::BITS - 32);
            assert_eq!(
                kernel.extract(&codes, length, base, special, &mut fast),
                Portable.extract(&codes, length, base, special, &mut slow)
            );
            assert_eq!(fast, slow);
        }
    }
}
