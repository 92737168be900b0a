//! Builds programs, one declaration after another.
//!
//! A term is built towards a goal, and where nothing in scope has the type that is wanted, the declaration gets one
//! more hypothesis. The generator asks the kernel, with no switch, whether to keep each declaration. In a near miss the
//! last one is kept whatever the kernel says.

mod data;
mod definitions;
mod edits;
mod eliminations;
pub mod harm;
mod heads;
mod levels;
mod library;
mod lies;
mod scope;
mod terms;
mod uses;
mod variations;

use std::rc::Rc;

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::syntax::{Declaration, Global, LOCAL, Parameters, Program};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::generate::choose;

use self::scope::Scope;
pub use self::uses::{Use, closed_uses};

/// What the kernel may spend on building one declaration, and again on checking it.
const FUEL: u64 = 20_000;

/// How often a declaration is drawn before it is given up.
const TRIES: usize = 4;

/// Which program to build.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    /// Whether its last declaration may be wrong.
    pub near_miss: bool,
    /// The features that are never drawn. They may still come about in other ways.
    pub without: &'a [Feature],
}

/// The ways in which a declaration may be wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NearMiss {
    /// An equation whose sides differ in one place.
    Equation,
    /// A term is built for another type than the one that is wanted.
    Goal,
    /// A proof is taken apart like any value.
    Elimination,
    /// A field or a datatype is at any level.
    Level,
    /// A datatype occurs anywhere in its constructors.
    Occurrence,
    /// A declaration is edited by the grammar alone.
    Edit,
    /// The export lies about a block.
    Lie,
    /// The generator believes something false of a block, and the export tells the truth.
    Delusion,
}

struct Generator<'a> {
    choices: &'a mut Choices,
    kernel: Kernel<'a>,
    features: Vec<Feature>,
    /// Each with whether it is wanted for its own sake.
    declarations: Vec<(Declaration, bool)>,
    /// The level parameters of the declaration at hand.
    levels: Parameters,
    scope: Scope,
    /// How many terms with no budget are being built, one inside another.
    overdraft: usize,
    /// Whether a hypothesis may be added where a term could be built without.
    may_assume: bool,
    near_miss: Option<NearMiss>,
    names: usize,
}

pub fn program(choices: &mut Choices, order: Order<'_>) -> Program {
    let probe = Probe::repaired();
    let allowed = Feature::ALL.iter().map(|(feature, _)| *feature).filter(|it| !order.without.contains(it));
    let features = allowed.filter(|_| choices.chance(2, 3)).collect();
    let mut generator = Generator::new(choices, Kernel::new(&probe, FUEL), features);
    generator.open_library();
    let most = 1 + generator.choices.size() as usize / 8;
    let mut count = 0;
    while count < most && ((count == 0 && !order.near_miss) || generator.choices.chance(2, 3)) {
        generator.good_declaration(!order.near_miss);
        count += 1;
    }
    if order.near_miss {
        generator.near_miss();
    }
    generator.finish()
}

impl<'a> Generator<'a> {
    fn new(choices: &'a mut Choices, kernel: Kernel<'a>, features: Vec<Feature>) -> Self {
        Self {
            choices,
            kernel,
            features,
            declarations: Vec::new(),
            levels: Parameters::default(),
            scope: Scope::default(),
            overdraft: 0,
            may_assume: false,
            near_miss: None,
            names: 0,
        }
    }

    /// `weight` if this program may have `feature`, and otherwise 0.
    fn if_on(&self, feature: Feature, weight: u32) -> u32 {
        if self.features.contains(&feature) { weight } else { 0 }
    }

    fn good_declaration(&mut self, is_wanted: bool) {
        let draw = self.kind_of_declaration(if is_wanted { 4 } else { 0 });
        self.good(draw, is_wanted);
    }

    /// Adds the first of a few draws that the kernel accepts.
    fn good(&mut self, draw: fn(&mut Self) -> Option<Declaration>, is_wanted: bool) {
        for _ in 0..TRIES {
            if self.draw(draw).is_some_and(|declaration| self.offer(declaration, is_wanted)) {
                return;
            }
        }
    }

    fn kind_of_declaration(&mut self, equations: u32) -> fn(&mut Self) -> Option<Declaration> {
        let blocks = if self.names == 0 { 8 } else { 2 };
        let kinds: [(fn(&mut Self) -> _, _); 3] =
            [(Self::block, blocks), (Self::definition, 3), (Self::equation, equations)];
        choose(self.choices, kinds)
    }

    /// Adds `declaration` if the kernel accepts it.
    fn offer(&mut self, declaration: Declaration, is_wanted: bool) -> bool {
        let is_accepted = is_closed(&declaration) && self.kernel.declare(&declaration).is_ok();
        if is_accepted {
            self.declarations.push((declaration, is_wanted));
        }
        is_accepted
    }

    fn near_miss(&mut self) {
        let kinds = [
            (NearMiss::Equation, 8),
            (NearMiss::Goal, 3),
            (NearMiss::Elimination, 3),
            (NearMiss::Level, 2),
            (NearMiss::Occurrence, 3),
            (NearMiss::Edit, 8),
            (NearMiss::Delusion, 4),
            (NearMiss::Lie, self.if_on(Feature::Claim, 6)),
        ];
        let near_miss = choose(self.choices, kinds);
        let draw = match near_miss {
            NearMiss::Lie | NearMiss::Delusion => return self.misread_block(near_miss == NearMiss::Lie),
            NearMiss::Equation => Self::equation,
            NearMiss::Elimination => Self::definition_from_proof,
            NearMiss::Level | NearMiss::Occurrence => Self::block,
            NearMiss::Goal | NearMiss::Edit => self.kind_of_declaration(2),
        };
        if near_miss == NearMiss::Elimination && self.choices.chance(1, 2) {
            self.good(|it| it.block_at(Level::Zero), false);
        }
        let drawn = (0..TRIES).find_map(|_| {
            self.near_miss = Some(near_miss);
            self.draw(draw)
        });
        if let Some(declaration) = drawn {
            let declaration = if near_miss == NearMiss::Edit { self.edited(declaration) } else { declaration };
            self.declarations.push((declaration, true));
        }
    }

    /// Whether to go wrong in this way here. It happens once at most.
    fn strikes(&mut self, near_miss: NearMiss, one_in: u32) -> bool {
        let strikes = self.near_miss == Some(near_miss) && self.choices.chance(1, one_in);
        if strikes {
            self.near_miss = None;
        }
        strikes
    }

    /// Draws a declaration in an empty scope, with level parameters of its own.
    fn draw(&mut self, draw: impl FnOnce(&mut Self) -> Option<Declaration>) -> Option<Declaration> {
        let span = self.choices.open("declaration");
        let polymorphic = self.if_on(Feature::LevelParameter, 1);
        let count = choose(self.choices, [(0, 3), (1, 4 * polymorphic), (2, 3 * polymorphic), (3, polymorphic)]);
        self.levels = ["u", "v", "w"][..count].iter().copied().map(Rc::from).collect();
        self.scope = Scope::default();
        self.may_assume = self.choices.chance(2, 3);
        self.kernel.begin(&self.levels);
        let declaration = draw(self);
        self.choices.close(span);
        let most_nodes = 60 + 20 * self.choices.size() as usize;
        let is_small = |it: &Declaration| it.terms().iter().map(|term| term.nodes()).sum::<usize>() <= most_nodes;
        declaration.filter(|it| !self.kernel.is_exhausted() && is_small(it) && is_closed(it))
    }

    fn new_name(&mut self, stem: &str) -> Global {
        self.names += 1;
        Global(format!("{stem}{}", self.names).into())
    }

    /// The nodes to spend on the main term of a declaration.
    fn budget(&mut self) -> usize {
        1 + self.choices.below(1 + self.choices.size() as usize / 3)
    }
}

/// A term can carry off the variable that stands for a datatype, which is seldom in scope.
fn is_closed(declaration: &Declaration) -> bool {
    !declaration.terms().iter().any(|term| term.has(LOCAL))
}
