//! The parts that are the same in every generated lexer. They use `core` alone, in edition 2021.
//!
//! This module is only there to have them compiled and linted. `kinds`, `tables` and `code` are what differs between
//! lexers: here they are those of `sample.toml`, and `NOMLEX_WRITE_DOCS=1 cargo test --lib sample` writes them again.
#![allow(dead_code, reason = "each grammar needs only some of it")]

mod blocks;
mod by_nom;
#[rustfmt::skip]
mod code;
mod exact;
mod fast;
#[rustfmt::skip]
mod kinds;
pub(super) mod lexer;
mod scanner;
mod shapes;
mod stages;
#[rustfmt::skip]
mod tables;
mod text;
mod threads;
mod trails;
