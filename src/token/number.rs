use super::Value;

impl Value<'_> {
    /// Decodes a number: a sign, then digits after `0x`, `0o` or `0b`, a decimal with optional
    /// fraction and exponent, or a hexadecimal float such as `0x1.8p3`. `_` may separate digits. A number too large for a float has no value.
    ///
    /// ```
    /// use nomlex::Value;
    /// assert_eq!(Value::number("-0x1_0"), Some(Value::Integer(-16)));
    /// assert_eq!(Value::number("1e999"), None);
    /// ```
    pub fn number(text: &str) -> Option<Value<'_>> {
        decode(text)
    }
}

fn decode(text: &str) -> Option<Value<'static>> {
    let negative = text.starts_with('-');
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        // The float parser would take `inf`, `nan` and a second sign.
        [b'0'..=b'9' | b'.', ..] => (10, unsigned),
        _ => return None,
    };
    let magnitude = match integer(digits, radix) {
        // Only a float can hold the sign of `-0`.
        Some(0) if negative => 0.0,
        Some(magnitude) if !negative => return Some(Value::Integer(magnitude.into())),
        Some(magnitude) if magnitude <= 1 << 63 => return Some(Value::Integer(-i128::from(magnitude))),
        _ if radix == 10 => digits.parse().or_else(|_| digits.replace('_', "").parse()).ok()?,
        _ => binary(digits, radix)?,
    };
    magnitude.is_finite().then_some(Value::Float(if negative { -magnitude } else { magnitude }))
}

fn integer(digits: &str, radix: u32) -> Option<u64> {
    let mut digits =
        digits.bytes().filter(|&byte| byte != b'_').map(|byte| char::from(byte).to_digit(radix).map(u64::from));
    let first = digits.next()??;
    digits.try_fold(first, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit?))
}

/// The nearest float to a long integer whose radix is a power of two, or to a hexadecimal float.
fn binary(text: &str, radix: u32) -> Option<f64> {
    // Only a hexadecimal number can have a fraction and an exponent.
    let split = |text, marks: &[char]| if radix == 16 { str::split_once(text, marks) } else { None };
    let (mantissa, exponent) = split(text, &['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = split(mantissa, &['.']).unwrap_or((mantissa, ""));
    let digits = |part| str::chars(part).filter(|&c| c != '_');
    digits(whole).chain(digits(fraction)).next()?;
    let exponent = exponent.replace('_', "");
    let bits = i64::from(radix.ilog2());
    let is_integer = exponent.strip_prefix(['+', '-']).unwrap_or(&exponent).bytes().all(|byte| byte.is_ascii_digit());
    if !is_integer {
        return None;
    }
    // An exponent of any length parses as a float, and saturates.
    let exponent = exponent.parse::<f64>().ok()? as i32;
    let mut leading = 0u128;
    let mut scale = i64::from(exponent) - bits * digits(fraction).count() as i64;
    for c in digits(whole).chain(digits(fraction)) {
        let digit = u128::from(c.to_digit(radix)?);
        if leading >> 120 == 0 {
            leading = leading << bits | digit;
        } else {
            // Digits this far down only decide ties, for which one sticky bit is enough.
            leading |= u128::from(digit != 0);
            scale += bits;
        }
    }
    // Below the normal range fewer bits count, and rounding to 53 first would round twice.
    let surplus = (-1074 - scale).clamp(0, 127) as u32;
    if surplus > 0 && leading >> surplus < 1 << 53 {
        let half = 1 << (surplus - 1);
        return Some(f64::from_bits(((leading + half - 1 + (leading >> surplus & 1)) >> surplus) as u64));
    }
    // In two steps, as a power of two by itself may be out of range.
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let scale = scale.clamp(-2044, 2046);
    Some(leading as f64 * power(scale / 2) * power(scale - scale / 2))
}
