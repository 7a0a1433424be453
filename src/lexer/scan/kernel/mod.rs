//! The inner loops that a processor can do better, behind one trait.
//!
//! [`Portable`] runs anywhere. Tests hold it and the processor's own kernel against `Naive`, which has no
//! `unsafe` and no tricks. `--cfg nomlex_portable` keeps to the portable one.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod interface;
#[cfg(test)]
mod naive;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
mod portable;

pub(super) use interface::{Kernel, LANES, STRETCHES, STRIDE, Stretches};
#[cfg(test)]
pub(super) use naive::Naive;
pub(super) use portable::Portable;

/// The kernel for this processor, if it has one of its own.
#[inline]
pub(super) fn native() -> Option<impl Kernel> {
    #[cfg(target_arch = "x86_64")]
    let kernel = avx2::Avx2::detect();
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    let kernel = Some(neon::Neon);
    #[cfg(not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )))]
    let kernel = None::<Portable>;
    if cfg!(nomlex_portable) { None } else { kernel }
}

#[cfg(test)]
mod tests {
    use super::interface::SLACK;
    use super::*;
    use crate::lexer::table::Code;
    use crate::lexer::table::Entry;

    fn skips_as_naive_does(kernel: impl Kernel) {
        for (regex, opener) in [("'[^']*'", b'\''), ("[0-9A-Za-z]+", b'a')] {
            let lexer =
                crate::Grammar::new("error").rule(crate::Rule::new("a", crate::pattern::regex(regex))).build().unwrap();
            let table = lexer.program().table.as_ref().unwrap();
            let cell = table.start(Entry::default()).next(opener).next(b'a');
            let set = table.loop_of(cell).unwrap();
            // A byte inside a character never comes first.
            for (byte, place) in (0..0x80).chain(0xc2..=0xf4).flat_map(|byte| (0..80).map(move |place| (byte, place))) {
                let mut bytes = vec![b'a'; 80];
                bytes[place] = byte;
                assert_eq!(kernel.skip(cell, set, &bytes, place / 3), Naive.skip(cell, set, &bytes, place / 3));
            }
        }
    }

    fn extracts_as_naive_does(kernel: impl Kernel) {
        for (length, gap) in (0..190).flat_map(|length| (1..24).map(move |gap| (length, gap))) {
            for first_stop in [40, 130, 255].map(Code::of_byte) {
                let codes: Vec<u8> =
                    (0..length + SLACK).map(|at| if at % gap == 0 { at as u8 + 1 } else { 0 }).collect();
                let mut fast = Vec::new();
                let mut slow = Vec::new();
                let base = usize::MAX >> (usize::BITS - 31);
                let flow = |code: Code, end: usize| (!end.is_multiple_of(4)).then_some(1000 + u16::from(code.byte()));
                let stop = kernel.extract(&codes, length, base, first_stop, &mut fast, flow);
                assert_eq!(stop, Naive.extract(&codes, length, base, first_stop, &mut slow, flow));
                assert_eq!(fast, slow);
            }
        }
    }

    #[test]
    fn skipping_agrees_with_its_twin_on_every_byte_at_every_offset() {
        skips_as_naive_does(Portable);
        native().into_iter().for_each(skips_as_naive_does);
    }

    #[test]
    fn extraction_agrees_with_its_twin_at_every_length_and_density() {
        extracts_as_naive_does(Portable);
        native().into_iter().for_each(extracts_as_naive_does);
    }
}
