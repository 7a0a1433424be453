//! What a token does to those after it.
//!
//! Every token has an [`effect`] on the [`modes`] and on the conditions of the next. Some also leave a *word*: a piece of text
//! that what follows is held against.
//!
//! | Module            | The word is          | It lasts                 | It is looked for          |
//! |-------------------|----------------------|--------------------------|---------------------------|
//! | [`captures`]      | a group of the token | until its mode is popped | by rules with `word`      |
//! | [`here_document`] | the token's value    | until its body has come  | alone on a line           |
//! | [`terminator`]    | the token's value    | until another is named   | at and inside every token |
//!
//! Invariant: the state after a token follows from the state before it, its tag and its text. It holds no offsets.

pub mod captures;
pub mod effect;
pub mod here_document;
pub mod modes;
pub mod terminator;
