//! A pass of one's own: Go's lexer puts a semicolon at the end of each line whose last token could end a statement.
//! `cargo run --example go_semicolons 'x++ // up'`

use nomlex::pass::{Pass, Sort, Sorts, Step, Texts, Turn};
use nomlex::pattern::{class, delimited, identifier, line_comment, literals, number, quoted};
use nomlex::{Grammar, GrammarError, Rule};

struct Semicolons {
    operands: Sorts,
    closers: Texts,
    trivia: Sorts,
    semicolon: Sort,
}

impl Step for Semicolons {
    /// Whether the last token could end a statement.
    type State = bool;

    fn step(&self, is_due: &mut bool, token: &mut Turn) {
        if !self.trivia.contains(token.sort()) {
            *is_due = self.operands.contains(token.sort()) || self.closers.contains(token);
        } else if *is_due && token.text().contains('\n') {
            *is_due = false;
            token.give_before(self.semicolon);
        }
        token.give(token.sort());
    }

    fn finish(&self, is_due: &mut bool, end: &mut Turn) {
        if *is_due {
            end.give(self.semicolon);
        }
    }
}

fn main() -> Result<(), GrammarError> {
    let semicolons = Pass::new("semicolons", |setup| Semicolons {
        operands: setup.of_kinds(["name", "number", "string"]),
        closers: setup.texts(["break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"]),
        trivia: setup.trivia(),
        semicolon: setup.new_sort("semicolon"),
    });
    let keywords = "break case chan const continue default defer else fallthrough for func go goto if import interface \
                    map package range return select struct switch type var";
    let lexer = Grammar::new("error")
        .rule(Rule::new("space", class(r" \t\r\n").many1()).trivia())
        .rule(Rule::new("comment", line_comment("//").or(delimited("/*", "*/"))).trivia())
        .rule(Rule::new("name", identifier()).keywords(keywords.split(' ').map(|word| (word, "keyword"))))
        .rule(Rule::new("number", number().radix_prefixes(true).separator('_')))
        .rule(Rule::new("string", quoted('"').escape('\\').or(quoted('\'').escape('\\')).or(quoted('`'))))
        .rule(Rule::new("semicolon", ";"))
        .rule(Rule::new("operator", literals(["++", "--", ":=", "==", "!=", "<=", ">=", "&&", "||", "<-"])))
        .rule(Rule::new("operator", class(r"-+*/%&|^<>=!.,:()\[\]{}")))
        .pass(semicolons)
        .build()?;

    let text = std::env::args().nth(1).unwrap_or_else(|| "if a {\n\treturn\n}\nb := a +\n\t1 // one".to_owned());
    let tokens = lexer.tokens(&text).without_trivia();
    let shown: Vec<&str> = tokens.map(|token| if token.kind() == "semicolon" { ";" } else { token.text() }).collect();
    println!("{}", shown.join(" "));
    Ok(())
}
