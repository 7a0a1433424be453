//! Grammars in folders, on disk and in a registry.

use std::path::Path;

use nomlex::Registry;

use crate::support::kinds;

/// Each names the others in another way.
const FILES: [(&str, &str); 7] = [
    ("common.toml", "extensions = ['x']\nrule = [{ kind = 'outer', literal = 'a' }]"),
    ("base/common.toml", "extensions = ['x']\nrule = [{ kind = 'inner', literal = 'a' }]"),
    ("base/words.toml", "extends = 'common'\nrule = [{ kind = 'word', literal = 'b' }]"),
    ("base/with-suffix.toml", "rule = [{ include = './words.toml' }]"),
    ("dialects/deep/far.toml", "extends = '../../base/words'"),
    ("main.toml", "extends = 'base/words'"),
    ("other.toml", "extends = 'base/with-suffix'"),
];

fn write(folder: &Path, files: &[(&str, &str)]) {
    for (name, text) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
}

fn kinds_by(registry: &Registry, name: &str) -> Vec<&'static str> {
    kinds(&registry.grammar(name).unwrap_or_else(|error| panic!("{error}")).build().unwrap(), "ab")
}

fn own_names(registry: &Registry) -> Vec<String> {
    let built_in = Registry::new().list();
    registry.list().into_iter().filter(|info| !built_in.contains(info)).map(|info| info.name).collect()
}

#[test]
fn a_folder_means_the_same_on_disk_added_as_a_folder_and_added_as_texts() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &FILES);
    let [mut of_folder, mut of_paths, mut of_names] = [(); 3].map(|()| Registry::new());
    of_folder.add_path(folder.path()).unwrap();
    for (path, text) in FILES {
        of_paths.add_toml(path, text).unwrap();
        of_names.add_toml(path.trim_end_matches(".toml"), text).unwrap();
    }
    for (path, _) in &FILES[2..] {
        let name = path.trim_end_matches(".toml");
        assert_eq!(kinds_by(&Registry::new(), folder.path().join(name).to_str().unwrap()), ["inner", "word"]);
        for registry in [&of_folder, &of_paths, &of_names] {
            assert_eq!([kinds_by(registry, name), kinds_by(registry, path)], [["inner", "word"]; 2], "{path}");
        }
    }
    assert_eq!(of_folder.name_for_extension("x"), Some("common"));
    assert_eq!(kinds_by(&of_paths, "common"), ["outer", "error"]);
}

#[test]
fn a_file_that_is_read_from_disk_finds_the_names_of_the_registry_before_its_neighbours() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &FILES);
    write(folder.path(), &[("by-file.toml", "extends = 'base/words.toml'")]);
    let mut registry = Registry::new();
    registry.add_path(folder.path()).unwrap();
    assert_eq!(kinds_by(&registry, "by-file"), ["outer", "word"]);
}

#[test]
fn a_text_that_is_added_as_a_path_has_that_path_in_its_mistakes() {
    let mut registry = Registry::new();
    registry.add_toml("a/b.toml", "extends = 'c.toml'").unwrap();
    registry.add_toml("a/c.toml", "extends = 'b.toml'").unwrap();
    let error = registry.grammar("a/b.toml").unwrap_err().to_string();
    assert!(error.contains("a/b.toml -> a/c.toml -> a/b.toml"), "{error}");
}

#[test]
fn only_grammars_are_taken_from_inner_folders() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = FILES[0].1;
    write(folder.path(), &[("a.toml", grammar), ("x/y/b.TOML", grammar), ("x/json.toml", grammar)]);
    write(folder.path(), &[("target/c.toml", grammar), ("x/target/c.toml", grammar), (".git/c.toml", grammar)]);
    write(
        folder.path(),
        &[("x/Cargo.toml", "["), ("x/settings.toml", "description = 'a'"), ("rust.toml", "width = 1")],
    );
    #[cfg(unix)]
    for (link, target) in [("x/loop", ""), ("alias", "x/y")] {
        std::os::unix::fs::symlink(folder.path().join(target), folder.path().join(link)).unwrap();
    }
    let mut registry = Registry::new();
    registry.add_path(folder.path()).unwrap();
    assert_eq!(own_names(&registry), ["a", "x/json", "x/y/b"]);

    write(folder.path(), &[("x/broken.toml", "rule = [")]);
    assert!(Registry::new().add_path(folder.path()).unwrap_err().to_string().contains("broken.toml"));
}
