//! The long format and field books: a row for each cell.

use itertools::Itertools;

use crate::labels::AWKWARD;
use crate::support::*;

#[test]
fn the_long_format_has_a_row_for_each_cell() {
    let folder = Folder::new();
    let words = format!("graeco:4 --rule 'min(r1c1, r2c2) > 1' --solutions 2 --seed 1 {AWKWARD}");
    let grids = folder.json(0, &words).iter().map(grid).collect_vec();
    let long = folder.expect(0, &format!("{words} --format long")).out;
    assert!(long.starts_with("puzzle,grid,row,column,value,second\n"));
    let labels = ["low dose", "a, b", "'=1+1", "<i>"];
    let rows = rows(&long);
    assert_eq!(rows.len(), 32);
    for row in rows {
        let [grid, r, c] = ["grid", "row", "column"].map(|name| number(&row, name) as usize - 1);
        assert_eq!(row["value"], labels[grids[grid][r][c] as usize - 1]);
        assert_eq!(row["second"], labels[grids[grid][r + 4][c] as usize - 1]);
    }
    let made = self::rows(
        &folder
            .expect(0, "generate sudoku:4 --clues 5 --seed 1 --format long")
            .out,
    );
    assert_eq!(
        made.iter().filter(|row| row["value"].is_empty()).count(),
        11
    );
    assert!(
        folder
            .expect(2, "latin:3 graeco:3 --format long")
            .err
            .contains("further column")
    );
}

/// Each book gives c to r1c1, and b to r2c2.
#[test]
fn a_field_book_is_read() {
    let folder = Folder::new();
    let run = |code, book: &str| {
        folder.write("book", book);
        folder.expect(
            code,
            "latin:3 --labels 'a,b b,c' --givens book --format line",
        )
    };
    for book in [
        "row\tcol\ttrt\tyield\n2\t2\tb b\t4.5\n1\t1\tc\t3.25\n",
        "Trial 7;;;\nPLOT;Column;Row;Treatment\n101;1;1;c\n102;2;1;\n\n# The second row\n202;2;2;b b\n;;;\nSown in May\n",
        "\"plots\" \"row\" \"col\" \"varieties\"\n\"1\" 101 \"1\" \"1\" \"c\"\n\"2\" 202 \"2\" \"2\" \"b b\"\n",
        ",ROW,COLUMN,value,TREATMENT\n0,Row 1,Column 1,0.5,c\n1,Row 2,Column 2,0.7,b b\n",
        "| row | col | dose |\n|---|---|---|\n| 1.0 | 1.0 | 3.0 |\n| 2.0 | 2.0 | 2.0 |\n",
        "note,row,col,trt\n\"wet,\n\n# 2\",1,1,c\n\"5\"\" of\nrain\",2,2,b b\n",
        "row,col,trt,rain\n1,1,c,5\"\n2,2,b b,\n",
        "Each row and column has a value\nc . .\n. b b .\n. . .\n",
    ] {
        assert_eq!(run(0, book).out, "312123231\n", "{book}");
    }
    folder.write("book", "row,col,feed,breed\n1,1,c,x\n1,2,b,z\n");
    let pair = grid(&folder.one(0, "graeco:3 --labels a,b,c,x,y,z --givens book"));
    assert_eq!(
        [pair[0][0], pair[0][1], pair[3][0], pair[3][1]],
        [3, 2, 1, 3]
    );
    for (book, cause) in [
        (
            "row,col,trt\n1,1,c\n1,1,a",
            "line 3: r1c1 is given as both \"c\" and \"a\"",
        ),
        ("row,col,trt\n0,1,c", "line 2: r0c1 lies outside"),
        (
            "row,col,trt\n1,1,c\n2,2,d",
            "line 3: r2c2: \"D\" is neither",
        ),
        ("row,col,trt\n1,1,c\n2,,a", "line 3: this line needs"),
        ("row,col,trt\n1,1,c\n2,2,a,b", "line 3: this line needs"),
        (
            "row,col,trt,note\n1,1,c,\n2,2,a,\"wet\n3,3,a,\n1,2,a,5\"",
            "line 3: a quote in this row is never closed",
        ),
        ("row,col,dose,yield\n1,1,3,2", "name it value or treatment"),
        (
            "grid,row,col,trt\n1,1,1,c\n2,1,1,a",
            "line 3: a second grid",
        ),
        ("row,col,trt,cage\n1,1,c,7", "\"cage\""),
    ] {
        let error = run(2, book).err;
        assert!(error.contains(cause), "{error}");
    }
}
