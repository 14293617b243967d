//! The source as parsed modules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::Mutex;

use syn::visit::{self, Visit};

/// The text of each module, by its path, such as `search::run`. The crate's root is `lib`.
pub type Modules = BTreeMap<String, String>;

pub fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// All of `src/`, but for the files that hold only tests.
pub fn real() -> Modules {
    let mut all = Modules::new();
    collect(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        "",
        &mut all,
    );
    all
}

fn collect(folder: &Path, prefix: &str, all: &mut Modules) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        if name.ends_with("tests") || ["main", "testing"].contains(&name) {
            continue;
        }
        if file.is_dir() {
            collect(&file, &format!("{prefix}{name}::"), all);
        } else {
            let path = format!("{prefix}{name}");
            all.insert(
                path.trim_end_matches("::mod").into(),
                fs::read_to_string(&file).unwrap(),
            );
        }
    }
}

/// The real source, with a line added to one module.
pub fn with_line(module: &str, line: &str) -> Modules {
    let mut all = real();
    *all.get_mut(module).unwrap() += line;
    all
}

/// A module's syntax, without its tests.
pub fn parse(text: &str) -> syn::File {
    let mut file = syn::parse_file(text).unwrap();
    file.items
        .retain(|item| !matches!(item, syn::Item::Mod(own) if own.ident == "tests"));
    file
}

/// Every path that a module imports or writes out. Parsing is slow, so each text is parsed once.
pub fn paths(text: &str) -> BTreeSet<Vec<String>> {
    static KNOWN: Mutex<BTreeMap<String, BTreeSet<Vec<String>>>> = Mutex::new(BTreeMap::new());
    let read = || {
        let mut paths = Paths::default();
        paths.visit_file(&parse(text));
        paths.all
    };
    let mut known = KNOWN.lock().unwrap();
    known.entry(text.into()).or_insert_with(read).clone()
}

#[derive(Default)]
struct Paths {
    /// The part of a `use` before the braces that are being read.
    prefix: Vec<String>,
    all: BTreeSet<Vec<String>>,
}

impl Visit<'_> for Paths {
    fn visit_use_tree(&mut self, tree: &syn::UseTree) {
        let name = match tree {
            syn::UseTree::Path(path) => &path.ident,
            syn::UseTree::Name(name) => &name.ident,
            syn::UseTree::Rename(rename) => &rename.ident,
            syn::UseTree::Glob(_) => {
                self.all.insert(self.prefix.clone());
                return;
            }
            syn::UseTree::Group(_) => return visit::visit_use_tree(self, tree),
        };
        self.prefix.push(name.to_string());
        match tree {
            syn::UseTree::Path(path) => self.visit_use_tree(&path.tree),
            _ => _ = self.all.insert(self.prefix.clone()),
        }
        self.prefix.pop();
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|part| part.ident.to_string());
        self.all.insert(names.collect());
        visit::visit_path(self, path);
    }

    /// In an inline module, `super` is the same file.
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let mut inner = Self::default();
        visit::visit_item_mod(&mut inner, module);
        self.all
            .extend(inner.all.into_iter().filter(|path| path[0] != "super"));
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
