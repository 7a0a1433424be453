//! Splits HTML into start tags, end tags and text by hand: `cargo run --example html_walker '<p>a < b</p>'`

use nomlex::Walker;

#[derive(Debug)]
#[expect(dead_code, reason = "the fields are only printed")]
enum Piece<'a> {
    StartTag(&'a str),
    EndTag(&'a str),
    Text(&'a str),
}

fn end_tag<'a>(walker: &mut Walker<'a>) -> Option<Piece<'a>> {
    walker.matches(["</"]).then(|| inside_tag(walker.skip(2)))?.map(Piece::EndTag)
}

fn start_tag<'a>(walker: &mut Walker<'a>) -> Option<Piece<'a>> {
    walker.matches(["<"]).then(|| inside_tag(walker.skip(1)))?.map(Piece::StartTag)
}

fn inside_tag<'a>(walker: &mut Walker<'a>) -> Option<&'a str> {
    walker.peek(0, 1).starts_with(char::is_alphabetic).then_some(())?;
    let inside = walker.read_until(["<", ">"]);
    (*walker.read(1).fragment() == ">").then_some(inside.into_fragment())
}

/// A `<` that starts no tag is text.
fn text<'a>(walker: &mut Walker<'a>) -> Option<Piece<'a>> {
    let (rest, start) = (walker.remainder().into_fragment(), walker.offset());
    walker.skip(1).skip_until(["<"]);
    (!rest.is_empty()).then(|| Piece::Text(&rest[..walker.offset() - start]))
}

fn main() {
    let html = std::env::args().nth(1).unwrap_or_else(|| "<p class=note>Hello, <b>world</b></p>".to_owned());
    let mut walker = Walker::new(html.as_str());
    while let Some(piece) = walker.walk([end_tag, start_tag, text]) {
        println!("{piece:?}");
    }
}
