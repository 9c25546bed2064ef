use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::words::words;

words! {
    pub enum CertificateKind {
        /// The Ministry of the Interior's certificate for area search: the one that a call-out needs.
        Area = "area",
        Rubble = "rubble",
        Trailing = "trailing",
        Avalanche = "avalanche",
        Water = "water",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Certificate {
    pub kind: CertificateKind,
    #[serde(default)]
    pub number: String,
    /// The last day on which it holds.
    #[cfg_attr(feature = "openapi", schema(value_type = String, format = Date))]
    pub valid_until: Date,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Dog {
    pub name: String,
    #[serde(default)]
    pub breed: String,
    #[serde(default)]
    pub certificates: Vec<Certificate>,
}

impl Dog {
    pub fn may_search_on(&self, day: Date) -> bool {
        self.certificates.iter().any(|held| held.kind == CertificateKind::Area && day <= held.valid_until)
    }
}
