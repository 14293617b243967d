//! The cases that comments say set a constant are in `benches/hits/`.

use crate::modules::{Modules, read, real, with_line};

fn faults(all: &Modules) -> Vec<String> {
    let bench = read("benches/hits/main.rs") + &read("benches/hits/rules.rs");
    let mut faults = Vec::new();
    for (module, text) in all {
        let cases = text.split("`hit/").skip(1);
        let cases: Vec<&str> = cases.map(|rest| rest.split('`').next().unwrap()).collect();
        if cases.is_empty() && text.contains("benches/hits/") {
            faults.push(format!("{module} names no case"));
        }
        for case in cases {
            if !bench.contains(&format!("\"{case}\",")) {
                faults.push(format!("{module} names {case}"));
            }
        }
    }
    faults
}

#[test]
fn each_case_that_sets_a_constant_is_benchmarked() {
    assert_eq!(faults(&real()), [""; 0]);
    let unknown = with_line("base::limits", "// Set by `hit/magic:77`.");
    assert_eq!(faults(&unknown), ["base::limits names magic:77"]);
    let vague = with_line("base::limits", "// Set by `benches/hits/`.");
    assert_eq!(faults(&vague), ["base::limits names no case"]);
}
