//! `gainsay typeset`.

use gainsay_engine::Edition;

use crate::arguments::Typeset;
use crate::exit::{Error, Exit};
use crate::input::{self, Input};
use crate::{load, output};

pub(super) fn run(arguments: &Typeset) -> Result<Exit, Error> {
    let rulebook = load::rulebook(&Input::of(&arguments.file, &input::read_text(&arguments.file)?))?;
    let suite = rulebook.suite();
    let calculi = [suite.calculus().name()];
    let rules = arguments.rules.rules(std::slice::from_ref(suite), &calculi, Edition::Repaired)?;
    output::line(rulebook.typeset(&rules)).map(|()| Exit::Success)
}
