use nom::branch::alt;
use nom::character::complete::char;
use nom::combinator::{map_opt, value};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::pattern::{self, hex, line_break, unescape};
use crate::source::Span;
use crate::token::Value;

/// The quote of a closed string, which may have a prefix, and the text between the two.
pub(super) fn content(token: &str) -> Option<(char, &str)> {
    let quoted = &token[token.find(['\'', '"'])?..];
    let quote = quoted.chars().next()?;
    Some((quote, quoted[1..].strip_suffix(quote)?))
}

/// A MySQL string, in which a quote is doubled or escaped.
pub(super) fn mysql_string(token: &str) -> Option<Value<'_>> {
    let (quote, content) = content(token)?;
    let decoded = unescape(content, &['\\', quote], |marker, rest, out| {
        let mut rest = rest.chars();
        match (marker, rest.next()?) {
            // These two keep their backslash, for LIKE.
            ('\\', c @ ('%' | '_')) => out.extend(['\\', c]),
            ('\\', c) => out.push(named(c, "0bnrtZ", "\0\x08\n\r\t\x1a")),
            _ => out.push(quote),
        }
        Some(rest.as_str())
    });
    decoded.map(Value::Text)
}

/// `U&'d\0061ta'` or `U&"..."`, with the default escape character.
pub(super) fn unicode(token: &str) -> Option<Value<'_>> {
    let (quote, content) = content(token)?;
    let decoded = unescape(content, &['\\', quote], |marker, rest, out| {
        let (rest, c) =
            if marker == quote { char(quote)(Span::new(rest)) } else { unicode_escape(Span::new(rest)) }.ok()?;
        out.push(c);
        Some(rest.into_fragment())
    });
    decoded.map(Value::Text)
}

/// escape = "\" ("\" | hex{4} | "+" hex{6}), after its "\". Two of them may be a surrogate pair.
pub(super) fn unicode_escape(input: Span) -> IResult<Span, char> {
    let code = || alt((preceded(char('+'), hex(6, 6)), hex(4, 4)));
    alt((
        value('\\', char('\\')),
        map_opt(code(), char::from_u32),
        map_opt((code(), preceded(char('\\'), code())), surrogate_pair),
    ))
    .parse(input)
}

pub(super) fn surrogate_pair((high, low): (u32, u32)) -> Option<char> {
    pattern::surrogate_pair((high, low)).and_then(char::from_u32)
}

/// A Transact-SQL string, from which a backslash before a line break is removed with it.
pub(super) fn server_string(token: &str) -> Option<Value<'_>> {
    let quoted = &token[token.find('\'')? + 1..];
    // An odd run of quotes at the end has the closing one.
    let is_closed = (quoted.len() - quoted.trim_end_matches('\'').len()) % 2 == 1;
    let decoded = unescape(&quoted[..quoted.len() - usize::from(is_closed)], &['\\', '\''], |marker, rest, out| {
        if marker == '\\'
            && let Ok((rest, _)) = line_break(Span::new(rest))
        {
            return Some(rest.into_fragment());
        }
        out.push(marker);
        if marker == '\'' { rest.strip_prefix(marker) } else { Some(rest) }
    });
    decoded.map(Value::Text)
}

/// A SQLite number, whose hexadecimal integers are 64 bits in two's complement.
pub(super) fn sqlite_number(token: &str) -> Option<Value<'_>> {
    match Value::number(token)? {
        Value::Integer(bits) if token.contains(['x', 'X']) => Some(Value::Integer((bits as i64).into())),
        other => Some(other),
    }
}

/// The character of `meanings` at the place of `c` in `names`, or else `c`.
pub(super) fn named(c: char, names: &str, meanings: &str) -> char {
    names.chars().zip(meanings.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
}
