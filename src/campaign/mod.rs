//! A campaign: what a search was asked to do and how far it has come, kept in a folder so that it can be resumed, and
//! merged with other shards. It is of several properties, of one comparison, or of the hunts for switches.

mod checkpoints;
mod comparison;
mod folder;
mod plan;
mod properties;
mod row;
pub(crate) mod scoreboard;
mod signals;

pub(crate) use self::checkpoints::Checkpoints;
pub(crate) use self::comparison::{ComparisonPlan, Extent, Record};
pub(crate) use self::folder::{Folder, Stored, read};
pub(crate) use self::plan::Plan;
pub(crate) use self::properties::{Campaign, Entry};
pub(crate) use self::row::{Row, save};
pub(crate) use self::signals::Signals;
