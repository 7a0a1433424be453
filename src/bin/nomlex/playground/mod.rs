//! A page in the browser that shows a grammar's tokens as it is edited.

mod examples;
mod file;
mod offsets;
mod reach;
mod server;
mod workbench;

use std::io::{self, Write};
use std::path::Path;

use nomlex::Registry;

use crate::arguments::Playground;
use crate::report::Report;
use file::GrammarFile;
use workbench::Workbench;

pub fn run(registry: Registry, arguments: &Playground, report: &mut Report) -> io::Result<()> {
    let started =
        workbench(registry, arguments.grammar.as_deref()).and_then(|bench| server::start(bench, arguments.port));
    let Ok((address, server)) = started.map_err(|why| report.trouble(&why)) else { return Ok(()) };
    writeln!(io::stdout(), "{address}")?;
    // A caller that wanted only the address may have closed the pipe, and the server goes on.
    let _ = writeln!(io::stdout(), "The playground is at this address until you press Ctrl-C.");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        let _ = writeln!(io::stdout(), "No browser could be started, so open it yourself.");
    }
    server.join()
}

fn workbench(registry: Registry, named: Option<&str>) -> Result<Workbench, String> {
    let Some(name) = named.filter(|name| registry.source(name).is_none()) else {
        return Workbench::new(registry, named, None);
    };
    let is_new_file = Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let paths = [name.to_owned(), format!("{name}.toml")];
    match paths.iter().find(|path| is_new_file || Path::new(path).is_file()) {
        Some(path) => Workbench::new(registry, None, Some(GrammarFile::new(Path::new(path))?)),
        None => {
            let error = registry.grammar(name).err();
            Err(error.map_or(format!("{name} is no grammar file"), |error| {
                let mistake = &error.diagnostics()[0];
                mistake.help().map_or(mistake.message().to_owned(), |help| format!("{}: {help}", mistake.message()))
            }))
        }
    }
}
