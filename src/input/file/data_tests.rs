use std::path::Path;

use super::data::{of_path, of_text};

fn rows(text: &str) -> Vec<Vec<i64>> {
    of_text(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .into()
}

#[test]
fn a_matrix_is_read_as_each_program_saves_it() {
    for text in [
        "5,-3,100000\n2,0,7\n",
        "5 -3 100000\r\n\r\n  2  0 7",
        "5\t-3\t100000\r2\t0\t7",
        "[[5, -3, 100000], [2, 0, 7]]",
        "[[ 5 -3 100000]\n [ 2  0 7]]",
        // R: write.csv, write.csv2 and write.table, with and without names.
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",5,-3,1e+05\n\"2\",2,0,7\n",
        "\"\";\"1\";\"2\";\"3\"\n\"1\";5;-3;1e+05\n\"2\";2;0;7\n",
        "\"1\",\"2\",\"3\"\n5,-3,1e+05\n2,0,7\n",
        "\"V1\" \"V2\" \"V3\"\n\"New York\" 5 -3 1e+05\n\"Oslo, Norway\" 2 0 7\n",
        "V1 V2 V3\n1 5 -3 1e+05\n2 2 0 7\n",
        // pandas and NumPy.
        ",0,1,2\n0,5,-3,100000\n1,2,0,7\n",
        "a,b,c\n5.0,-3.0,100000.0\n2.0,0.0,7.0\n",
        "# a b c\n5.000e+00 -3.000e+00 1.000e+05\n2.000e+00 0.000e+00 7.000e+00\n",
        // Spreadsheets.
        "town;A;B;C\nA;5,0;−3;100000\nB;2;0;7\n",
        "from,1,2,3\nA,5,-3,100000\nB,2,0,7\n",
        "A,5,-3,100000\nB,2,0,7\n",
        ",,,,\n,5,-3,100000,\n,2,0,7,\n,,,,\n",
        "\"5\",\"-3\",\"100000\"\n\"2\",\"0\",\"7\"\n",
    ] {
        assert_eq!(rows(text), [[5, -3, 100_000], [2, 0, 7]], "{text}");
        assert_eq!(of_text(text).unwrap().assumption, None, "{text}");
    }
}

#[test]
fn a_list_is_one_row_or_one_column() {
    for text in [
        "4,1,9",
        "4\n1\n9",
        "w\n4\n1\n9",
        "\"\",\"x\"\n\"1\",4\n\"2\",1\n\"3\",9",
        ",0\n0,4\n1,1\n2,9",
        "a,b,c\n4,1,9",
    ] {
        assert_eq!(rows(text).concat(), [4, 1, 9], "{text}");
    }
    let typed = |text| Vec::<Vec<i64>>::from(of_path(Path::new(text)).unwrap());
    assert_eq!(typed("7"), [[7]]);
    assert_eq!(typed("0,1;2,-3;4,5"), [[0, 1], [2, -3], [4, 5]]);
}

#[test]
fn numbers_that_may_be_names_get_a_note() {
    let cases = [
        ("0,1\n1,0", vec![0, 1, 1, 0], None),
        (
            "0,1\n5,6\n7,8",
            vec![5, 6, 7, 8],
            Some("taken for a header"),
        ),
        (
            "0,1,2\n5,6,7",
            vec![0, 1, 2, 5, 6, 7],
            Some("taken for data"),
        ),
        ("0\n5\n6", vec![0, 5, 6], Some("taken for data")),
        (
            "id,w\n1,5\n2,6",
            vec![1, 5, 2, 6],
            Some("first column counts up"),
        ),
    ];
    for (text, entries, note) in cases {
        let table = of_text(text).unwrap();
        assert_eq!(table.entries(), entries, "{text}");
        assert_eq!(table.assumption.is_some(), note.is_some(), "{text}");
        assert!(
            table
                .assumption
                .unwrap_or_default()
                .contains(note.unwrap_or_default()),
            "{text}"
        );
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    for (text, wanted) in [
        ("", "from 1 to"),
        ("1,2\n3", "line 2: it has 1 number, and line 1 has 2"),
        ("1,2\n3,4,5", "line 2: it has 3 numbers"),
        ("w\n1\n\"\"\n3", "line 3: a number is missing"),
        ("1,2\n3,NA", "line 2: a number is missing"),
        ("NA,2\nNA,4", "line 1: a number is missing"),
        (",2,7\n3,4,5\n3,1,1", "line 1: a number is missing"),
        ("1,x\n3,4", "line 1: \"x\" is not a number"),
        ("1,2\n3,4.5", "line 2: \"4.5\" is not written as a whole"),
        ("1;2\n3;1,000", "line 2: \"1,000\" is not written"),
        ("1;2\n3;1.000", "line 2: \"1.000\" is not written"),
        ("1,1e16", "beyond the limit"),
    ] {
        let error = of_text(text).unwrap_err().to_string();
        assert!(error.contains(wanted), "{text}: {error}");
    }
}
