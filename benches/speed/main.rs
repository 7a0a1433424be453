//! Measures nomlex beside its peers, and prints the ratios.
//!
//! `NOMLEX_CORPUS` names the folder of real files; without it the inputs are generated.
//! With `NOMLEX_WRITE_DOCS` set, the figures also go into the docs.

mod against_logos;
mod awkward;
mod chart;
mod command;
mod documents;
mod everyday;
mod inputs;
#[path = "../../examples/json/parser.rs"]
mod json_example;
mod logos_peer;
mod nom_rules;
mod payloads;
mod peers;
mod ready_made;
mod report;
mod scale;
mod suite;

fn main() {
    let project = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let (mut suite, inputs) = (suite::Suite::from_arguments(), inputs::Inputs::load(project));
    against_logos::run(&mut suite, &inputs);
    everyday::run(&mut suite, &inputs);
    nom_rules::run(&mut suite, &inputs);
    documents::run(&mut suite, &inputs);
    scale::run(&mut suite, &inputs);
    ready_made::run(&mut suite, &inputs);
    command::run(&mut suite, &inputs);
    awkward::run(&mut suite);
    let tables = suite.finish();
    if cfg!(nomlex_portable) {
        report::publish(&tables[..1], project, "`cargo bench` with `--cfg nomlex_portable`");
    } else if report::publish(&tables, project, "`cargo bench`") {
        std::fs::write(project.join("docs/speed.svg"), chart::svg(&tables[0])).expect("the chart can be written");
    }
}
