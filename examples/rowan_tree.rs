//! Kinds with their trivia in a lossless rowan tree: `cargo run --example rowan_tree '(add 1 ; why'`

use nomlex::Lex;
use nomlex::pattern::{identifier, line_comment, whitespace};
use nomlex_derive::Lex;
use rowan::{GreenNodeBuilder, SyntaxKind, SyntaxNode};

/// Rules can make some kinds trivia, and the kinds of nodes need no rules.
#[derive(Lex, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    #[pattern(whitespace(), rule = |rule| rule.trivia())]
    Space,
    #[pattern(line_comment(";"), rule = |rule| rule.trivia())]
    Comment,
    #[pattern(identifier().also_first("0123456789"))]
    Atom,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    Error,
    List,
    Root,
}

impl rowan::Language for Kind {
    type Kind = Kind;

    fn kind_from_raw(raw: SyntaxKind) -> Kind {
        use Kind::*;
        [Space, Comment, Atom, Open, Close, Error, List, Root][usize::from(raw.0)]
    }

    fn kind_to_raw(kind: Kind) -> SyntaxKind {
        SyntaxKind(kind as u16)
    }
}

fn parse(text: &str) -> SyntaxNode<Kind> {
    // rowan drops a tree by recursion.
    const DEEPEST: usize = 200;
    let index = |name: &str| Kind::KINDS.iter().position(|&kind| kind == name).unwrap_or(Kind::Error as usize);
    let lexer = Kind::lexer().map_kinds(|name| SyntaxKind(index(name) as u16));
    let (mut tree, mut depth) = (GreenNodeBuilder::new(), 0);
    tree.start_node(SyntaxKind(Kind::Root as u16));
    for token in lexer.tokens(text) {
        if token.text() == "(" && depth < DEEPEST {
            tree.start_node(SyntaxKind(Kind::List as u16));
            depth += 1;
        }
        tree.token(token.kind(), token.text());
        if token.text() == ")" && depth > 0 {
            tree.finish_node();
            depth -= 1;
        }
    }
    (0..=depth).for_each(|_| tree.finish_node());
    SyntaxNode::new_root(tree.finish())
}

fn main() {
    print!("{:#?}", parse(&std::env::args().nth(1).unwrap_or_default()));
}
