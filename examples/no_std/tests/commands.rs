use no_std_example::{Command, Expected, parse};

const HOW: &str = "nomlex generate -g commands.toml -o THIS_FILE";

#[test]
fn the_lexer_is_fresh() {
    let grammar = nomlex::Grammar::from_toml(include_str!("../commands.toml")).unwrap();
    let source = grammar.generate(&nomlex::generate::Options::new().regenerate_with(HOW)).unwrap();
    assert!(source == include_str!("../src/lexer.rs"), "src/lexer.rs is stale: run `{HOW}`");
}

#[test]
fn commands_are_run_up_to_the_first_mistake() {
    let mut commands = Vec::new();
    let outcome = parse("led 3 on; # warm up\nwait 250; led 300 off", |command| commands.push(command));
    assert_eq!(commands, [Command::Led(3, true), Command::Wait(250)]);
    assert_eq!(outcome, Err(Expected("a number in range", 34..37)));
}
