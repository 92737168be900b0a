//! Building programs: by the typing rules from a goal, and by editing those.
//!
//! | Block | Job |
//! |---|---|
//! | [`Generate`], [`Table`], [`Tactics`] | Draw named rules by weight, in spans, and backtrack within an effort |
//! | [`Search`] | The same, for rules that are values |
//! | [`choose`], [`pick_by`], [`recent_first`], [`when`], [`weight_in`] | Draw one value by weight |
//! | [`swarm`], [`swarm_struct!`](crate::swarm_struct), [`Features`] | Vary the weights from case to case |
//! | [`Calls`], [`Products`], [`match_goal`] | Call what is in scope, so that the result has the type that is wanted |
//! | [`NearMisses`], [`weighted_enum!`](crate::weighted_enum) | Say when to ignore a known side condition |
//! | [`edit`], [`Editable`] | Make a near miss by the grammar alone |
//! | [`Census`] | Finds the forms that a generator never puts in some slot |

mod census;
mod edits;
mod features;
mod matching;
mod near_misses;
mod products;
mod rules;
mod search;
mod tactics;
mod weights;

pub use census::Census;
pub use edits::{Editable, Visitor, edit, edit_term, with_one_moved};
pub use features::{Features, swarm};
pub use matching::{Call, Calls, match_goal, results};
pub use near_misses::NearMisses;
pub use products::{Head, Products, Replace, Typed};
pub use rules::{Generate, Table};
pub use search::Search;
pub use tactics::{Cost, Retry, Tactics};
pub use weights::{choose, largest_type, pick_by, recency, recent_first, smaller, weight_in, when};
