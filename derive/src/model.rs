//! What the attributes of an enum say.

use syn::{Expr, Fields, Ident, Lifetime, LitStr, Path, Type};

pub struct Lexer {
    pub name: Ident,
    pub lifetime: Option<Lifetime>,
    pub nomlex: Path,
    pub state: Option<Type>,
    pub trivia: Vec<Rule>,
    /// Functions from a `Grammar` to a `Grammar`.
    pub steps: Vec<Expr>,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Ident,
    pub kind: String,
    pub fields: Fields,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub pattern: Pattern,
    pub ignores_case: bool,
    pub conversion: Option<Conversion>,
    /// Functions from a `Rule` to a `Rule`.
    pub steps: Vec<Expr>,
}

pub enum Pattern {
    Token(LitStr),
    Regex(LitStr),
    Block(Expr),
    /// With the methods of `NomParser` to call, and their arguments.
    Nom(Expr, Vec<(Ident, Expr)>),
}

pub struct Conversion {
    pub function: Expr,
    pub takes_state: bool,
}

impl Rule {
    pub fn new(pattern: Pattern) -> Rule {
        Rule { pattern, ignores_case: false, conversion: None, steps: Vec::new() }
    }

    /// Whether its payload is made in another way than from the token alone.
    pub fn converts(&self) -> bool {
        self.conversion.is_some() || matches!(self.pattern, Pattern::Nom(..))
    }
}

/// `OpenParen` and `open_paren` as `open-paren`.
pub fn kind_of(name: &Ident) -> String {
    let (mut kind, mut previous) = (String::new(), ' ');
    for c in name.to_string().trim_start_matches("r#").chars() {
        kind.extend((c.is_uppercase() && previous.is_lowercase()).then_some('-'));
        kind.extend(if c == '_' { '-' } else { c }.to_lowercase());
        previous = c;
    }
    kind
}
