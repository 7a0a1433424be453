//! The user's own nom parsers as patterns.

pub mod attempt;
mod erased;
mod error;
mod read_on;
mod rule;
mod typed;

pub use error::ParserError;
pub use read_on::Length;
pub use rule::{NomParser, parser};
pub use typed::TypedParser;

pub(crate) use erased::Erased;
pub(crate) use read_on::read_on;
pub(crate) use rule::text_parser;

/// Any nom parser as a pattern: a function, a closure or a combinator expression, over `&str` or
/// [`Span`](crate::Span), with any output and any error type.
///
/// It gives a [`NomParser`](crate::pattern::NomParser). With `=> Type` after the parser it gives a
/// [`TypedParser`](crate::pattern::TypedParser), which has each token's output too.
///
/// ```
/// use nom::{IResult, Parser, bytes::complete::tag, character::complete::{alpha1, char, u32}, sequence::preceded};
/// use nomlex::{Grammar, Rule, nom_parser};
///
/// fn size(input: &str) -> IResult<&str, (u32, &str)> {
///     (u32, alpha1).parse(input)
/// }
///
/// let size = nom_parser!(size => (u32, &str));
/// let sigil = String::from("$");
/// let lexer = Grammar::new("error")
///     .rule(Rule::new("size", &size))
///     .rule(Rule::new("tag", nom_parser!(preceded(char('#'), alpha1)).starts_with("#")))
///     .rule(Rule::new("variable", nom_parser!(|input: &str| (tag(&*sigil), alpha1).parse(input))))
///     .build()?;
/// let outputs: Vec<_> = lexer.tokens("12px#a$b").map(|token| size.output(&token)).collect();
/// assert_eq!(outputs, [Some((12, "px")), None, None]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
///
/// The expression is evaluated at each call, as a combinator is tied to the lifetime of one input, and what it
/// names is moved into the pattern. One that is generic gets `&str` and nom's own error. The parser must be pure,
/// as the lexer also calls it on guesses. Its `Failure` is a token with an error, whose diagnostic says
/// what the [error](crate::pattern::ParserError) says.
#[macro_export]
macro_rules! nom_parser {
    // A closure's own annotations would make its input live for less time than its result.
    ($(move)? |$input:ident $(: $type:ty)?| -> $result:ty $body:block $(=> $output:ty)? $(,)?) => {
        $crate::nom_parser!({ |$input| { $(let $input: $type = $input;)? let __result: $result = $body; __result } } $(=> $output)?)
    };
    ($(move)? |$input:ident $(: $type:ty)?| $body:expr $(=> $output:ty)? $(,)?) => {
        $crate::nom_parser!({ |$input| { $(let $input: $type = $input;)? $body } } $(=> $output)?)
    };
    ($parser:ident $(=> $output:ty)? $(,)?) => {
        $crate::nom_parser!(&$parser $(=> $output)?)
    };
    (@attempt $parser:expr, $text:ident, $details:ident) => {{
        #[allow(unused_imports)]
        use $crate::pattern::attempt::{DisplayedError as _, KnownError as _, SilentError as _, SpanInput as _};
        let mut __parser = $parser;
        let __input = $crate::pattern::attempt::InputOf::parser(&__parser).wrap($text);
        let __result = $crate::nom::Parser::parse_complete(&mut __parser, __input);
        let __reader = $crate::pattern::attempt::ErrorOf::result(&__result).reader();
        $crate::pattern::attempt::Attempt::of($text, __result, __reader, $details)
    }};
    ($parser:expr $(,)?) => {
        $crate::pattern::NomParser::from_call(move |__text, __details| {
            $crate::nom_parser!(@attempt $parser, __text, __details).without_output()
        })
    };
    ($parser:expr => $output:ty $(,)?) => {{
        use $crate::pattern::attempt::{Attempt as __Attempt, Details as __Details};
        // The output's elided lifetimes become the text's by way of this bound.
        fn __typed<F: ::core::ops::Fn(&::core::primitive::str, ::core::option::Option<__Details>) -> (__Attempt<$output>, ::core::option::Option<__Details>)>(__call: F) -> F {
            __call
        }
        $crate::pattern::TypedParser::from_call(__typed(move |__text, mut __wanted| {
            let __details = __wanted.as_mut();
            ($crate::nom_parser!(@attempt $parser, __text, __details), __wanted)
        }))
    }};
}

/// The output of `parser` for a token that it has matched, or `None`. It takes what [`nom_parser!`](crate::nom_parser) takes.
///
/// This is [`TypedParser::output`](crate::pattern::TypedParser::output) for where the pattern is not at hand.
///
/// ```
/// use nomlex::{Grammar, Rule, nom::character::complete::u8, nom_output, nom_parser};
///
/// let lexer = Grammar::new("error").rule(Rule::new("byte", nom_parser!(u8))).build()?;
/// assert_eq!(nom_output!(u8, lexer.tokens("42").next().unwrap()), Some(42));
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[macro_export]
macro_rules! nom_output {
    ($(move)? |$input:ident $(: $type:ty)?| -> $result:ty $body:block, $token:expr $(,)?) => {
        $crate::nom_output!({ |$input| { $(let $input: $type = $input;)? let __result: $result = $body; __result } }, $token)
    };
    ($(move)? |$input:ident $(: $type:ty)?| $body:expr, $token:expr $(,)?) => {
        $crate::nom_output!({ |$input| { $(let $input: $type = $input;)? $body } }, $token)
    };
    ($parser:ident, $token:expr $(,)?) => {
        $crate::nom_output!(&$parser, $token)
    };
    ($parser:expr, $token:expr $(,)?) => {{
        let __token = &$token;
let __text = __token.onward();
let __details = ::core::option::Option::None;
        $crate::nom_parser!(@attempt $parser, __text, __details).output_for(__token)
    }};
}
