//! Groups of cells: lines, blocks, pairs and regions.

use itertools::{Itertools, iproduct};

use super::{Group, Shape};

/// What some groups are called together, and what one of them is called.
type Names = (&'static str, &'static str);

/// The squarest box with no more rows than columns; a prime side has none.
pub fn default_box(side: usize) -> Option<Shape> {
    let rows = (2..=side.isqrt())
        .rev()
        .find(|&rows| side.is_multiple_of(rows))?;
    Some(Shape::new(rows, side / rows))
}

/// A group of (row, column) places, which wrap around the edges.
fn group(
    kind: &'static str,
    name: String,
    grid: Shape,
    places: impl Iterator<Item = (usize, usize)>,
) -> Group {
    let mut cells: Vec<usize> = places
        .map(|(r, c)| r % grid.rows * grid.columns + c % grid.columns)
        .collect();
    cells.sort_unstable();
    cells.dedup();
    Group { kind, name, cells }
}

/// The rectangle of `size` whose top left cell is at `corner`. Messages call it `one`.
fn rectangle(names: Names, grid: Shape, corner: (usize, usize), size: Shape) -> Group {
    let (kind, one) = names;
    let (top, left) = corner;
    let name = format!("{one} at {}", grid.name(top * grid.columns + left));
    let places = iproduct!(top..top + size.rows, left..left + size.columns);
    group(kind, name, grid, places)
}

/// The rectangles of `size` that tile a grid.
pub fn tiles(names: Names, grid: Shape, size: Shape) -> Vec<Group> {
    let tops = (0..grid.rows).step_by(size.rows);
    let lefts = (0..grid.columns).step_by(size.columns);
    let tile = |corner| rectangle(names, grid, corner, size);
    iproduct!(tops, lefts).map(tile).collect()
}

pub fn middle_block(n: usize) -> Group {
    let size = Shape::square(n / 2);
    rectangle(("blocks", "block"), Shape::square(n), (n / 4, n / 4), size)
}

/// A group of n cells, whose i-th is at `place(i)`.
fn line(
    kind: &'static str,
    name: String,
    n: usize,
    place: impl Fn(usize) -> (usize, usize),
) -> Group {
    group(kind, name, Shape::square(n), (0..n).map(place))
}

pub fn rows(grid: Shape) -> Vec<Group> {
    let row = |r: usize| {
        let places = iproduct!([r], 0..grid.columns);
        group("rows", format!("row {}", r + 1), grid, places)
    };
    (0..grid.rows).map(row).collect()
}

pub fn columns(grid: Shape) -> Vec<Group> {
    let column = |c: usize| {
        let places = iproduct!(0..grid.rows, [c]);
        group("columns", format!("column {}", c + 1), grid, places)
    };
    (0..grid.columns).map(column).collect()
}

/// For two squares of side n, one below the other.
pub fn columns_of_two_squares(n: usize) -> Vec<Group> {
    let column = |((top, square), c): ((usize, &str), usize)| {
        let name = format!("column {} of the {square} square", c + 1);
        group(
            "columns",
            name,
            Shape::new(2 * n, n),
            iproduct!(top..top + n, [c]),
        )
    };
    iproduct!([(0, "first"), (n, "second")], 0..n)
        .map(column)
        .collect()
}

pub fn diagonals(n: usize) -> Vec<Group> {
    vec![
        line("diagonals", "main diagonal".into(), n, |i| (i, i)),
        line("diagonals", "antidiagonal".into(), n, |i| (i, n - 1 - i)),
    ]
}

pub fn wrapped_diagonals(n: usize) -> Vec<Group> {
    let wrapped = |c: usize, way: &str, slope: usize| {
        let name = format!("diagonal down and {way} from r1c{}", c + 1);
        line("diagonals", name, n, |i| (i, c + slope * i))
    };
    (0..n)
        .flat_map(|c| [wrapped(c, "right", 1), wrapped(c, "left", n - 1)])
        .collect()
}

fn pair(grid: Shape, a: usize, b: usize) -> Group {
    let name = format!("pair {} {}", grid.name(a), grid.name(b));
    let places = [a, b].map(|cell| (cell / grid.columns, cell % grid.columns));
    group("pairs", name, grid, places.into_iter())
}

/// The centre of an odd grid is its own opposite, and so holds the mean value.
pub fn opposite_pairs(grid: Shape) -> Vec<Group> {
    let cells = grid.cells();
    (0..cells.div_ceil(2))
        .map(|cell| pair(grid, cell, cells - 1 - cell))
        .collect()
}

pub fn diagonal_pairs(n: usize) -> Vec<Group> {
    let partner = |r: usize, c: usize| (r + n / 2) * n + (c + n / 2) % n;
    iproduct!(0..n / 2, 0..n)
        .map(|(r, c)| pair(Shape::square(n), r * n + c, partner(r, c)))
        .collect()
}

pub fn windows(n: usize) -> Vec<Group> {
    let names = ("windows", "2x2 window");
    let window = |corner| rectangle(names, Shape::square(n), corner, Shape::square(2));
    iproduct!(0..n, 0..n).map(window).collect()
}

pub fn half_lines(n: usize) -> Vec<Group> {
    let grid = Shape::square(n);
    let half = n.div_ceil(2);
    let rows = tiles(("half_rows", "half row"), grid, Shape::new(1, half));
    let columns = tiles(("half_columns", "half column"), grid, Shape::new(half, 1));
    [rows, columns].concat()
}

pub fn bent_diagonals(n: usize) -> Vec<Group> {
    let bent = |k: usize, way: &str, slope: usize, across: bool| {
        let from = if across { "row" } else { "column" };
        let name = format!("bent diagonal pointing {way} from {from} {}", k + 1);
        line("bent_diagonals", name, n, |i| {
            let offset = k + slope * i.min(n - 1 - i);
            if across { (offset, i) } else { (i, offset) }
        })
    };
    let ways = [
        ("down", 1, true),
        ("up", n - 1, true),
        ("right", 1, false),
        ("left", n - 1, false),
    ];
    iproduct!(0..n, ways)
        .map(|(k, (way, slope, across))| bent(k, way, slope, across))
        .collect()
}

pub fn windoku(n: usize) -> Vec<Group> {
    let side = n.isqrt();
    let corners = (0..side - 1).map(|i| 1 + i * (side + 1));
    let names = ("windows", "window");
    let window = |corner| rectangle(names, Shape::square(n), corner, Shape::square(side));
    iproduct!(corners.clone(), corners).map(window).collect()
}

/// For each place in a box, the cells that have it.
pub fn same_places(boxes: &[Group]) -> Vec<Group> {
    let place = |place: usize| Group {
        kind: "places",
        name: format!("place {} of the boxes", place + 1),
        cells: boxes.iter().map(|own| own.cells[place]).sorted().collect(),
    };
    (0..boxes.len()).map(place).collect()
}

/// The groups that make each square within a border magic, down to a core of order 3 or 4.
///
/// The core has its lines. A square around it is magic too exactly if its four sides have their share, and so have
/// the two ends of every line that crosses it. Those pairs let the search fold the square.
pub fn inner_squares(n: usize) -> Vec<Group> {
    let grid = Shape::square(n);
    let mut groups = Vec::new();
    for side in (3..=n).rev().step_by(2) {
        let inner = Shape::square(side);
        let border = (n - side) / 2;
        let place = |cell: usize| (border + cell / side, border + cell % side);
        let at_edge = |line: usize| line == 0 || line == side - 1;
        for line in [rows(inner), columns(inner), diagonals(side)].concat() {
            let is_side = line
                .cells
                .iter()
                .all(|cell| at_edge(cell / side) || at_edge(cell % side));
            if is_side || side <= 4 {
                let name = format!("{} of the inner {inner} square", line.name);
                groups.push(group(
                    "inner_lines",
                    name,
                    grid,
                    line.cells.iter().copied().map(place),
                ));
            }
            // In a magic square of order 3, these pairs have their share too.
            if !is_side && side != 4 {
                let [a, b] = [line.cells[0], line.cells[side - 1]]
                    .map(place)
                    .map(|(r, c)| r * n + c);
                groups.push(pair(grid, a, b));
            }
        }
    }
    if n % 2 == 1 && n > 1 {
        groups.push(pair(grid, n * n / 2, n * n / 2));
    }
    groups
}

/// `map` gives each cell the number of its region, counted from 0 in reading order.
pub fn regions(grid: Shape, map: &[usize]) -> Vec<Group> {
    let region = |number: usize| {
        let cells = map.iter().positions(|&own| own == number).collect_vec();
        Group {
            kind: "regions",
            name: format!("region at {}", grid.name(cells[0])),
            cells,
        }
    };
    (0..grid.rows).map(region).collect()
}

/// Rows, columns, pillars and the four space diagonals. The layers stand one below another.
pub fn cube_lines(n: usize) -> Vec<Group> {
    let grid = Shape::new(n * n, n);
    let last = n - 1;
    let mut groups = rows(grid);
    groups.extend(tiles(("columns", "column"), grid, Shape::new(n, 1)));
    for (r, c) in iproduct!(0..n, 0..n) {
        let name = format!("pillar at {}", grid.name(r * n + c));
        let places = (0..n).map(|layer| (layer * n + r, c));
        groups.push(group("pillars", name, grid, places));
    }
    for (r, c) in iproduct!([0, last], [0, last]) {
        let name = format!("space diagonal from {}", grid.name(r * n + c));
        let places = (0..n).map(|layer| (layer * n + r.abs_diff(layer), c.abs_diff(layer)));
        groups.push(group("diagonals", name, grid, places));
    }
    groups
}

/// The lengths of a hexagon's rows.
pub fn hexagon_rows(n: usize) -> impl Iterator<Item = usize> {
    (n..2 * n).chain((n..2 * n - 1).rev())
}

/// The lines of a hexagon in its three directions. Its cells are one row, in reading order.
pub fn hexagon_lines(n: usize) -> Vec<Group> {
    let mut lines = [(); 3].map(|()| vec![Vec::new(); 2 * n - 1]);
    let places = hexagon_rows(n)
        .enumerate()
        .flat_map(|(row, length)| iproduct!([row], 0..length));
    for (cell, (row, place)) in places.enumerate() {
        lines[0][row].push(cell);
        lines[1][place + (n - 1).saturating_sub(row)].push(cell);
        lines[2][place + row.saturating_sub(n - 1)].push(cell);
    }
    let ways = [
        ("rows", "row"),
        ("diagonals", "line down and right"),
        ("diagonals", "line down and left"),
    ];
    let mut groups = Vec::new();
    for ((kind, one), lines) in ways.into_iter().zip(lines) {
        for cells in lines {
            let name = format!("{one} from r1c{}", cells[0] + 1);
            groups.push(Group { kind, name, cells });
        }
    }
    groups
}
