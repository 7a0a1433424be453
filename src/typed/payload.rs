//! How a token becomes a payload.

use std::borrow::Cow;
use std::convert::Infallible;
use std::str::FromStr;

use super::LexError;
use crate::token::{Token, Value};

/// A payload that is made from a token. The derive takes this where a type has it, and else `FromStr`.
///
/// | Type | Is |
/// |---|---|
/// | `&str` | the token's text |
/// | `Cow<str>`, `String`, `Box<str>`, `char` | its decoded text, as of a [`quoted`](crate::pattern::quoted) string, or else its text |
/// | `Cow<[u8]>`, `Vec<u8>` | the same as bytes |
/// | integers, floats, `bool` | its text by `FromStr`, or where that fails its value, as of `0x1f` or `1_000` |
/// | [`Value`] | its value |
pub trait FromToken<'a>: Sized {
    /// The payload of `token`, which has no error.
    fn from_token(token: Token<'a>) -> Result<Self, LexError>;
}

/// The payload `P` from a conversion: itself, an `Option` or a `Result`. The derive tries this before [`Emit`](crate::Emit).
pub trait Converted<P> {
    /// Why there is no payload.
    type Error;

    /// The payload, or why there is none.
    fn into_payload(self) -> Result<P, Self::Error>;
}

impl<P> Converted<P> for P {
    type Error = Infallible;

    #[inline(always)]
    fn into_payload(self) -> Result<P, Infallible> {
        Ok(self)
    }
}

impl<P> Converted<P> for Option<P> {
    type Error = ();

    #[inline(always)]
    fn into_payload(self) -> Result<P, ()> {
        self.ok_or(())
    }
}

impl<P, E> Converted<P> for Result<P, E> {
    type Error = E;

    #[inline(always)]
    fn into_payload(self) -> Self {
        self
    }
}

impl<'a> FromToken<'a> for &'a str {
    #[inline(always)]
    fn from_token(token: Token<'a>) -> Result<Self, LexError> {
        Ok(token.text())
    }
}

impl<'a> FromToken<'a> for Value<'a> {
    #[inline]
    fn from_token(token: Token<'a>) -> Result<Self, LexError> {
        match &token.info().value {
            None => Ok(Value::from(token.text())),
            Some(decode) => decode(token.text())
                .ok_or_else(|| LexError::new(token, format_args!("this {} has no valid value", token.kind()))),
        }
    }
}

impl<'a> FromToken<'a> for Cow<'a, str> {
    #[inline]
    fn from_token(token: Token<'a>) -> Result<Self, LexError> {
        match Value::from_token(token)? {
            Value::Text(text) => Ok(text),
            Value::Bytes(bytes) => String::from_utf8(bytes.into_owned())
                .map(Cow::Owned)
                .map_err(|_| LexError::new(token, format_args!("this {} is not UTF-8", token.kind()))),
            _ => Ok(Cow::Borrowed(token.text())),
        }
    }
}

impl<'a> FromToken<'a> for Cow<'a, [u8]> {
    fn from_token(token: Token<'a>) -> Result<Self, LexError> {
        Ok(match Value::from_token(token)? {
            Value::Bytes(bytes) => bytes,
            Value::Text(Cow::Borrowed(text)) => text.as_bytes().into(),
            Value::Text(Cow::Owned(text)) => text.into_bytes().into(),
            _ => token.text().as_bytes().into(),
        })
    }
}

impl FromToken<'_> for char {
    fn from_token(token: Token<'_>) -> Result<Self, LexError> {
        Cow::<str>::from_token(token)?.parse().map_err(|error| LexError::new(token, &error).with_cause(error))
    }
}

macro_rules! owned {
    ($($owned:ty = $borrowed:ty),*) => {$(
        impl FromToken<'_> for $owned {
            #[inline]
            fn from_token(token: Token<'_>) -> Result<Self, LexError> {
                Cow::<$borrowed>::from_token(token).map(Into::into)
            }
        }
    )*};
}

owned!(String = str, Box<str> = str, Vec<u8> = [u8]);

macro_rules! scalar {
    ($($scalar:ty)*) => {$(
        impl FromToken<'_> for $scalar {
            #[inline(always)]
            fn from_token(token: Token<'_>) -> Result<Self, LexError> {
                token.text().parse().or_else(|error| by_value(token, error))
            }
        }
    )*};
}

scalar!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool);

#[cold]
fn by_value<T: FromStr<Err: std::error::Error + Send + Sync + 'static>>(
    token: Token<'_>,
    error: T::Err,
) -> Result<T, LexError> {
    let parsed = match token.value() {
        Some(value @ (Value::Integer(_) | Value::Boolean(_))) => value.to_string().parse(),
        Some(value @ Value::Float(float)) => match (value.to_string().parse(), exact_integer(token.text(), float)) {
            (Ok(parsed), _) => Ok(parsed),
            (Err(_), Some(integer)) => integer.parse(),
            (Err(_), None) => Err(error),
        },
        _ => Err(error),
    };
    parsed.map_err(|error| LexError::new(token, &error).with_cause(error))
}

/// In decimal, the integer of up to 128 bits that `text` spells, if its value is the nearest float to that.
///
/// A value is exact only up to 64 bits. Decoders differ in their separators, suffixes and octal numbers, so the float says
/// whether this has read the digits as the token's decoder has.
fn exact_integer(text: &str, value: f64) -> Option<String> {
    let number = &text[text.find(|c: char| c.is_ascii_digit())?..];
    let (radixes, digits): (&[u32], &str) = match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&[16], &number[2..]),
        [b'0', b'o' | b'O', ..] => (&[8], &number[2..]),
        [b'0', b'b' | b'B', ..] => (&[2], &number[2..]),
        [b'0', ..] => (&[10, 8], number),
        _ => (&[10], number),
    };
    let suffix = digits.trim_start_matches(|c: char| c.is_digit(radixes[0]) || !c.is_alphanumeric());
    if text.contains('.') || suffix.starts_with(['e', 'E', 'p', 'P']) {
        return None;
    }
    for &radix in radixes {
        let without_separators = digits.chars().filter(|c| c.is_alphanumeric());
        let digits: String = without_separators.take_while(|c| c.is_digit(radix)).collect();
        if let Some(magnitude) = u128::from_str_radix(&digits, radix).ok().filter(|&own| own as f64 == value.abs()) {
            let sign = if value < 0.0 { "-" } else { "" };
            return Some(format!("{sign}{magnitude}"));
        }
    }
    None
}
