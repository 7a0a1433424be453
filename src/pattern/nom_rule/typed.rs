use std::fmt;
use std::sync::Arc;

use super::attempt::Call;
use super::rule::NomParser;
use crate::pattern::Pattern;
use crate::token::Token;

/// A nom parser as a pattern that also gives each of its tokens' [`output`](Self::output).
/// Made by [`nom_parser!`](crate::nom_parser) with `=> Type`. Give a rule a reference to it.
pub struct TypedParser<F> {
    call: Arc<F>,
    rule: NomParser,
}

impl<F: for<'a> Call<'a> + Send + Sync + 'static> TypedParser<F> {
    #[doc(hidden)]
    pub fn from_call(call: F) -> Self {
        let call = Arc::new(call);
        let shared = call.clone();
        let rule = NomParser::from_call(move |text, details| match details {
            None => Call::call(&*shared, text, None).0.without_output(),
            Some(details) => {
                let (attempt, filled) = Call::call(&*shared, text, Some(std::mem::take(details)));
                *details = filled.unwrap_or_default();
                attempt.without_output()
            }
        });
        TypedParser { call, rule }
    }

    /// As [`NomParser::starts_with`].
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Self {
        TypedParser { rule: self.rule.starts_with(prefix), ..self }
    }

    /// As [`NomParser::lookahead`].
    pub fn lookahead(self, bytes: usize) -> Self {
        TypedParser { rule: self.rule.lookahead(bytes), ..self }
    }

    /// As [`NomParser::counted`].
    pub fn counted(self) -> Self {
        TypedParser { rule: self.rule.counted(), ..self }
    }

    /// As [`NomParser::on_failure`].
    pub fn on_failure(self, message: &str) -> Self {
        TypedParser { rule: self.rule.on_failure(message), ..self }
    }

    /// As [`NomParser::path`].
    pub fn path(self, path: &str) -> Self {
        TypedParser { rule: self.rule.path(path), ..self }
    }

    /// The parser's output for `token`, or `None` if the token is not a match of it.
    ///
    /// A list stores no outputs, so this runs the parser again, with the text after the token in view.
    #[inline]
    pub fn output<'a, K: Copy>(&self, token: &Token<'a, K>) -> Option<<F as Call<'a>>::Output> {
        Call::call(&*self.call, token.onward(), None).0.output_for(token)
    }
}

impl<F> From<&TypedParser<F>> for Pattern {
    fn from(parser: &TypedParser<F>) -> Self {
        parser.rule.clone().into()
    }
}

impl<F> From<TypedParser<F>> for Pattern {
    fn from(parser: TypedParser<F>) -> Self {
        parser.rule.into()
    }
}

impl<F> Clone for TypedParser<F> {
    fn clone(&self) -> Self {
        TypedParser { call: self.call.clone(), rule: self.rule.clone() }
    }
}

impl<F> fmt::Debug for TypedParser<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.fmt(f)
    }
}
