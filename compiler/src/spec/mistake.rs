//! What is wrong with a spec, for its maker to report at its own place.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub site: Site,
    pub message: String,
    pub help: Option<Help>,
}

/// Rules and modes are named by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Grammar,
    Rule(usize),
    /// What the rule does to the modes.
    Change(usize),
    Mode(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Help {
    Text(String),
    /// No mode has this name, and one may have a name like it.
    UnknownMode(String),
}

impl Mistake {
    pub fn new(site: Site, message: impl Into<String>) -> Mistake {
        Mistake { site, message: message.into(), help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Mistake {
        Mistake { help: Some(Help::Text(help.into())), ..self }
    }
}
