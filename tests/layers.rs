//! Imports in `src/` point one way, as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// A folder may import only those before it. Files at the top of `src/` come before all.
const LAYERS: [&str; 10] = [
    "puzzle", "input", "problem", "presolve", "kernel", "search", "study", "store", "output", "cli",
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Each module's path and its code, without tests and comments.
fn modules(folder: &Path) -> BTreeMap<Vec<String>, String> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        if file.is_dir() {
            all.extend(modules(&file));
            continue;
        }
        let stem = file.strip_prefix(source()).unwrap().with_extension("");
        let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
        let path: Vec<String> = names.filter(|name| name != "mod").collect();
        if ["lib", "main", "tests", "testing"].contains(&path[path.len() - 1].as_str()) {
            continue;
        }
        let text = fs::read_to_string(&file).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code: Vec<&str> = lines
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        all.insert(path, code.join("\n"));
    }
    all
}

/// For each module, the modules that it names by `crate::` or `super::`.
fn imports() -> BTreeMap<Vec<String>, BTreeSet<Vec<String>>> {
    let all = modules(&source());
    let mut imports = BTreeMap::new();
    for (path, code) in &all {
        let mut used = BTreeSet::new();
        for (start, base) in [("crate::", &[][..]), ("super::", &path[..path.len() - 1])] {
            for rest in code.split(start).skip(1) {
                let list = rest
                    .strip_prefix('{')
                    .map(|list| list.split('}').next().unwrap());
                for item in list.map_or(vec![rest], |list| list.split(',').collect()) {
                    let mut words = item
                        .trim()
                        .split(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
                    let mut target = base.to_vec();
                    target.extend(words.next().unwrap().split("::").map(String::from));
                    while !all.contains_key(&target) && target.pop().is_some() {}
                    if !target.is_empty() && target != *path {
                        used.insert(target);
                    }
                }
            }
        }
        imports.insert(path.clone(), used);
    }
    imports
}

#[test]
fn no_layer_imports_a_later_one() {
    let layer = |path: &[String]| LAYERS.iter().position(|name| *name == path[0]);
    for (path, used) in imports() {
        for target in used {
            assert!(
                layer(&target) <= layer(&path),
                "{path:?} imports {target:?}"
            );
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    assert!(left.values().flatten().count() > left.len());
    while let Some(leaf) = left
        .keys()
        .find(|path| left[*path].iter().all(|used| !left.contains_key(used)))
    {
        left.remove(&leaf.clone());
    }
    assert!(
        left.is_empty(),
        "these are in or above a circle: {:?}",
        left.keys()
    );
}

#[test]
fn the_command_works_through_the_public_api() {
    for (path, used) in imports().into_iter().filter(|(path, _)| path[0] == "cli") {
        for target in used {
            assert!(
                !LAYERS[1..8].contains(&target[0].as_str()),
                "{path:?} imports {target:?}"
            );
        }
    }
}

#[test]
fn the_library_knows_no_command_line() {
    for (path, code) in modules(&source())
        .into_iter()
        .filter(|(path, _)| path[0] != "cli")
    {
        let has_flag = code
            .split("--")
            .skip(1)
            .any(|rest| rest.starts_with(char::is_lowercase));
        assert!(!has_flag && !code.contains("clap"), "{path:?}");
    }
}
