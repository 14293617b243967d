//! Lays grids over a spec: their givens, maps, boxes and rules. What a grid states is used, or refused by name.

use itertools::Itertools;

use crate::base::error::{At, Result, fail};
use crate::base::message::option::{BLOCKS, IGNORE_UNUSED, REGIONS, WITH};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::unused::{HOW_TO_STATE, Meaning};
use crate::puzzle::{Family, Grid, Spec};

/// Calls `work` on each grid, and puts the grid's source before an error.
pub fn each(grids: &[&ParsedGrid], mut work: impl FnMut(&ParsedGrid) -> Result<()>) -> Result<()> {
    grids.iter().try_for_each(|parsed| match &parsed.source {
        Some(source) => work(parsed).at(source),
        None => work(parsed),
    })
}

/// The givens of `spec` and of the grids, which must agree. `spec` has the rules of the grids already.
pub fn givens(spec: &Spec, grids: &[&ParsedGrid], ignores_unused: bool) -> Result<Grid> {
    let has_givens = |parsed: &&&ParsedGrid| parsed.cells.iter().any(Option::is_some);
    let with_givens = grids.iter().filter(has_givens);
    if !with_givens.map(|own| own.symbols.from_zero).all_equal() {
        fail!(
            "the digits of one grid of givens start at 0, and those of another may not; join them in one grid"
        );
    }
    let mut givens = spec.givens.clone();
    each(grids, |parsed| {
        if spec.has_usual_digits() && spec.shape.is_square() && !spec.is_overlapping() {
            parsed.check_plausible()?;
        }
        if spec.has_digits() && !ignores_unused {
            check_findings(parsed, spec)?;
        }
        add_givens(&mut givens, parsed)
    })?;
    Ok(givens)
}

fn add_givens(givens: &mut Grid, parsed: &ParsedGrid) -> Result<()> {
    for (cell, (given, &new)) in givens.iter_mut().zip(&parsed.cells).enumerate() {
        if let Some((old, new)) = given.zip(new).filter(|(old, new)| old != new) {
            let place = parsed.shape.name(cell);
            fail!("{place} is given as both {old} and {new}");
        }
        *given = given.or(new);
    }
    Ok(())
}

/// Takes over a grid's map, boxes and properties, which must agree with what is stated already.
pub fn add_rules(spec: &mut Spec, parsed: &ParsedGrid) -> Result<()> {
    spec.with.extend(&parsed.with);
    spec.rules.extend(parsed.rules.iter().cloned());
    if let Some(map) = &parsed.regions
        && spec.regions.get_or_insert_with(|| map.clone()) != map
    {
        fail!("this puzzle has a map of its own, which differs from the {REGIONS} given");
    }
    match (parsed.boxes, spec.blocks) {
        // Between the cells of a jigsaw, regular borders only guide the eye.
        _ if spec.regions.is_some() || spec.is_overlapping() => {}
        (Some(boxes), Some(stated)) if stated != boxes => {
            fail!("its borders draw boxes of {boxes}, but {BLOCKS} is {stated}")
        }
        (boxes, None) if spec.family == Some(Family::Sudoku) => spec.blocks = boxes,
        _ => {}
    }
    Ok(())
}

/// Refuses a grid whose file states a rule that `spec` lacks.
fn check_findings(parsed: &ParsedGrid, spec: &Spec) -> Result<()> {
    let lacks_map = spec.regions.is_none();
    for finding in parsed.findings.iter() {
        let name = &finding.name;
        let remedy = match finding.meaning {
            Meaning::OddBorders if lacks_map && !spec.has_users_terms() => {
                fail!("{name}; if it is a jigsaw, give its map below it or with {REGIONS}")
            }
            Meaning::StatesRule(Some(property)) if !spec.with.contains(&property) => {
                format!("add {WITH} {property}")
            }
            Meaning::StatesRule(None) if !spec.has_users_terms() && parsed.rules.is_empty() => {
                HOW_TO_STATE.into()
            }
            Meaning::UnknownConstraint => HOW_TO_STATE.into(),
            Meaning::StatesRegions if lacks_map => format!("give the map with {REGIONS}"),
            _ => continue,
        };
        fail!(
            "{finding} states a rule that is not read from here; {remedy}; {IGNORE_UNUSED} solves without it"
        );
    }
    Ok(())
}
