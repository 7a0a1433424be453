//! The kernel for 64-bit ARM processors. The module is compiled only for targets that have NEON.

use std::arch::aarch64::*;

use super::interface::{Kernel, SLACK};
use super::portable::Portable;
use crate::lexer::table::Code;
use crate::lexer::table::{ByteSet, Cell};

#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Kernel for Neon {
    #[inline(always)]
    fn skip(self, cell: Cell, set: &ByteSet, bytes: &[u8], at: usize) -> usize {
        // SAFETY: the target has NEON.
        unsafe { skip(cell, set, bytes, at) }
    }

    #[inline(always)]
    fn marks(self, codes: &[u8; SLACK], least: Code) -> (u64, u64) {
        // SAFETY: the target has NEON.
        unsafe { (bits_from(codes, 1), bits_from(codes, least.byte())) }
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the reference covers the 16 bytes, and the load needs no alignment.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// Each byte has the bit of its index among eight.
#[inline]
#[target_feature(enable = "neon")]
fn single_bits() -> uint8x16_t {
    vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201))
}

#[inline]
#[target_feature(enable = "neon")]
fn skip(cell: Cell, set: &ByteSet, bytes: &[u8], mut at: usize) -> usize {
    let by_low = load(&set.nibbles);
    let beyond_ascii = vdupq_n_u8(if set.beyond_ascii { u8::MAX } else { 0 });
    while let Some(chunk) = bytes[at..].first_chunk() {
        let chunk = load(chunk);
        let low = vqtbl1q_u8(by_low, vandq_u8(chunk, vdupq_n_u8(0x0f)));
        let as_ascii = vtstq_u8(low, vqtbl1q_u8(single_bits(), vshrq_n_u8::<4>(chunk)));
        let inside = vbslq_u8(vcgeq_u8(chunk, vdupq_n_u8(0x80)), beyond_ascii, as_ascii);
        // Narrowing leaves four bits of each byte.
        let outside = !vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(inside))));
        if outside != 0 {
            return at + outside.trailing_zeros() as usize / 4;
        }
        at += 16;
    }
    Portable.skip(cell, set, bytes, at)
}

/// A bit for each of `codes` that is `least` or more.
#[inline]
#[target_feature(enable = "neon")]
fn bits_from(codes: &[u8; SLACK], least: u8) -> u64 {
    let quarter =
        |index: usize| vandq_u8(vcgeq_u8(load(&codes.as_chunks().0[index]), vdupq_n_u8(least)), single_bits());
    // Three rounds of adding neighbours make one byte of eight.
    let sums = vpaddq_u8(vpaddq_u8(quarter(0), quarter(1)), vpaddq_u8(quarter(2), quarter(3)));
    vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
}
