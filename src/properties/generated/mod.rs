//! Generated lexers against the engine. Each test compiles all of its lexers into one program.

mod hard;
mod harness;
mod parsers;
mod random;
mod summary;
