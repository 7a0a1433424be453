//! The manual says what the product does. Its Rust code runs as doctests.

use nomlex::{Grammar, Limits, Registry};

use crate::support::{files_in, project, read};

fn page(name: &str) -> String {
    read(project("docs").join(name))
}

/// Plays a page's fenced blocks: `file:NAME` writes a file, `append:NAME` adds to it, and `console` runs commands.
#[cfg(feature = "cli")]
#[test]
fn commands_print_what_the_pages_show() {
    for name in ["tutorial.md", "grammar-files.md", "command.md"] {
        let (folder, page, mut commands) = (crate::command::Folder::new(), page(name), 0);
        for (info, body) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            if let Some((_, file)) = info.split_once(" file:") {
                folder.write(file, body);
            } else if let Some((_, file)) = info.split_once(" append:") {
                folder.write(file, format!("{}\n{body}", read(folder.path(file))));
            } else if info == "console" {
                for (arguments, shown) in body.split("$ nomlex ").filter_map(|command| command.split_once('\n')) {
                    // A terminal mixes the two outputs, so each is looked for by itself.
                    let outcome = folder.run(arguments);
                    let rest = shown.replacen(outcome.stderr.trim_end(), "", 1);
                    let lines =
                        |text: &str| text.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
                    assert!(shown.contains(outcome.stderr.trim_end()), "{name}: {}", outcome.stderr);
                    assert_eq!(lines(&outcome.stdout), lines(&rest), "{name}");
                    commands += 1;
                }
            }
        }
        assert!(commands > 0, "{name}");
    }
}

#[test]
fn the_reference_names_every_key_and_decoder() {
    let reference = page("grammar-files.md");
    let in_rule = ["", "quoted.", "delimited.", "paired.", "number.", "identifier.", "here_document.", "terminator."]
        .map(|table| format!("[[rule]]\n{table}zzzz = 1"));
    let elsewhere = [
        "",
        "modes.a.",
        "limits.",
        "escapes.a.",
        "[[escapes.a.codes]]\n",
        "[[pass]]\n",
        "[[pass]]\nindentation.",
        "[[example]]\n",
    ];
    let values = ["[[rule]]\nregex = 'a'\nvalue = 'zzzz'".to_owned()];
    for file in in_rule.into_iter().chain(elsewhere.map(|table| format!("{table}zzzz = 1"))).chain(values) {
        let error = Grammar::from_toml(&file).unwrap_err();
        let unknown = error.diagnostics().iter().find(|mistake| mistake.message().ends_with("`zzzz`")).unwrap();
        let known: Vec<_> = unknown.help().unwrap().split('`').skip(1).step_by(2).collect();
        assert!(known.len() > 1, "{unknown}");
        known.iter().for_each(|key| assert!(reference.contains(&format!("`{key}")), "{key} is not in the reference"));
    }
}

#[test]
fn the_limits_table_has_the_defaults() {
    let (table, defaults) = (page("input.md").replace(',', ""), format!("{:#?}", Limits::default()));
    let limits: Vec<_> = defaults.lines().filter_map(|line| line.trim_matches([' ', ',']).split_once(": ")).collect();
    assert_eq!(limits.len(), 9);
    limits.iter().for_each(|(name, default)| assert!(table.contains(&format!("| `{name}` | {default} |")), "{name}"));
}

#[test]
fn the_languages_table_has_each_grammars_extensions() {
    let table = page("languages.md");
    for info in Registry::new().list().iter().filter(|info| !info.extensions.is_empty()) {
        assert!(table.contains(&format!("| `{}` | {} |", info.name, info.extensions.join(", "))), "{}", info.name);
    }
}

#[test]
fn links_lead_to_files() {
    for path in files_in(&project("docs"))
        .into_iter()
        .filter(|path| path.extension().unwrap() == "md")
        .chain([project("README.md")])
    {
        let text = read(&path);
        for target in text.split("](").skip(1).filter_map(|link| link.split([')', '#']).next()) {
            assert!(path.parent().unwrap().join(target).exists(), "{}: {target}", path.display());
        }
    }
}
