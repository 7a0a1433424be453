use nomlex::paint::{STYLE_SHEET, escape_html};
use nomlex::printable;

pub const END_OF_FILE: &str = "</pre>\n";
pub const END_OF_PAGE: &str = "</body>\n</html>\n";

pub fn begin_file(name: &str, is_first: bool) -> String {
    let name = escape_html(&printable(name));
    let head = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{name}</title>\n<style>\n{STYLE_SHEET}{}</style>\n</head>\n<body>\n",
        include_str!("page.css")
    );
    format!("{}<h1>{name}</h1>\n<pre>", if is_first { &head } else { "" })
}
