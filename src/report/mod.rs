//! Results as a page for people. Everything from a user is escaped by `maud`.

mod charts;
mod comparison;
mod contents;
mod page;

pub(crate) use self::contents::{Contents, Exhibit};
pub(crate) use self::page::html;
