//! Imports point one way.

use std::collections::{BTreeMap, BTreeSet};

use crate::modules::{Modules, paths, read, real, with_line};

/// The folders in the order of the table in `docs/architecture.md`.
fn layers() -> Vec<String> {
    let page = read("docs/architecture.md");
    let folder = |line: &str| Some(line.strip_prefix("| `")?.split_once("/` |")?.0.to_owned());
    page.lines().filter_map(folder).collect()
}

/// The stages of `input`, each of which uses only those before it.
const INPUT_STAGES: [&str; 5] = [
    "input::text",
    "input::unused",
    "input::grid",
    "input::file",
    "input::open",
];

fn top(module: &str) -> &str {
    module.split("::").next().unwrap()
}

fn is_folder(all: &Modules, name: &str) -> bool {
    all.keys()
        .any(|module| module.starts_with(&format!("{name}::")))
}

/// For each module, the modules that it names by `crate::` or `super::`. A name at the crate's root counts as
/// `lib`.
fn imports(all: &Modules) -> BTreeMap<&str, BTreeSet<String>> {
    let of_module = |module: &str, text: &str| {
        let mut used = BTreeSet::new();
        for path in paths(text) {
            let mut target: Vec<&str> = match path[0].as_str() {
                "crate" => Vec::new(),
                "super" => module.split("::").collect(),
                _ => continue,
            };
            target.pop();
            target.extend(path[1..].iter().map(String::as_str));
            while !all.contains_key(&target.join("::")) && target.pop().is_some() {}
            used.insert(if target.is_empty() {
                "lib".into()
            } else {
                target.join("::")
            });
        }
        used.remove(module);
        used
    };
    all.iter()
        .map(|(module, text)| (module.as_str(), of_module(module, text)))
        .collect()
}

fn upward_imports(all: &Modules) -> Vec<String> {
    let layers = layers();
    let mut faults = Vec::new();
    for (module, used) in imports(all) {
        // The root exports all that comes before `commands`.
        let layer = |module: &str| match top(module) {
            "lib" => layers.iter().position(|name| name == "commands"),
            folder => layers.iter().position(|name| name == folder),
        };
        let stage = |module: &str| {
            INPUT_STAGES
                .iter()
                .position(|stage| module.starts_with(stage))
        };
        for target in used {
            let is_later_stage = stage(module).is_some() && stage(&target) > stage(module);
            if layer(&target) > layer(module) || is_later_stage {
                faults.push(format!("{module} imports {target}"));
            }
        }
    }
    faults
}

/// The modules that are in a circle of imports, or that import one.
fn circles(all: &Modules) -> Vec<&str> {
    let mut left = imports(all);
    loop {
        let is_leaf = |module: &&str| {
            left[module]
                .iter()
                .all(|used| !left.contains_key(used.as_str()))
        };
        match left.keys().copied().find(is_leaf) {
            Some(leaf) => left.remove(leaf),
            None => return left.into_keys().collect(),
        };
    }
}

/// The command may use the public API, `commands` and `base`.
fn private_imports_of_the_command(all: &Modules) -> Vec<String> {
    let is_private = |target: &String| {
        is_folder(all, top(target)) && !["base", "cli", "commands"].contains(&top(target))
    };
    let own = imports(all)
        .into_iter()
        .filter(|(module, _)| top(module) == "cli");
    own.flat_map(|(_, used)| used).filter(is_private).collect()
}

fn modules_that_know_the_command_line(all: &Modules) -> Vec<&String> {
    let knows = |text: &str| {
        let code = text.lines().take_while(|line| *line != "mod tests {");
        let mut code = code.filter(|line| !line.trim_start().starts_with("//"));
        let has_flag = |line: &str| {
            line.split("--")
                .skip(1)
                .any(|rest| rest.starts_with(char::is_lowercase))
        };
        code.any(|line| has_flag(line) || line.contains("clap"))
    };
    let library = all.keys().filter(|module| top(module) != "cli");
    library.filter(|module| knows(&all[*module])).collect()
}

#[test]
fn the_architecture_page_lists_every_folder() {
    let all = real();
    let folders: BTreeSet<&str> = all
        .keys()
        .map(|module| top(module))
        .filter(|name| is_folder(&all, name))
        .collect();
    assert_eq!(
        layers().iter().map(String::as_str).collect::<BTreeSet<_>>(),
        folders
    );
}

#[test]
fn no_layer_imports_a_later_one() {
    assert_eq!(upward_imports(&real()), [""; 0]);
    for (module, line, fault) in [
        (
            "puzzle::spec",
            "use crate::{base::limits, search::Solver};",
            "search",
        ),
        ("search::run", "fn f(_: crate::Bench) {}", "lib"),
        (
            "base::words",
            "use crate::puzzle::groups::rows;",
            "puzzle::groups",
        ),
        (
            "input::text::line",
            "use crate::input::grid::table;",
            "input::grid::table",
        ),
    ] {
        assert_eq!(
            upward_imports(&with_line(module, line)),
            [format!("{module} imports {fault}")]
        );
    }
}

#[test]
fn the_tempering_comes_before_all_that_knows_a_puzzle() {
    assert_eq!(layers()[..3], ["base", "math", "tempering"]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(circles(&real()), [""; 0]);
    let faulty = with_line("tempering::ensemble", "use super::sampler::Sampler;");
    assert!(circles(&faulty).contains(&"tempering::ensemble"));
}

#[test]
fn the_command_works_through_the_public_api() {
    assert_eq!(private_imports_of_the_command(&real()), [""; 0]);
    let faulty = with_line("cli::solve", "use crate::output::grid;");
    assert_eq!(private_imports_of_the_command(&faulty), ["output::grid"]);
}

#[test]
fn the_library_knows_no_command_line() {
    assert!(modules_that_know_the_command_line(&real()).is_empty());
    let faulty = with_line("base::limits", r#"const HINT: &str = "try --seed";"#);
    assert_eq!(
        modules_that_know_the_command_line(&faulty),
        ["base::limits"]
    );
}
