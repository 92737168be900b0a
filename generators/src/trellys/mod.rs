//! Trellys programs: random datatypes, then terms that are built by the typing rules and use what is declared.
//!
//! A near miss ignores one kind of side condition, at a place or two. No generator knows which the checker has.

mod conversions;
mod datatypes;
mod declarations;
mod eliminations;
mod equations;
mod features;
mod introductions;
mod raw;
mod reduction;
mod scope;
mod terms;
mod types;
mod variants;

use std::rc::Rc;

use gainsay_calculi::trellys::program::{Declaration, Program};
use gainsay_engine::Choices;
use gainsay_kit::generate::{choose, edit};

pub use self::declarations::Aim;
pub use self::raw::{Root, raw};
use self::scope::Generator;

/// A program that is well typed under the repaired rules.
pub fn well_typed(choices: &mut Choices, aim: Aim) -> Program {
    Generator::new(choices, false).program(aim)
}

/// A program that may ignore a side condition.
pub fn near_miss(choices: &mut Choices, aim: Aim) -> Program {
    Generator::new(choices, true).program(aim)
}

/// As a rule a well-typed program, and at times a near miss.
pub fn program(choices: &mut Choices, aim: Aim) -> Program {
    if choices.chance(3, 5) { near_miss(choices, aim) } else { well_typed(choices, aim) }
}

/// A closed program after an edit that knows no rule.
pub fn edited_program(choices: &mut Choices) -> Program {
    let aim = choose(choices, [(Aim::Closed, 2), (Aim::Irrelevant, 1), (Aim::Proof, 1)]);
    let mut program = well_typed(choices, aim);
    edit(choices, &mut |visit| {
        for declaration in &mut program.declarations {
            match declaration {
                Declaration::Data(datatype) => {
                    let datatype = Rc::make_mut(datatype);
                    for constructor in datatype.constructors.iter_mut().flatten() {
                        for (depth, field) in (datatype.parameters.len() as u32..).zip(&mut constructor.fields) {
                            field.ty = visit(&field.ty, depth, 1);
                        }
                    }
                }
                Declaration::Assume(_, ty) => *ty = visit(ty, 0, 1),
                Declaration::Named(named) => named.term = visit(&named.term, 0, 2),
            }
        }
    });
    program
}
