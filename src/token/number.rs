use super::Value;

pub(super) fn decode(text: &str) -> Option<Value<'static>> {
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
        _ => large_binary(digits, radix)?,
    };
    magnitude.is_finite().then_some(Value::Float(if negative { -magnitude } else { magnitude }))
}

fn integer(digits: &str, radix: u32) -> Option<u64> {
    let mut digits =
        digits.bytes().filter(|&byte| byte != b'_').map(|byte| char::from(byte).to_digit(radix).map(u64::from));
    let first = digits.next()??;
    digits.try_fold(first, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit?))
}

/// The nearest float to a long integer whose radix is a power of two.
fn large_binary(digits: &str, radix: u32) -> Option<f64> {
    let (mut leading, mut dropped_bits) = (0u128, 0i32);
    for c in digits.chars().filter(|&c| c != '_') {
        let digit = u128::from(c.to_digit(radix)?);
        if leading >> 120 == 0 {
            leading = leading << radix.ilog2() | digit;
        } else {
            // Digits this far down only decide ties, for which one sticky bit is enough.
            leading |= u128::from(digit != 0);
            dropped_bits = dropped_bits.saturating_add(radix.ilog2() as i32);
        }
    }
    (leading != 0).then(|| leading as f64 * 2f64.powi(dropped_bits))
}
