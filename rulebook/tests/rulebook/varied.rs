//! Twenty model-written files in varied styles, which the checker and the generator were not built for.

use gainsay_engine::testing::assert_refuted;
use gainsay_engine::{Budget, Rules, Run, Settings, Status};
use gainsay_rulebook::suite;

use crate::{file, test_on};

/// The text of each of the ten files of a folder.
fn files(name: &str) -> Vec<String> {
    let folder = format!("{}/tests/varied/{name}", env!("CARGO_MANIFEST_DIR"));
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<_> = paths.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert_eq!(texts.len(), 10);
    texts
}

#[test]
fn no_sound_file_is_refuted() {
    let mut settings = Settings::new(1);
    settings.jobs = 1;
    for suite in files("sound").iter().map(|text| suite(text)) {
        for property in suite.properties() {
            let report = Run::new(property, &settings).advance(Budget::Attempts(100), &mut |_| {}).summary();
            assert!(report.status() != Status::Refuted && report.cases > 0, "{}", property.name());
        }
    }
}

#[test]
fn each_witness_refutes_a_claim() {
    for text in files("faulty") {
        let witness = text.lines().find_map(|line| line.strip_prefix("% Witness: ")).unwrap();
        let suite = suite(&text);
        let on_programs = ["preservation", "progress"].into_iter().filter(|claim| suite.property(claim).is_some());
        let is_refuted = |claim| test_on(&suite, claim, Rules::default(), witness).status() == Status::Refuted;
        // This fault breaks only a lemma, whose cases are not programs.
        assert!(text.contains("latent effect") || on_programs.into_iter().any(is_refuted), "{witness}");
    }
}

/// The other two faults take thousands of cases.
#[test]
fn the_search_finds_the_faults() {
    for (name, claim) in [
        ("branch-join", "types-shrink"),
        ("careless-eta", "preservation"),
        ("consumer-variance", "preservation"),
        ("ground-equality", "progress"),
        ("latent-output", "effects-shrink"),
        ("leaky-packages", "preservation"),
        ("strict-options", "progress"),
        ("unkinded-instance", "preservation"),
    ] {
        assert_refuted(&suite(&file(&format!("varied/faulty/{name}"))), claim, &Rules::default(), 5000);
    }
}
