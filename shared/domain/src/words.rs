//! Enums that are spelled the same in JSON, in the database and on the command line.

/// The error from parsing a word that is none of an enum's variants.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("\"{found}\" is not one of: {}", expected.join(", "))]
pub struct UnknownWord {
    pub found: String,
    pub expected: Vec<&'static str>,
}

/// Defines an enum with one fixed word for each variant, and `ALL`, `as_str`, `Display` and
/// `FromStr` for it.
macro_rules! words {
    // utoipa does not read a `literal`, and would describe each word by its variant's name.
    (
        $(#[$meta:meta])*
        pub enum $name:ident {
            $($(#[$doc:meta])* $variant:ident = $word:tt,)+
        }
    ) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
        $(#[$meta])*
        pub enum $name {
            $($(#[$doc])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            /// Every variant, in the order of the definition.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// Returns the word that stands for this variant.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::UnknownWord;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let known = Self::ALL
                    .iter()
                    .find(|value| value.as_str().eq_ignore_ascii_case(text.trim()));
                known.copied().ok_or_else(|| $crate::UnknownWord {
                    found: text.to_owned(),
                    expected: vec![$($word,)+],
                })
            }
        }
    };
}
pub(crate) use words;
