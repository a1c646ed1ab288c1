//! The formats. Each module holds all that is known of one, as a [`Definition`].
//! To add a format, write its module and give it a line below.

use std::fmt;

use crate::spec::Definition;

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident in $module:ident,)*) => {
        /// A kind of history file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format that can be read.
            pub const READABLE: &[Format] = &[$(Self::$variant),*];

            pub(crate) fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$variant => &$module::DEFINITION,)*
                }
            }
        }
    };
}

// rustfmt does not look for modules inside a macro.
mod bash;
mod fish;
mod json;
mod nu;
mod tcsh;
mod zsh;

formats! {
    /// zsh's, plain or extended.
    Zsh in zsh,
    /// bash's, with or without time stamps.
    Bash in bash,
    /// tcsh's.
    Tcsh in tcsh,
    /// fish's.
    Fish in fish,
    /// nushell's text file.
    Nu in nu,
    /// JSON Lines: `command` (or `command_base64`), `time` and `duration`.
    Json in json,
}

impl Format {
    /// The formats that a [`Writer`](crate::Writer) writes.
    pub const ALL: &[Format] =
        &[Self::Zsh, Self::Bash, Self::Tcsh, Self::Fish, Self::Nu, Self::Json];

    /// What a file of bare lines is read as, if the usual format cannot hold any.
    pub(crate) const PLAIN: Self = Self::Bash;

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        self.definition().name
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
