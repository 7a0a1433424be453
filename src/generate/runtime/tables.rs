//! The tables of this grammar.
#![allow(unused_imports)]

use super::kinds::Kind;
use super::shapes::{Accepts, Change, Effect, Mode, NONE, Rule, Sort, Tag, Verdict};

pub type Text = str;
pub const BYTES: bool = false;
pub const HAS_PASSES: bool = false;
pub const BYTE_ORDER_MARK: Option<Tag> = Some(7);
pub const OVERWORKED: Tag = 6;
pub const TOO_DEEP: Tag = 7;
pub const EOF: Option<Tag> = None;
pub const LAST: Option<Tag> = None;
pub const BACKTRACKING: u64 = 512;
pub const PASS_DEPTH: usize = 256;
pub const SORTS: &[Sort] = &[Sort{kind:Kind::Error,marks:2},Sort{kind:Kind::Space,marks:1},Sort{kind:Kind::Name,marks:0},Sort{kind:Kind::Comment,marks:0},
    Sort{kind:Kind::Comment,marks:4},Sort{kind:Kind::Comment,marks:4},Sort{kind:Kind::Error,marks:6},Sort{kind:Kind::ByteOrderMark,marks:1}];
pub static ERRORS: [&str; 3] = ["no rule matches this text","unclosed `(`, expected `)`","the rules read this text in vain past the limit `backtracking` of 512 steps a byte"];
pub const STACK_SIZE: usize = 0;
pub const WORDS_SIZE: usize = 0;
pub const EFFECTS: &[Effect] = &[Effect{classes:0,change:NONE,misused:0},Effect{classes:NONE,change:NONE,misused:1},Effect{classes:1,change:NONE,misused:2},
    Effect{classes:0,change:NONE,misused:3},Effect{classes:0,change:NONE,misused:4},Effect{classes:0,change:NONE,misused:5},
    Effect{classes:0,change:NONE,misused:6},Effect{classes:NONE,change:NONE,misused:7}];
pub const CHANGES: &[Change] = &[];
pub static CLASSES: [u8; 2] = [0,1];
pub static SPELLINGS: [(&str, bool, u16); 0] = [];
pub const MOST_SPECIAL: usize = 1;
pub const LOOKS_AHEAD: usize = 0;
pub const CLASS_COUNT: usize = 2;
pub static MODES: [Mode; 1] = [Mode{first_wins:false,unmatched:0,unclosed:None,ranks:&[0,1,2]}];
pub static RULES: [Rule; 3] = [Rule{is_preferred:false,at_line_start:false,ahead:&[]},Rule{is_preferred:false,at_line_start:false,ahead:&[]},
    Rule{is_preferred:false,at_line_start:false,ahead:&[]}];
pub static MODE_ROOTS: [u16; 2] = [0,1];
pub const WIDTH: usize = 6;
pub static LOW_CLASSES: [u8; 256] = [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,0,2,3,0,0,0,0,0,0,0,0,0,0,0,0,0,
    0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,4,4,0,0,0,0,0,0,0,0,0,
    0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
    0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
    0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0];
pub static INTERVALS: [u32; 1] = [99];
pub static INTERVAL_CLASSES: [u8; 1] = [0];
pub static CONTEXTS: [u8; 5] = [4,0,0,0,4];
pub const STATE_WORDS: usize = 1;
pub const START_CONTEXTS: usize = 1;
pub const ACCEPT_CONTEXTS: usize = 6;
pub static ROOTS: [u16; 2] = [1,2];
pub const ENDINGS: &[(Tag, u16, Sort)] = &[(1,0,SORTS[1]),(4,0,SORTS[4]),(2,0,SORTS[2]),(3,0,SORTS[3])];
pub static ACCEPTS: [Accepts; 5] = [Accepts{plain:Some((0,Verdict::Tag(1))),special:&[],spelling:0},Accepts{plain:Some((2,Verdict::Tag(4))),special:&[],spelling:0},
    Accepts{plain:Some((1,Verdict::Tag(2))),special:&[],spelling:0},Accepts{plain:None,special:&[(2,Verdict::Handover)],spelling:0},
    Accepts{plain:Some((2,Verdict::Tag(3))),special:&[],spelling:0}];
pub static ACCEPTS_OF: [u16; 54] = [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1,1,1,1,0,2,0,0,0,0,3,3,3,3,3,3,4,4,4,4,4,4,0,0,0,0,0,0,5,5,5,5,5,5];
pub static CELLS: [u16; 54] = [32768,32768,32768,32768,32768,32768,32768,3,4,32768,5,32768,32768,3,4,32768,32768,32768,16384,3,16384,16384,16384,
    16384,4,4,6,8,4,16385,16386,16386,16386,16386,5,16386,32775,32775,32775,32776,32775,32768,7,7,7,8,7,32768,
    16387,16387,16387,16387,16387,16387];
pub static SETS: [[u8; 256]; 1] = [[2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,3,2,2,2,2,2,2,2,0,0,2,2,2,2,2,2,2,2,2,2,2,2,2,
    2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,6,6,2,2,2,2,2,2,2,2,2,
    2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,
    2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,
    2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2,2]];
pub static FOLDED: [(char, char); 0] = [];
