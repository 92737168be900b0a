//! A mistake in a file gets an error at its place, and no text makes the reader panic.

use gainsay_engine::{Choices, Class, decode};
use gainsay_rulebook::{Rulebook, suite};

use crate::{check, gallery_file};

#[test]
fn each_mistake_is_placed_and_explained() {
    let file = gallery_file("tiny");
    let mut wrong = String::new();
    for (old, new, place, cause) in [
        ("format 1", "format 2", "2", "format version `2`"),
        ("calculus tiny", "calculus ../tiny", "../tiny", "expected a name"),
        ("claims preservation", "claims preservaton", "preservaton", "did you mean `preservation`?"),
        ("judgment G", "judgmnet G", "judgmnet", "did you mean"),
        ("in, in, out", "in, out", "G |- a : A     in, out", "a mode for each of the 3 operands"),
        ("bind x in b", "bind x in q", "q", "is no metavariable in this production"),
        ("bind x in b", "bind A in b", "A", "not a variable"),
        ("~> b[a/x]", "~> c[a/x]", "c[a/x]", "nothing determines `c`"),
        ("else e ~> t", "else e ~> b", "b", "`b` is unbound in the rule Then"),
        ("G |- f a : B[a/x]", "G |- f q : B[a/x]", "q", "neither a metavariable nor a token"),
        ("G |- f a : B[a/x]", "G |- f a : G", "G", "expected a term, but this is a context"),
        ("(x : A) -> B    G |- a : A", "(x : A) -> B    G |- c : A", "G |- c : A", "the rule App cannot run"),
        ("(x : A) -> B    G |- a : A", "(x : A) -> B G |- a : A", "|-", "two or more spaces"),
        ("  | f a\n", "  | f a\n  | a b  left 9\n", "(\\x : A. b) a", "can be read in two ways"),
        ("  | f a\n", "  | f a\n  | if a then b\n  | if a then b else c\n", "if a then b", "the grammar is ambiguous"),
        ("---------- Var", "---------- Var  when linear", "linear", "there is no switch `linear`"),
        ("---------- Var", "---------- Pi", "Pi", "declared twice"),
        ("  ---------- Var\n  G |- x : A\n", "  Extra: G |- x : A\n", "x : A in G", "belongs to no rule"),
        ("::= Type | Bool", "::= v | Bool", "v", "`value` is defined by itself"),
        ("value v in", "normal v in", "progress", "needs the values"),
        ("==>  G |- A : Type", "==>  G |- b : Type", "G |- b : Type", "the conclusion cannot run"),
        ("  | f a\n", "  | f a\n\nTyping Rules\n", "Typing Rules", "this line is no declaration"),
        ("  | f a\n", "  | f a\n    Values\n", "Values", "a production starts with `|`"),
        ("  | f a\n", "  | f a   # a call\n", "#", "`#` does not start a comment"),
        ("  | f a\n", "  | f a // application\n", "//", "`//` does not start a comment"),
        ("  | f a\n", "  | f a\n  // more to come\n", "//", "`//` does not start a comment"),
        ("  | f a\n", "  | f \u{200b}a\n", "\u{200b}", "an invisible character here, U+200B"),
        ("  | f a\n", "  | f a\n  | <a1 ... an>\n", "...", "a list cannot be written with dots"),
        ("  | f a\n", "  | f a\n  | a % b\n", "a", "quote it in its production"),
        ("bind x in b", "bind x in A", "\\x : A. b", "treats `x` as bound in `b`"),
        ("  G |- x : A\n", "  G |- x : A\n  x # A\n", "x # A", "belongs to no rule"),
        ("  G |- x : A\n", "  G |- x : A\n\n  # products\n", "products", "`#` does not start a comment"),
        ("rejects true true", "rejects true true\nSome Heading", "Some Heading", "this line is no declaration"),
        ("rejects true true", "rejects true true\n  accepts true", "accepts true", "this line is no declaration"),
        ("rejects true true", "unused Ap", "Ap", "did you mean `App`?"),
        ("rejects true true", "rejects true", "true", "the rules accept this example"),
        ("rejects true true", "accepts true true", "true true", "this premise does not hold"),
    ] {
        assert!(file.contains(old), "{old}");
        let text = file.replacen(old, new, 1);
        let error = Rulebook::read(&text).err().unwrap_or_else(|| panic!("`{new}` is accepted"));
        let shown = error.render("tiny.rules", &text);
        if !shown.contains(cause) || text[error.span.range_in(&text)] != *place {
            wrong += &format!("{shown}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_file_reads_the_same_as_people_save_it() {
    let file = gallery_file("lambda-c");
    let utf16: Vec<u8> = format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let indented: String = file.lines().map(|line| format!("    {line}  \n")).collect();
    let in_ascii = file.replace('⊢', "|-").replace('∈', "in").replace('≡', "==").replace('⟶', "-->").replace('λ', "\\");
    let switches = suite(&file).calculus().switches().len();
    for text in [
        file.replace('\n', "\r\n"),
        file.replace('\n', "\r"),
        file.replace("    ", "\t"),
        decode(&utf16),
        indented,
        in_ascii,
    ] {
        assert_eq!(suite(&text).calculus().switches().len(), switches);
    }
}

#[test]
fn no_edit_of_a_file_makes_the_reader_panic() {
    let mut choices = Choices::from_seed(1, 0);
    let mut accepted = 0;
    for name in ["tiny", "ml-references", "quantitative", "negative-types", "java-conditional"] {
        let file = gallery_file(name);
        let words: Vec<_> = file.split_inclusive([' ', '\n']).collect();
        for _ in 0..100 {
            let mut edited = words.clone();
            let at = choices.below(words.len());
            edited[at] = if choices.chance(1, 3) { "" } else { words[choices.below(words.len())] };
            let text = edited.concat();
            match Rulebook::read(&text) {
                Ok(_) => accepted += 1,
                Err(error) => assert!(!error.render("edited", &text).is_empty()),
            }
        }
    }
    assert!((1..500).contains(&accepted));
}

#[test]
fn a_program_gets_the_rule_and_the_place_that_fail() {
    let suite = suite(&gallery_file("tiny"));
    let program = "\\b : Bool.\n  (\\f : (x : Bool) -> Bool. f) (\\A : Type. A)";
    let error = check(&suite, program).unwrap_err();
    assert_eq!((error.rule, error.position(program).0), ("App", 2));
    assert!(error.notes[0].contains("what does hold"), "{error:?}");
    assert_eq!(check(&suite, "\\a : Bool. missing").unwrap_err().class, Class::Scope);
    assert_eq!(check(&suite, "\\a : Bool").unwrap_err().class, Class::Parse);
    assert_eq!(check(&suite, "x : true |- x : _").unwrap_err().class, Class::Type);
    let nested = |depth| format!("{}true{}", "(".repeat(depth), ")".repeat(depth));
    assert!(check(&suite, &nested(500)).is_ok());
    assert_eq!(check(&suite, &nested(5000)).unwrap_err().class, Class::Limit);
}

#[test]
fn a_further_line_of_a_rule_stays_with_it_or_is_called_ambiguous() {
    let start = "calculus c\nterm a ::= z | s a | a1 + a2\njudgment a ok   in\n  Zero: z ok\n";
    let file = |rules: &str| format!("{start}{rules}claims uniqueness\n");
    let tall = "  a ok\n  ------ Next\n  s a ok\n";
    for wrapped in ["  Sum: a1 + a2 ok   if a1 ok\n      a2 = z\n\n", "  Sum: a1 + a2 ok\n    if a1 ok\n    a2 = z\n\n"]
    {
        let suite = suite(&file(&format!("{wrapped}{tall}")));
        assert!(check(&suite, "s z + z").is_ok() && check(&suite, "z + s z").is_err(), "{wrapped}");
    }
    for (wrapped, cause) in [("      a2 = z\n", "it is ambiguous"), ("  a2 = z\n\n", "belongs to no rule")] {
        let error = Rulebook::read(&file(&format!("  Sum: a1 + a2 ok   if a1 ok\n{wrapped}{tall}"))).err().unwrap();
        assert!(error.message.contains(cause), "{error:?}");
    }
    let guarded =
        |gap: &str| file(&format!("  Sum: a1 + a2 ok   if a1 ok\n      a2 = z{gap}when strict\npremise strict\n"));
    assert!(Rulebook::read(&guarded("   ")).err().unwrap().message.contains("the rule or the premise"));
    assert!(Rulebook::read(&guarded(" ")).is_ok() && Rulebook::read(&guarded("\n      ")).is_ok());
}
