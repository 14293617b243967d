//! A depth-first walk through a part of the tree of guesses: try a rank in a cell, and then rule it out.

use super::bound::Bound;
use super::node::{Node, Rank, Root, Weights};

/// One step down the tree.
#[derive(Clone, Copy)]
pub struct Choice {
    cell: usize,
    rank: usize,
    /// Whether the cell holds the rank, or else lacks it.
    holds: bool,
    /// For a guess whose opposite is still to be tried, the point to come back to.
    mark: Option<usize>,
}

impl Choice {
    pub fn new(cell: usize, rank: usize, holds: bool) -> Self {
        Self {
            cell,
            rank,
            holds,
            mark: None,
        }
    }
}

/// Where a walk stands. It does not depend on the root, so the walk can go on from one that knows more.
#[derive(Clone)]
pub struct Position {
    pub path: Vec<Choice>,
    pub weights: Weights,
    /// Chooses among a cell's candidates. With 0, the least comes first.
    pub pick: u64,
    pub bound: Option<Bound>,
}

pub struct Walker<'a> {
    node: Box<dyn Node + 'a>,
    /// Of each rank.
    values: &'a [i64],
    pub position: Position,
    /// Whether the node has followed the path.
    has_begun: bool,
    pub has_ended: bool,
}

/// What a walker may do in one go.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub steps: u64,
    pub solutions: u64,
    /// How many of the solutions are kept.
    pub kept: u64,
}

/// What it did.
#[derive(Default)]
pub struct Walked {
    pub steps: u64,
    pub solutions: u64,
    /// The first solutions, each after the steps that led to it.
    pub kept: Vec<(u64, Vec<Rank>)>,
}

impl<'a> Walker<'a> {
    pub fn new(root: &'a dyn Root, position: Position) -> Self {
        Self {
            node: root.node(),
            values: &root.network().groups.values,
            position,
            has_begun: false,
            has_ended: false,
        }
    }

    /// Whether it has ended, and where it stands.
    pub fn stop(self) -> (bool, Position) {
        (self.has_ended, self.position)
    }

    /// After it has stopped for its solutions, it cannot go on.
    pub fn walk(&mut self, allowance: Allowance) -> Walked {
        let mut walked = Walked::default();
        let mut is_alive = std::mem::replace(&mut self.has_begun, true) || self.follow_path();
        loop {
            let Position {
                weights,
                pick,
                path,
                bound,
            } = &mut self.position;
            let guess = is_alive.then(|| self.node.guess(weights, *pick));
            let choice = match guess {
                Some(Some(_)) if walked.steps == allowance.steps => return walked,
                Some(Some((cell, rank))) => {
                    walked.steps += 1;
                    *pick = scrambled(*pick);
                    Choice {
                        mark: Some(self.node.mark()),
                        ..Choice::new(cell, rank, true)
                    }
                }
                Some(None) | None => {
                    if is_alive {
                        walked.solutions += 1;
                        if walked.solutions <= allowance.kept {
                            walked.kept.push((walked.steps, self.node.solution()));
                        }
                        if let Some(bound) = bound {
                            let solution = self.node.solution();
                            bound.pass(|cell| self.values[usize::from(solution[cell])]);
                        }
                    }
                    let Some(opposite) = back_up(path, &mut *self.node) else {
                        self.has_ended = true;
                        return walked;
                    };
                    if walked.solutions == allowance.solutions {
                        return walked;
                    }
                    opposite
                }
            };
            path.push(choice);
            is_alive = self.node.impose(choice.cell, choice.rank, choice.holds)
                && self.node.propagate(bound.as_ref(), weights);
            if !is_alive {
                weights.blame_choice(choice.cell);
            }
        }
    }

    /// Returns whether it met no dead end. If it did, the path is cut off there.
    fn follow_path(&mut self) -> bool {
        let Position {
            path,
            weights,
            bound,
            ..
        } = &mut self.position;
        let mut follows = |choice: &mut Choice| {
            if let Some(mark) = &mut choice.mark {
                self.node.propagate(bound.as_ref(), weights).then_some(())?;
                *mark = self.node.mark();
            }
            Some(self.node.impose(choice.cell, choice.rank, choice.holds))
        };
        for depth in 0..path.len() {
            match follows(&mut path[depth]) {
                Some(true) => continue,
                Some(false) => path.truncate(depth + 1),
                None => path.truncate(depth),
            }
            return false;
        }
        self.node.propagate(bound.as_ref(), weights)
    }

    /// The depth of its first guess whose opposite is still to be tried. That is the largest part of its tree.
    pub fn first_open(&self) -> Option<usize> {
        self.position
            .path
            .iter()
            .position(|choice| choice.mark.is_some())
    }

    /// Gives up the opposite of the guess at a depth, for another walker to try.
    pub fn split_off(&mut self, depth: usize) -> Position {
        self.position.path[depth].mark = None;
        let mut other = self.position.clone();
        other.path.truncate(depth + 1);
        other.path[depth].holds = false;
        other
    }
}

/// Takes back the last guess whose opposite is still to be tried, and returns that opposite.
fn back_up(path: &mut Vec<Choice>, node: &mut dyn Node) -> Option<Choice> {
    loop {
        let choice = path.pop()?;
        if let Some(mark) = choice.mark {
            node.restore(mark);
            return Some(Choice::new(choice.cell, choice.rank, false));
        }
    }
}

/// A number that looks unrelated, except that 0 stays 0.
fn scrambled(number: u64) -> u64 {
    number.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23)
}
