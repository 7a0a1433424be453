//! No import runs against the layers of `docs/architecture.md`, and `unsafe` stays in one file.

use crate::support::{files_in, project, read};

const LAYERS: [&[&str]; 9] = [
    &["source"],
    &["token"],
    &["pattern"],
    &["pass"],
    &["grammar"],
    &["lexer"],
    &["tokenizers", "languages"],
    &["registry"],
    &["parse", "walker", "complete", "snapshot", "lint"],
];

fn layer_of(path: &str) -> Option<usize> {
    let module = path.split(|c: char| !c.is_alphanumeric()).next()?;
    LAYERS.iter().position(|layer| layer.contains(&module))
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let mut imports = 0;
    for path in files_in(&project("src")) {
        let Some(own) = layer_of(path.strip_prefix(project("src")).unwrap().to_str().unwrap()) else { continue };
        for line in read(&path).lines().filter(|line| !line.trim_start().starts_with("//")) {
            assert!(!line.contains("unsafe ") || path.ends_with("avx2.rs"), "{}: {line}", path.display());
            // A name from the crate's root would hide which layer it is from. Macros need those.
            for (_, name) in line
                .match_indices("crate::")
                .map(|(at, _)| line.split_at(at))
                .filter(|(before, _)| !before.ends_with('$'))
            {
                assert!(
                    layer_of(&name["crate::".len()..]).is_some_and(|used| used <= own),
                    "{}: {line}",
                    path.display()
                );
                imports += 1;
            }
        }
    }
    assert!(imports > 100);
}
