use gainsay_engine::{Class, Diagnostic, decode};

#[test]
fn marks_line_ends_and_spaces_do_not_change_a_text() {
    let utf16 = |order: fn(u16) -> [u8; 2]| "\u{feff}λ x\r\ny".encode_utf16().flat_map(order).collect::<Vec<_>>();
    for bytes in
        [b"\xef\xbb\xbf\xce\xbb x\ny".to_vec(), "λ\u{a0}x\ry".into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
    {
        assert_eq!(decode(&bytes), "λ x\ny");
    }
    assert_eq!(decode(b"caf\xe9"), "caf\u{fffd}");
}

#[test]
fn a_diagnostic_has_a_line_and_a_column_in_characters() {
    let diagnostic = Diagnostic::new(Class::Scope, "T_VAR", (8..9).into(), "`y` is not in scope").note("a note");
    assert_eq!(diagnostic.position("a\nλx . y\n"), (2, 6));
    let expected =
        "error[scope]: `y` is not in scope\n --> f.toy:2:6\n  |\n2 | λx . y\n  |      ^ T_VAR\n  |\n  = note: a note";
    assert_eq!(diagnostic.render("f.toy", "a\nλx . y\n"), expected);
}

#[test]
fn any_span_in_any_text_renders() {
    for text in ["", "\n", "λ\n\n", "\tα→β\r\n\u{0}\u{202e}x", &"→".repeat(300)] {
        let offsets = || (0..16).chain([text.len().saturating_sub(1), text.len(), text.len() + 1]);
        for (start, end) in offsets().flat_map(|start| offsets().map(move |end| (start, end))) {
            let rendered = Diagnostic::new(Class::Parse, "syntax", (start..end).into(), "here").render("f", text);
            assert!(rendered.starts_with("error[parse]: here"), "{rendered}");
        }
    }
}
