//! No code looks at a term's constraint or cost without naming every variant. So the compiler lists each place
//! that a new variant must reach.

use syn::visit::{self, Visit};

use crate::modules::{Modules, parse, real, with_line};

const ENUMS: [&str; 2] = ["Constraint", "Cost"];

/// Counts the patterns that name a variant, and those of them that are not in a `match` without a catch-all.
#[derive(Default)]
struct Patterns {
    all: usize,
    partial: usize,
}

fn names_a_variant(pattern: &syn::Pat) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_path(&mut self, path: &syn::Path) {
            self.0 |= path
                .segments
                .iter()
                .any(|part| ENUMS.iter().any(|name| part.ident == name));
        }
    }
    let mut finder = Finder(false);
    finder.visit_pat(pattern);
    finder.0
}

impl Visit<'_> for Patterns {
    fn visit_expr_match(&mut self, expression: &syn::ExprMatch) {
        let arms = &expression.arms;
        let naming = arms.iter().filter(|arm| names_a_variant(&arm.pat)).count();
        self.all += naming;
        if naming < arms.len() {
            self.partial += naming;
        }
        self.visit_expr(&expression.expr);
        for arm in arms {
            self.visit_expr(&arm.body);
        }
    }

    /// Only the patterns of `let` and `if let` come here.
    fn visit_pat(&mut self, pattern: &syn::Pat) {
        self.partial += usize::from(names_a_variant(pattern));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let tokens = call.tokens.to_string();
        let names_one = ENUMS
            .iter()
            .any(|name| tokens.contains(&format!("{name} ::")));
        self.partial += usize::from(call.path.is_ident("matches") && names_one);
        visit::visit_macro(self, call);
    }
}

fn patterns(text: &str) -> Patterns {
    let mut patterns = Patterns::default();
    patterns.visit_file(&parse(text));
    patterns
}

fn modules_with_partial_matches(all: &Modules) -> Vec<&String> {
    all.keys()
        .filter(|module| patterns(&all[*module]).partial > 0)
        .collect()
}

#[test]
fn every_match_on_a_term_names_all_variants() {
    let all = real();
    assert!(patterns(&all["puzzle::verify"]).all >= 3);
    assert_eq!(modules_with_partial_matches(&all), [""; 0]);
    for body in [
        "match cost { Cost::Sum { .. } => {} _ => {} }",
        "if let Constraint::Distinct = constraint {}",
        "let Cost::Sum { .. } = cost else { return };",
        "matches!(cost, Cost::Sorted { .. });",
    ] {
        let faulty = with_line("base::limits", &format!("fn f() {{ {body} }}"));
        assert_eq!(
            modules_with_partial_matches(&faulty),
            ["base::limits"],
            "{body}"
        );
    }
}
