use gainsay::engine::{Rules, testing};

#[test]
fn the_theorems_hold_and_need_the_premise() {
    let (suite, unsound) = (tiny::suite(), Rules::default().flip("tiny/else-at-false"));
    suite.properties().iter().for_each(|property| drop(testing::assert_holds(&suite, &property.name(), 300)));
    assert!(testing::assert_refuted(&suite, "subject-reduction", &unsound, 20_000).nodes <= 9);
}
