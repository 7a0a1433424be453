use std::fmt::Write;

use nomlex::{Position, Token, printable};

pub const END_OF_FILE: &str = "</pre>\n";
pub const END_OF_PAGE: &str = "</body>\n</html>\n";

pub fn begin_file(name: &str, is_first: bool) -> String {
    let name = escape(&printable(name));
    let head = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{name}</title>\n<style>\n{}</style>\n</head>\n<body>\n",
        include_str!("page.css")
    );
    format!("{}<h1>{name}</h1>\n<pre>", if is_first { &head } else { "" })
}

pub fn token(out: &mut String, token: &Token, text: &str, position: Position) {
    let class = if token.error().is_some() { "error" } else { token.highlight().name() };
    let about =
        format!("{} at {position}{}", token.kind(), token.error().map_or(String::new(), |error| format!(": {error}")));
    let _ =
        write!(out, "<span class=\"{class}\" data-token=\"{}\">{}</span>", escape(&printable(&about)), escape(text));
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
