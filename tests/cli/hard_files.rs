//! Files as people save them, and files that are very deep.

use crate::Folder;

/// For each calculus: its extension, and the text before and after a term of its type of numbers, where `s` is the
/// successor and `z` is zero.
const NUMBERS: [(&str, &str, &str); 6] = [
    ("trellys", "data N : * where\n  z : N\n  s : N -> N\neval n := ", ""),
    ("ma", "data N : Set { z : N; s : N -> N }\neval let n : N = ", ""),
    ("pts", "assume N : *\nassume z : N\nassume s : N → N\neval n = ", ""),
    ("cocmu", "data N = z | s N\neval n = ", ""),
    ("ced", "module M .\ndata N : ★ = z : N | s : N ➔ N .\nn = ", " ."),
    ("ncc", "defn n : prop | z = n | s = n -> n\ndefn p : n -> prop | k = [x] p x\nquery q = p (", ")"),
];

pub(super) fn numeral(depth: usize) -> String {
    format!("{}s z{}", "s (".repeat(depth - 1), ")".repeat(depth - 1))
}

#[test]
fn however_a_file_is_saved_its_result_is_the_same() {
    for (extension, before, after) in NUMBERS {
        let clean = format!("-- A comment.\n{before}{}{after}\n", numeral(2));
        let utf_16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect();
        let variants: [Vec<u8>; 9] = [
            format!("\u{feff}{clean}").into(),
            utf_16(u16::to_le_bytes),
            utf_16(u16::to_be_bytes),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replace(' ', "\t").into(),
            clean.replace(' ', "\u{a0}").into(),
            [b"-- caf\xe9 \x93quoted\x94 \x83\x5c\n", clean.as_bytes()].concat(),
            clean.trim_end().into(),
        ];
        let result =
            |name: &str, bytes: &[u8]| Folder::new().with(name, bytes).run(&format!("eval {name} --json")).json(0);
        let expected = result(&format!("a.{extension}"), clean.as_bytes());
        assert_eq!(expected["results"][0]["outcome"], "value", "{extension}");
        for (number, variant) in variants.iter().enumerate() {
            let name = format!("A.{}", extension.to_uppercase());
            assert_eq!(result(&name, variant), expected, "{extension}, variant {number}");
        }
    }
}

#[test]
fn bytes_of_another_encoding_outside_a_comment_are_named_as_such() {
    Folder::new().with("a.pts", b"def id = \x83\xc9A : *. A").run("check a.pts").complains(1, "not UTF-8");
}

#[test]
fn a_numeral_ten_thousand_deep_is_checked_evaluated_and_printed() {
    let in_a_redex = [
        ("cocmu", "data N = z | s N eval n = (λx : N. x) (", ")"),
        ("ced", "module M . data N : ★ = z : N | s : N ➔ N . n = [x = (", ")] - x ."),
    ];
    for (extension, before, after) in NUMBERS.into_iter().chain(in_a_redex) {
        let (name, text) = (format!("deep.{extension}"), format!("{before}{}{after}", numeral(10_000)));
        let evaluated = Folder::new().with(&name, text).run(&format!("eval {name} --json")).json(0);
        assert_eq!(evaluated["results"][0]["value"].as_str().unwrap().matches('s').count(), 10_000, "{before}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_million_open_parentheses_are_refused_within_a_gigabyte() {
    for (extension, before, _) in NUMBERS {
        let folder = Folder::new().with(&format!("deep.{extension}"), format!("{before}{}", "(".repeat(1_000_000)));
        let verdict = folder.shell(r#"ulimit -v 1000000; exec "$GAINSAY" check deep.* --json"#).json(3);
        assert_eq!([&verdict["verdict"], &verdict["rule"]], ["unknown", "nesting"], "{extension}");
    }
}
