//! The kernel for x86-64 processors with AVX2.

use std::arch::x86_64::*;

use super::interface::{Kernel, LANES, SLACK, STRIDE, Stretches};
use super::portable::Portable;
use crate::lexer::table::Code;
use crate::lexer::table::{ByteSet, Cell, Entry, Table};
use crate::token::Raw;

/// Proof that the processor has AVX2, BMI1, BMI2 and POPCNT.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Avx2> {
        let has_bits =
            is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("popcnt");
        (is_x86_feature_detected!("avx2") && has_bits).then_some(Avx2(()))
    }
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn compiled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { compiled(work) }
    }

    /// The compiler will not load into the low byte of a register. Four codes share a store, as stores are the bottleneck.
    #[inline(always)]
    fn encode<const N: usize>(self, table: &Table, entries: [Entry; LANES], stretches: &mut Stretches, length: usize) {
        const { assert!(STRIDE.is_multiple_of(4)) };
        let mut cells = entries.map(|entry| u64::from(table.start(entry).into_raw().1));
        let table = table.start(Entry::default()).into_raw().0;
        let first = stretches.as_mut_ptr();
        macro_rules! look_up {
            ($at:literal) => {
                concat!(
                    "mov {cell:l}, byte ptr [{byte} + {lane} + ",
                    $at,
                    "]\nmov {cell:e}, dword ptr [{table} + 4 * {cell}]"
                )
            };
        }
        for at in (0..length.min(STRIDE).div_ceil(4)).map(|group| 4 * group) {
            macro_rules! step {
                ($($lane:literal)*) => {$(if $lane < N {
                    // SAFETY: `at + 3` is below `STRIDE` and the lane below `LANES`, so the four bytes are in `stretches`.
                    // Each look-up is that of `Cell::next`, on a cell of the same table.
                    unsafe {
                        std::arch::asm!(
                            look_up!(0), "mov {codes:e}, {cell:e}",
                            look_up!(1), "shl {codes:e}, 8", "mov {codes:l}, {cell:l}",
                            look_up!(2), "shl {codes:e}, 8", "mov {codes:l}, {cell:l}",
                            look_up!(3), "shl {codes:e}, 8", "mov {codes:l}, {cell:l}",
                            "bswap {codes:e}",
                            "mov dword ptr [{byte} + {lane}], {codes:e}",
                            cell = inout(reg) cells[$lane],
                            codes = out(reg) _,
                            byte = in(reg) first.add(at),
                            table = in(reg) table,
                            lane = const $lane * STRIDE,
                            options(nostack),
                        );
                    }
                })*};
            }
            step!(0 1 2 3 4 5 6 7);
        }
    }

    #[inline(always)]
    fn skip(self, cell: Cell, set: &ByteSet, bytes: &[u8], at: usize) -> usize {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { skip(cell, set, bytes, at) }
    }

    #[inline(always)]
    fn marks(self, codes: &[u8; SLACK], least: Code) -> (u64, u64) {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { (bits_from(codes, 1), bits_from(codes, least.byte())) }
    }

    #[inline(always)]
    fn push_marked(self, codes: &[u8; SLACK], ends: u64, base: usize, out: &mut Vec<Raw>) {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { push_marked(codes, ends, base, out) }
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
fn skip(cell: Cell, set: &ByteSet, bytes: &[u8], mut at: usize) -> usize {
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
    Portable.skip(cell, set, bytes, at)
}

/// A bit for each of `codes` that is `least` or more.
#[inline]
#[target_feature(enable = "avx2")]
fn bits_from(codes: &[u8; SLACK], least: u8) -> u64 {
    let half = |index: usize| {
        let codes = load(&codes.as_chunks().0[index]);
        u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(codes, _mm256_set1_epi8(least as i8)), codes))
            as u32)
    };
    half(0) | half(1) << 32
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
fn push_marked(codes: &[u8; SLACK], ends: u64, base: usize, out: &mut Vec<Raw>) {
    // A token is eight bytes, in which the tag starts at the first and the end at the third.
    const { assert!(size_of::<Raw>() == 8 && Raw::new(0x0403, 0x0201).bits() == 0x0403_0201) };
    // Spreads the pair of a code and its index over the low bytes of a `Raw`.
    let spread = |pair: i64| (0xffff_ffff_ff00_ff00_u64 as i64) | (2 * pair + 1) << 16 | (2 * pair);
    let halves =
        [0, 4].map(|first| _mm256_setr_epi64x(spread(first), spread(first + 1), spread(first + 2), spread(first + 3)));
    let mut bases = _mm256_set1_epi64x((base as i64) << 16);
    out.reserve(SLACK);
    let first = out.spare_capacity_mut().as_mut_ptr();
    let mut count = 0;
    for (group, mask) in codes.as_chunks::<8>().0.iter().zip(ends.to_le_bytes()) {
        let indices = _mm256_set1_epi64x(SET_BITS[mask as usize] as i64);
        let pairs =
            _mm256_unpacklo_epi8(_mm256_shuffle_epi8(_mm256_set1_epi64x(i64::from_le_bytes(*group)), indices), indices);
        for (half, spread) in halves.into_iter().enumerate() {
            let tokens = _mm256_add_epi64(_mm256_shuffle_epi8(pairs, spread), bases);
            // SAFETY: `count` is at most the number of codes before this group, so its eight tokens are within `SLACK`.
            unsafe { _mm256_storeu_si256(first.add(count + 4 * half).cast(), tokens) };
        }
        count += mask.count_ones() as usize;
        bases = _mm256_add_epi64(bases, _mm256_set1_epi64x(8 << 16));
    }
    // SAFETY: each group wrote eight tokens at `count` and moved it on by at most eight, so the
    // first `count` are written, and any bits are a valid `Raw`.
    unsafe { out.set_len(out.len() + count) };
}
