//! What the fuzz targets share.
//!
//! `GAINSAY_RULES=printed` and `GAINSAY_SWITCHES=NAME,NAME` choose the rules, as `--rules` and `--switch` do.
//! `GAINSAY_SPEC=FILE.rules` puts the calculus of a rules file in the place of the built-in ones.

use std::sync::LazyLock;

use gainsay_engine::{Edition, Rules, Suite, fuzz};

static SUITES: LazyLock<Vec<Suite>> = LazyLock::new(|| {
    let Ok(path) = std::env::var("GAINSAY_SPEC") else {
        return gainsay_properties::suites();
    };
    let bytes = std::fs::read(&path).unwrap_or_else(|cause| refuse(&format!("cannot read {path}: {cause}")));
    let text = gainsay_engine::decode(&bytes);
    let rulebook = gainsay_rulebook::Rulebook::read(&text);
    vec![rulebook.unwrap_or_else(|mistake| refuse(&mistake.render(&path, &text))).suite().clone()]
});

static RULES: LazyLock<Rules> = LazyLock::new(|| {
    let edition = match std::env::var("GAINSAY_RULES").unwrap_or_default().as_str() {
        "" | "repaired" => Edition::Repaired,
        "printed" => Edition::Printed,
        other => refuse(&format!("GAINSAY_RULES must be `repaired` or `printed`, not `{other}`")),
    };
    let switches = std::env::var("GAINSAY_SWITCHES").unwrap_or_default();
    switches.split(',').map(str::trim).filter(|name| !name.is_empty()).fold(Rules::new(edition), |rules, name| {
        if !SUITES.iter().flat_map(Suite::switch_names).any(|switch| switch == name) {
            refuse(&format!("GAINSAY_SWITCHES names `{name}`, which is not a switch; `gainsay list` shows them"));
        }
        rules.flip(name)
    })
});

fn refuse(message: &str) -> ! {
    eprintln!("error: {message}");
    std::process::exit(2)
}

/// Tests one property of `family` on the case that `input` generates.
pub fn family(family: &str, input: &[u8]) {
    let properties = fuzz::family(&SUITES, family);
    assert!(!properties.is_empty(), "the family `{family}` has no properties");
    if let Some(property) = fuzz::refuted(&properties, &RULES, input) {
        panic!("{} is refuted. {}", property.name(), advice());
    }
}

/// Parses, checks and evaluates `input` as a file of `calculus`.
pub fn file(calculus: &str, input: &[u8]) {
    let suite = SUITES.iter().find(|suite| suite.calculus().name() == calculus).expect("the target names a calculus");
    if let Some(message) = fuzz::panic_on_file(suite, &RULES, input) {
        panic!("{message}\n{}", advice());
    }
}

fn advice() -> String {
    let switches: String = RULES.flipped().iter().map(|switch| format!(" --switch {switch}")).collect();
    let spec = std::env::var("GAINSAY_SPEC").map(|path| format!(" --spec {path}")).unwrap_or_default();
    format!("To shrink it into a program: gainsay replay ARTIFACT{spec} --rules {}{switches}", RULES.edition().name())
}
