//! The moves of the sums kernel, listed in advance and sorted by shape.
//!
//! A *double* is two swaps that change the same tallies, such as two in neighbouring columns
//! between the same two rows. Their amounts often cancel or leave just the small change that is
//! needed, so doubles keep a cold replica moving after single swaps have frozen. Every move is its
//! own inverse and is chosen without a look at the state, so the distribution stays exact.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::kernel::lanes::tallies::{Index, Tallies};
use crate::problem::Problem;
use crate::seed::{self, Generator};

/// Up to this many pairs of cells, all are listed.
const ALL_PAIRS: usize = 50_000;
/// Swaps that change at most this many tallies make doubles, each with up to so many others.
const DOUBLE_TALLIES: usize = 4;
const DOUBLE_PARTNERS: usize = 10;
/// The moves under one ceiling. Set, like [`favour`], by both benchmarks on `magic10`.
const BATCH: usize = 128;
/// A double is drawn this much more often than a swap that changes as many tallies.
const DOUBLE_FAVOUR: f64 = 2.0;
/// Favour falls with the tallies of a move only between these, so that no shape takes over or dies out.
const FEW_TALLIES: usize = 2;
const MANY_TALLIES: usize = 8;
/// About the entries of the menu, which sets how finely the shapes' shares are kept.
const MENU_LENGTH: f64 = 512.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    /// 2 for a swap, 4 for a double.
    pub cells: usize,
    /// How many tallies rise with the first cell's value, and how many with the second's.
    pub up: usize,
    pub down: usize,
}

impl Shape {
    #[inline(always)]
    pub fn stride(self) -> usize {
        self.cells + self.up + self.down
    }
}

/// The moves of one shape. Each is its cells, then the tallies that go up, then those that go down.
struct List {
    shape: Shape,
    moves: Vec<Index>,
    count: usize,
}

impl List {
    fn new<const CELLS: usize>(
        shape: Shape,
        mut all: Vec<[Index; CELLS]>,
        tallies: &Tallies,
        rng: &mut Generator,
    ) -> Self {
        all.shuffle(rng);
        let mut moves = Vec::with_capacity(all.len() * shape.stride());
        for cells in &all {
            moves.extend(cells);
            tallies.list_effects(cells[0].into(), cells[1].into(), &mut moves);
        }
        Self {
            shape,
            moves,
            count: all.len(),
        }
    }

    /// The cells of each two single swaps here that change the same tallies, and share no cell.
    fn doubles(&self) -> Vec<[Index; 4]> {
        let key = |tallies: &[Index]| {
            tallies
                .iter()
                .fold(0u64, |key, &tally| key << 16 | u64::from(tally))
        };
        let swaps = self
            .moves
            .chunks(self.shape.stride())
            .map(|swap| (key(&swap[2..]), swap[0], swap[1]));
        let mut doubles = Vec::new();
        for alike in swaps
            .sorted_unstable()
            .as_slice()
            .chunk_by(|x, y| x.0 == y.0)
        {
            let two = (1..alike.len().min(DOUBLE_PARTNERS))
                .flat_map(|gap| alike.iter().zip(&alike[gap..]));
            let apart = two.filter(|(x, y)| x.1 != y.1 && x.2 != y.2 && x.1 != y.2 && x.2 != y.1);
            doubles.extend(apart.map(|(x, y)| [x.1, x.2, y.1, y.2]));
        }
        doubles
    }
}

pub struct Swaps {
    lists: Vec<List>,
    /// Indices of lists, each as often as it should be drawn.
    menu: Vec<usize>,
}

impl Swaps {
    pub fn new(problem: &Problem, tallies: &Tallies) -> Self {
        let rng = &mut seed::stream(0, 0);
        let mut singles: Vec<(Shape, Vec<[Index; 2]>)> = Vec::new();
        for_each_pair(problem, rng, |a, b| {
            let up = tallies.count_rising(a, b);
            let down = tallies.count_rising(b, a);
            let shape = Shape {
                cells: 2,
                up: up.max(down),
                down: up.min(down),
            };
            let pair = if up < down { [b, a] } else { [a, b] }.map(|cell| cell as Index);
            match singles.iter_mut().find(|(own, _)| *own == shape) {
                Some((_, pairs)) => pairs.push(pair),
                None => singles.push((shape, vec![pair])),
            }
        });
        let mut lists = Vec::new();
        for (shape, pairs) in singles {
            let singles = List::new(shape, pairs, tallies, rng);
            if (1..=DOUBLE_TALLIES).contains(&(shape.up + shape.down)) {
                lists.push(List::new(
                    Shape { cells: 4, ..shape },
                    singles.doubles(),
                    tallies,
                    rng,
                ));
            }
            lists.push(singles);
        }
        lists.retain(|list| list.count > 0);
        let shares = lists
            .iter()
            .map(|list| (list.count + BATCH - 1) as f64 * favour(list.shape));
        let total: f64 = shares.clone().sum();
        let menu = shares.enumerate().flat_map(|(i, share)| {
            std::iter::repeat_n(i, (MENU_LENGTH * share / total).ceil() as usize)
        });
        Self {
            menu: menu.collect(),
            lists,
        }
    }

    /// A run of moves of one shape. Runs are clipped at both ends of a list, so that all its moves
    /// are equally likely.
    #[inline(always)]
    pub fn draw(&self, rng: &mut Generator) -> (Shape, &[Index], usize) {
        let bits: u64 = rng.random();
        let below = |bits: u64, n: usize| (((bits & 0xffff_ffff) * n as u64) >> 32) as usize;
        let List {
            shape,
            moves,
            count,
        } = &self.lists[self.menu[below(bits, self.menu.len())]];
        let end = 1 + below(bits >> 32, count + BATCH - 1);
        let start = end.saturating_sub(BATCH);
        let end = end.min(*count);
        (
            *shape,
            &moves[start * shape.stride()..end * shape.stride()],
            end - start,
        )
    }
}

/// How often a move is drawn, relative to others. Short ones are both cheaper and more often accepted.
fn favour(shape: Shape) -> f64 {
    let tallies = (shape.up + shape.down).clamp(FEW_TALLIES, MANY_TALLIES) as f64;
    (if shape.cells == 4 { DOUBLE_FAVOUR } else { 1.0 }) / (tallies * tallies)
}

/// The pairs of cells to swap. They connect each pool, so every state can be reached.
fn for_each_pair(problem: &Problem, rng: &mut Generator, mut visit: impl FnMut(usize, usize)) {
    let all: usize = problem
        .pools
        .iter()
        .map(|pool| pool.len() * pool.len() / 2)
        .sum();
    for pool in &problem.pools {
        let shown = pool
            .clone()
            .filter(|&cell| problem.places[cell].is_some())
            .collect_vec();
        if all <= ALL_PAIRS {
            for &a in shown.iter() {
                for b in a + 1..pool.end {
                    visit(a, b);
                }
            }
            continue;
        }
        let partners = (ALL_PAIRS / 2 / problem.cells()).max(1);
        for b in pool.start + 1..pool.end {
            let earlier = &shown[..shown.len().min(b - pool.start)];
            for &a in earlier.sample(rng, partners) {
                visit(a, b);
            }
        }
    }
    if all > ALL_PAIRS && problem.pools.len() == 1 {
        let partners = (ALL_PAIRS / 2 / problem.memberships().max(1)).max(1);
        for term in &problem.terms {
            for (i, &b) in term.cells.iter().enumerate() {
                for &a in term.cells[..i].sample(rng, partners) {
                    visit(a, b);
                }
            }
        }
    }
}
