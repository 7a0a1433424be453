//! No import runs against the layers of `docs/architecture.md`, no files import each other,
//! and `unsafe` stays in the table and the kernels.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::{files_in, project, read};

const LAYERS: [&[&str]; 10] = [
    &["source"],
    &["token"],
    &["pattern"],
    &["pass"],
    &["grammar"],
    &["lexer"],
    &["tokenizers", "languages"],
    &["registry"],
    &["walker", "complete", "snapshot", "lint", "editor", "paint", "explain", "generate"],
    &["typed", "parse"],
];

const COMPILER_LAYERS: [&[&str]; 6] =
    [&["pattern"], &["spec"], &["automaton"], &["program"], &["build"], &["generate"]];

fn layer_of(layers: &[&[&str]], path: &str) -> Option<usize> {
    let module = path.split(|c: char| !c.is_alphanumeric()).next()?;
    layers.iter().position(|layer| layer.contains(&module))
}

#[test]
fn each_layer_uses_only_those_before_it() {
    assert_layered("src", &LAYERS);
    assert_layered("compiler/src", &COMPILER_LAYERS);
}

fn assert_layered(folder: &str, layers: &[&[&str]]) {
    let mut imports = 0;
    for path in files_in(&project(folder)) {
        let Some(own) = layer_of(layers, path.strip_prefix(project(folder)).unwrap().to_str().unwrap()) else {
            continue;
        };
        for line in code_of(&read(&path)) {
            assert!(
                !line.contains("unsafe ") || ["cells.rs", "avx2.rs", "neon.rs"].iter().any(|file| path.ends_with(file)),
                "{}: {line}",
                path.display()
            );
            // A name from the crate's root would hide which layer it is from. Macros need those, and strings are no code.
            for (_, name) in line
                .match_indices("crate::")
                .map(|(at, _)| line.split_at(at))
                .filter(|(before, _)| !before.ends_with('$') && !before.ends_with("\"use "))
            {
                assert!(
                    layer_of(layers, &name["crate::".len()..]).is_some_and(|used| used <= own),
                    "{}: {line}",
                    path.display()
                );
                imports += 1;
            }
        }
    }
    assert!(imports > 50);
}

/// The lines that are neither comments nor unit tests.
fn code_of(source: &str) -> impl Iterator<Item = &str> {
    source.split("#[cfg(test)]\nmod tests").next().unwrap().lines().filter(|line| !line.trim_start().starts_with("//"))
}

/// Each module's source, by its path from the crate's root.
type Modules = BTreeMap<Vec<String>, String>;

/// Of an item from another package, only the name by which it is known here matters.
fn segments_of(path: &str) -> Vec<String> {
    let path = path.trim();
    let path = match path.split_once(" as ") {
        Some(_) if path.starts_with("nomlex_") => path.replace(" as ", "::"),
        Some((original, _)) => original.to_owned(),
        None => path.to_owned(),
    };
    path.split("::").map(|name| name.trim().to_owned()).collect()
}

/// The paths in `a::{b, c::{d as e}}`.
fn paths_in(tree: &str) -> Vec<Vec<String>> {
    let Some(close) = tree.find('}') else {
        return tree.split(',').filter(|path| !path.trim().is_empty()).map(segments_of).collect();
    };
    let open = tree[..close].rfind('{').unwrap();
    let start = tree[..open].rfind([',', '{']).map_or(0, |at| at + 1);
    let items = tree[open + 1..close].split(',').filter(|item| !item.trim().is_empty());
    let items: Vec<_> = items.map(|item| format!("{}{}", &tree[start..open], item.trim())).collect();
    paths_in(&format!("{}{}{}", &tree[..start], items.join(","), &tree[close + 1..]))
}

/// The paths of a file's `use` items, and those that its code spells out from `super`.
fn imports_of(source: &str) -> Vec<Vec<String>> {
    let code = code_of(source).collect::<Vec<_>>().join("\n");
    let is_item = |before: &str| ["", "pub "].contains(&before.trim_start()) || before.ends_with(") ");
    let starts = code.match_indices("use ").filter(|(at, _)| is_item(code[..*at].rsplit('\n').next().unwrap()));
    let items = starts.map(|(at, word)| code[at + word.len()..].split(';').next().unwrap());
    let spelled = code.match_indices("super::").filter(|(at, _)| !code[..*at].ends_with("use "));
    let spelled =
        spelled.map(|(at, _)| code[at..].split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).next().unwrap());
    // A path with no end is in a string of code that is being generated.
    let spelled = spelled.filter(|path| !path.ends_with("::"));
    items.chain(spelled).flat_map(paths_in).collect()
}

/// The module that defines what `path` names in the module `from`, through any re-exports. `None` is another package.
fn home_of(modules: &Modules, from: &[String], path: &[String]) -> Option<Vec<String>> {
    let Some((first, rest)) = path.split_first() else { return Some(from.to_vec()) };
    let child = [from, std::slice::from_ref(first)].concat();
    match first.as_str() {
        "crate" => home_of(modules, &from[..if from.first().is_some_and(|top| top == "bin") { 2 } else { 0 }], rest),
        "super" => home_of(modules, &from[..from.len() - 1], rest),
        "self" => Some(from.to_vec()),
        "nomlex_compiler" | "nomlex_runtime" => None,
        _ if modules.contains_key(&child) => home_of(modules, &child, rest),
        _ => {
            match imports_of(&modules[from]).into_iter().find(|import| import.len() > 1 && import.last() == Some(first))
            {
                Some(import) => home_of(modules, from, &import),
                None => Some(from.to_vec()),
            }
        }
    }
}

#[test]
fn no_file_imports_itself_by_way_of_others() {
    assert_no_cycle("src", ("lexer::drive::run", "lexer::scan::scanner"));
    assert_no_cycle("compiler/src", ("generate::file", "spec::grammar"));
    assert_no_cycle("runtime/src", ("scan::exact", "scan::contest"));
}

/// `known` is a module with one that it imports, which shows that imports are found.
fn assert_no_cycle(folder: &str, known: (&str, &str)) {
    let module = |path: std::path::PathBuf| {
        let relative = path.strip_prefix(project(folder)).unwrap().with_extension("");
        let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
        (names.filter(|name| !["mod", "lib", "main"].contains(&name.as_str())).collect(), read(path))
    };
    let modules: Modules =
        files_in(&project(folder)).into_iter().filter(|path| path.extension().unwrap() == "rs").map(module).collect();
    let used_by = |(module, source): (&Vec<String>, &String)| {
        let homes = imports_of(source).into_iter().filter_map(|path| home_of(&modules, module, &path));
        (module.join("::"), homes.filter(|home| home != module).map(|home| home.join("::")).collect())
    };
    let mut left: BTreeMap<String, BTreeSet<String>> = modules.iter().map(used_by).collect();
    assert!(left[known.0].contains(known.1));
    // Files that use none of the others, or that none of them uses, go until only cycles are left.
    let is_free = |left: &BTreeMap<String, BTreeSet<String>>, module: &String| {
        !left[module].iter().any(|used| left.contains_key(used)) || !left.values().any(|used| used.contains(module))
    };
    while let Some(free) = left.keys().find(|module| is_free(&left, module)).cloned() {
        left.remove(&free);
    }
    assert_eq!(left.keys().collect::<Vec<_>>(), [""; 0]);
}
