//! Enumerations whose members each have a word.

/// Declares an enum from a row for each variant and its word.
macro_rules! words {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$meta:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$meta])* $variant,)* }

        impl $name {
            /// Each with its word, in the order of their declaration.
            pub const ALL: [(Self, &'static str); [$($word),*].len()] = [$((Self::$variant, $word)),*];

            pub fn all() -> impl Iterator<Item = Self> {
                Self::ALL.into_iter().map(|(variant, _)| variant)
            }

            pub fn name(self) -> &'static str {
                Self::ALL[self as usize].1
            }
        }
    };
}

pub(super) use words;
