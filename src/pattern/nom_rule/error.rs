use nom::error::{Error, ErrorKind};
use nom_language::error::{VerboseError, VerboseErrorKind};

/// What a lexer can learn from the error of a nom parser. nom's and nom-language's errors have it.
///
/// An error type of your own works without it, and is then reported by its `Display` if it has one.
/// With it, a `Failure` ends its token at the right place and the diagnostic points there.
///
/// ```
/// struct BadDate<'a> { rest: &'a str, why: &'static str }
///
/// impl nomlex::pattern::ParserError for BadDate<'_> {
///     fn input(&self) -> Option<&str> { Some(self.rest) }
///     fn message(&self) -> Option<String> { Some(self.why.into()) }
/// }
/// ```
pub trait ParserError {
    /// The input at which the parser failed: a slice of the text that it was given.
    fn input(&self) -> Option<&str>;

    /// The combinator that failed. It tells a stream that `take_until` is still searching.
    fn kind(&self) -> Option<ErrorKind> {
        None
    }

    /// What is wrong, without the place. It is asked for only when a diagnostic is made.
    fn message(&self) -> Option<String> {
        self.kind().and_then(describe).map(str::to_owned)
    }
}

impl<I: AsRef<str>> ParserError for Error<I> {
    fn input(&self) -> Option<&str> {
        Some(self.input.as_ref())
    }

    fn kind(&self) -> Option<ErrorKind> {
        Some(self.code)
    }
}

impl<I: AsRef<str>> ParserError for (I, ErrorKind) {
    fn input(&self) -> Option<&str> {
        Some(self.0.as_ref())
    }

    fn kind(&self) -> Option<ErrorKind> {
        Some(self.1)
    }
}

impl<I: AsRef<str>> ParserError for VerboseError<I> {
    fn input(&self) -> Option<&str> {
        self.errors.first().map(|(input, _)| input.as_ref())
    }

    fn kind(&self) -> Option<ErrorKind> {
        match self.errors.first()?.1 {
            VerboseErrorKind::Nom(kind) => Some(kind),
            _ => None,
        }
    }

    fn message(&self) -> Option<String> {
        let parts = self.errors.iter().enumerate().filter_map(|(depth, (_, kind))| match *kind {
            VerboseErrorKind::Context(context) => Some(format!("in {context}")),
            VerboseErrorKind::Char(c) => Some(format!("expected `{c}`")),
            VerboseErrorKind::Nom(kind) if depth == 0 => describe(kind).map(str::to_owned),
            VerboseErrorKind::Nom(_) => None,
        });
        Some(parts.collect::<Vec<String>>().join(", ")).filter(|message| !message.is_empty())
    }
}

/// Most kinds, such as `Tag`, say nothing that the reader of a text could use.
fn describe(kind: ErrorKind) -> Option<&'static str> {
    Some(match kind {
        ErrorKind::Digit => "expected a digit",
        ErrorKind::HexDigit => "expected a hexadecimal digit",
        ErrorKind::OctDigit => "expected an octal digit",
        ErrorKind::BinDigit => "expected a binary digit",
        ErrorKind::Alpha => "expected a letter",
        ErrorKind::AlphaNumeric => "expected a letter or a digit",
        ErrorKind::Space | ErrorKind::MultiSpace => "expected a space",
        ErrorKind::CrLf => "expected a line break",
        ErrorKind::Float => "expected a number",
        ErrorKind::TakeUntil => "the text that would end this never comes",
        ErrorKind::MapRes | ErrorKind::MapOpt | ErrorKind::Verify => "this value is not allowed",
        _ => return None,
    })
}
