//! What the attributes of an enum say.

use syn::{Expr, Fields, Ident, Lifetime, LitStr, Path, Type};

pub struct Lexer {
    pub name: Ident,
    pub lifetime: Option<Lifetime>,
    pub nomlex: Path,
    pub state: Option<Type>,
    pub error: Option<Type>,
    pub is_like_logos: bool,
    /// Each name with its regex, in which earlier ones have been filled in.
    pub subpatterns: Vec<(String, String)>,
    pub trivia: Vec<Rule>,
    /// Functions from a `Grammar` to a `Grammar`.
    pub steps: Vec<Expr>,
    /// The variants of `Check` that are allowed in the whole grammar.
    pub allowed: Vec<Ident>,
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
    pub is_longest: bool,
    pub priority: Option<Expr>,
    pub read_on: Option<Expr>,
    pub conversion: Option<Conversion>,
    /// Functions from a `Rule` to a `Rule`.
    pub steps: Vec<Expr>,
    /// The variants of `Check` that it allows.
    pub allowed: Vec<Ident>,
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

impl Lexer {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.variants.iter().flat_map(|variant| &variant.rules)
    }

    /// Each rule of trivia with its id, which no variant's rule has.
    pub fn numbered_trivia(&self) -> impl Iterator<Item = (u32, &Rule)> {
        (0..=u32::MAX).rev().zip(&self.trivia)
    }
}

impl Rule {
    pub fn takes_state(&self) -> bool {
        self.conversion.as_ref().is_some_and(|conversion| conversion.takes_state)
    }

    pub fn new(pattern: Pattern) -> Rule {
        Rule {
            pattern,
            ignores_case: false,
            is_longest: false,
            priority: None,
            read_on: None,
            conversion: None,
            steps: Vec::new(),
            allowed: Vec::new(),
        }
    }

    /// Whether its payload is made in another way than from the token alone.
    pub fn converts(&self) -> bool {
        self.conversion.is_some() || matches!(self.pattern, Pattern::Nom(..))
    }
}

/// `OpenParen` and `open_paren` as `open-paren`.
pub fn kind_of(name: &Ident) -> String {
    let mut kind = String::new();
    let mut previous = ' ';
    for c in name.to_string().trim_start_matches("r#").chars() {
        if c.is_uppercase() && previous.is_lowercase() {
            kind.push('-');
        }
        kind.extend(if c == '_' { '-' } else { c }.to_lowercase());
        previous = c;
    }
    kind
}
