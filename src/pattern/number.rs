use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{cond, fail, opt, recognize};
use nom::multi::many0_count;
use regex_syntax::hir::Hir;

use super::{Block, Form, Plain, Recognized, Scan, Window, by_nom, hir};
use crate::source::Span;
use crate::token::{Value, ValueFn, value_fn};

const RADIX_LETTERS: [(&str, u32); 3] = [("xX", 16), ("oO", 8), ("bB", 2)];

/// A decimal number with an optional fraction and exponent, such as `12`, `1.5` or `2e-3`. Its value is the number.
pub fn number() -> Number {
    Number {
        sign: false,
        fraction: true,
        bare_point: false,
        exponent: true,
        radix_prefixes: false,
        hex_floats: false,
        separator: None,
    }
}

/// The pattern of [`number`].
#[derive(Clone, Copy, Debug)]
pub struct Number {
    sign: bool,
    fraction: bool,
    bare_point: bool,
    exponent: bool,
    radix_prefixes: bool,
    hex_floats: bool,
    separator: Option<char>,
}

impl Number {
    /// Whether a `+` or `-` may come first. Off by default, as `70-3` is usually three tokens.
    pub fn sign(self, sign: bool) -> Self {
        Number { sign, ..self }
    }

    /// Whether `1.5` is a number. On by default.
    pub fn fraction(self, fraction: bool) -> Self {
        Number { fraction, ..self }
    }

    /// Whether a fraction may lack digits on one side, as `1.` and `.5` do. Off by default.
    pub fn bare_point(self, bare_point: bool) -> Self {
        Number { bare_point, ..self }
    }

    /// Whether `1e5` is a number. On by default.
    pub fn exponent(self, exponent: bool) -> Self {
        Number { exponent, ..self }
    }

    /// Whether `0x1f`, `0o17` and `0b11` are numbers. Off by default.
    pub fn radix_prefixes(self, radix_prefixes: bool) -> Self {
        Number { radix_prefixes, ..self }
    }

    /// Whether `0x1f`, `0x1.8` and `0x1p-2` are numbers, with the point as it may be in decimals. Off by default.
    pub fn hex_floats(self, hex_floats: bool) -> Self {
        Number { hex_floats, ..self }
    }

    /// Allows `separator` between two digits, as in `1_000`.
    pub fn separator(self, separator: char) -> Self {
        Number { separator: Some(separator), ..self }
    }

    /// number = [sign] (hex_float | prefixed | mantissa [exponent])
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let exponent = |letters| opt((one_of(letters), opt(one_of("+-")), self.digits(10)));
        let decimal = recognize((|input| self.mantissa(input, 10), cond(self.exponent, exponent("eE"))));
        let hex_prefix = (satisfy(|c| c == '0' && self.hex_floats), one_of("xX"));
        let hex_float = recognize((hex_prefix, |input| self.mantissa(input, 16), exponent("pP")));
        recognize((cond(self.sign, opt(one_of("+-"))), alt((hex_float, |input| self.prefixed(input), decimal))))
            .parse(input)
    }

    /// prefixed = "0" ("x" | "o" | "b") digits
    fn prefixed<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        if !self.radix_prefixes {
            return fail().parse(input);
        }
        recognize((char('0'), alt(RADIX_LETTERS.map(|(letters, radix)| (one_of(letters), self.digits(radix))))))
            .parse(input)
    }

    /// mantissa = digits ["." digits], or with a bare point: digits ["." [digits]] | "." digits
    fn mantissa<'a>(&self, input: Span<'a>, radix: u32) -> Recognized<'a> {
        let digits = || self.digits(radix);
        if self.fraction && self.bare_point {
            alt((recognize((digits(), opt((char('.'), opt(digits()))))), recognize((char('.'), digits())))).parse(input)
        } else {
            recognize((digits(), cond(self.fraction, opt((char('.'), digits()))))).parse(input)
        }
    }

    /// digits = digit+ (separator digit+)*
    fn digits<'a>(&self, radix: u32) -> impl Fn(Span<'a>) -> Recognized<'a> + use<'a> {
        let separator = self.separator;
        move |input| {
            let run = || take_while1(|c: char| c.is_digit(radix));
            recognize((run(), many0_count((satisfy(|c| Some(c) == separator), run())))).parse(input)
        }
    }

    fn digits_hir(&self, radix: u32) -> Hir {
        let run = hir::repeat(hir::one_of(('0'..='f').filter(|c| c.is_digit(radix))), 1, None);
        let more = self
            .separator
            .map(|separator| hir::repeat(Hir::concat(vec![hir::one_of([separator]), run.clone()]), 0, None));
        Hir::concat([run].into_iter().chain(more).collect())
    }
}

impl Block for Number {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        by_nom(text, at, 8, "", |input| self.recognize(input))
    }

    fn describe(&self) -> Result<Plain, String> {
        if self.separator.is_some_and(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '+' | '-')) {
            return Err("a digit separator cannot be a letter, a digit, a point or a sign".into());
        }
        let allowed = |is_on: bool, part: Hir| if is_on { hir::optional(part) } else { Hir::empty() };
        let point = || hir::text(".");
        let sign = || hir::one_of(['+', '-']);
        let mantissa = |radix: u32| {
            let digits = || self.digits_hir(radix);
            if self.fraction && self.bare_point {
                let tail = Hir::concat(vec![point(), hir::optional(digits())]);
                hir::either(vec![
                    Hir::concat(vec![digits(), hir::optional(tail)]),
                    Hir::concat(vec![point(), digits()]),
                ])
            } else {
                Hir::concat(vec![digits(), allowed(self.fraction, Hir::concat(vec![point(), digits()]))])
            }
        };
        let exponent =
            |letters: [char; 2]| Hir::concat(vec![hir::one_of(letters), hir::optional(sign()), self.digits_hir(10)]);
        let hex_float = self.hex_floats.then(|| {
            Hir::concat(vec![
                hir::text("0"),
                hir::one_of(['x', 'X']),
                mantissa(16),
                hir::optional(exponent(['p', 'P'])),
            ])
        });
        let radixes: &[_] = if self.radix_prefixes { &RADIX_LETTERS } else { &[] };
        let prefixed = radixes.iter().map(|&(letters, radix)| {
            Hir::concat(vec![hir::text("0"), hir::one_of(letters.chars()), self.digits_hir(radix)])
        });
        let decimal = Hir::concat(vec![mantissa(10), allowed(self.exponent, exponent(['e', 'E']))]);
        let unsigned = hir::either(hex_float.into_iter().chain(prefixed).chain([decimal]).collect());
        Ok(Form::regular(Hir::concat(vec![allowed(self.sign, sign()), unsigned])).into())
    }

    fn value(&self) -> Option<ValueFn> {
        Some(match self.separator {
            None | Some('_') => value_fn(Value::number),
            Some(separator) => value_fn(move |text| Value::number(&text.replace(separator, "")).map(Value::into_owned)),
        })
    }
}

builder!(Number);
