//! The programs that each calculus offers to `quickcheck` and `arbitrary`.

use gainsay_engine::{Case, Probe, Programs, testing};
use gainsay_properties::programs::{Caledon, Cedilleum, Cic, CocMu, Datatypes, Mugda, Pts, Trellys, WellTyped};
use gainsay_properties::pts;
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

/// Programs are drawn and shrunk, and all are accepted and have the `word`. Shrinking ends in a small one.
fn are_accepted<P: Programs>(word: &str) {
    let (suite, generator) = (P::suite(), &mut Gen::from_size_and_seed(30, 1));
    let check = |program: &WellTyped<P>| {
        assert_eq!(suite.calculus().check(program.text(), &Probe::repaired()).verdict.err().map(|it| it.message), None);
        assert!(program.text().contains(word), "{program:?}");
    };
    let mut drawn: Vec<_> = (0..30).map(|_| WellTyped::<P>::arbitrary(generator)).inspect(check).collect();
    drawn.sort_by_key(|program| program.nodes());
    drawn.dedup_by(|one, other| one.text() == other.text());
    assert!(drawn.len() > 15, "{drawn:?}");
    let large = drawn.pop().unwrap();
    let small =
        std::iter::successors(Some(large.clone()), |program| program.shrink().next()).inspect(check).last().unwrap();
    assert!(small.nodes() * 3 < large.nodes(), "{small:?}");
    assert_eq!(small.case().text(), small.text());
}

#[test]
fn each_calculus_offers_well_typed_programs() {
    are_accepted::<Trellys>("");
    are_accepted::<Mugda>("");
    are_accepted::<Pts>("");
    are_accepted::<CocMu>("");
    are_accepted::<Cedilleum>("");
    are_accepted::<Caledon>("");
    are_accepted::<Cic>("");
}

#[test]
fn each_calculus_with_datatypes_offers_their_declarations() {
    are_accepted::<Datatypes<Trellys>>("data");
    are_accepted::<Datatypes<Mugda>>("data");
    are_accepted::<Datatypes<CocMu>>("data");
    are_accepted::<Datatypes<Cedilleum>>("data");
    are_accepted::<Datatypes<Caledon>>("|");
    are_accepted::<Datatypes<Cic>>("data");
}

#[test]
fn a_theorem_can_be_written_in_the_usual_way() {
    fn keeps_its_type(program: WellTyped<Pts>) -> TestResult {
        testing::result_on(&pts::suite(), "subject-reduction", program.text())
    }
    let mut runner = QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(100);
    assert_eq!(runner.quicktest(keeps_its_type as fn(_) -> _).ok(), Some(100));
}
