use nom::Parser;
use nom::combinator::recognize;
use nomlex::pattern::{number, parser};
use nomlex::{Grammar, Rule, Walker};

#[test]
fn read_until_stops_at_the_first_place_which_may_be_here() {
    let mut walker = Walker::new("abcbd");
    assert_eq!(*walker.read_until(["b", "c"]), "a");
    assert_eq!(*walker.read_until(["b"]), "");
    assert_eq!(*walker.read_until(["x"]), "bcbd");
    assert!(walker.is_end());
}

#[test]
fn read_while_goes_on_as_long_as_one_matches() {
    assert_eq!(*Walker::new("112233").read_while(["1", "2"]), "1122");
    assert_eq!(Walker::new("112233").skip_while(["", "1"]).offset(), 2);
}

#[test]
fn counts_are_characters_and_stop_at_the_end() {
    let mut walker = Walker::new("é\r\n😀x");
    assert_eq!((walker.peek(3, 9), walker.peek(9, 1), walker.matches_at(3, ["y", "😀"])), ("😀x", "", true));
    assert_eq!(walker.skip(2).skip(2).position().to_string(), "2:2");
    assert_eq!(*walker.read(9), "x");
}

#[test]
fn walk_restores_the_position_after_each_failure() {
    let tokenizers: [fn(&mut Walker) -> Option<usize>; 2] =
        [|walker| walker.skip(2).matches(["x"]).then_some(0), |walker| Some(walker.read(1).location_offset() + 7)];
    let mut walker = Walker::new("abc");
    assert_eq!((walker.walk(tokenizers), walker.offset()), (Some(7), 1));
}

#[test]
fn a_walker_runs_nom_and_is_a_rule() {
    fn size(walker: &mut Walker) -> Option<()> {
        walker.parse(number()).ok()?;
        walker.matches(["px"]).then(|| _ = walker.skip(2))
    }
    let rule = Rule::new("size", parser(|input| recognize(Walker::parser(size)).parse(input)));
    let lexer = Grammar::new("error").rule(rule).build().unwrap();
    assert_eq!(crate::support::texts(&lexer, "1.5px2em"), ["1.5px", "2em"]);
}
