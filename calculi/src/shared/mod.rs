//! What every calculus needs, written once: syntax trees with binders, tokens, names and fuel.

mod binding;
mod fuel;
mod names;
mod tokens;
mod tree;

pub use binding::{Index, Level, Shifting};
pub use fuel::{Fuel, OutOfFuel, deep};
pub use names::{Name, NameSupply};
pub use tokens::{MAX_NESTING, Tokens, too_deep};
pub use tree::{Shape, Tree};
